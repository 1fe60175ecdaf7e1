"""The archives known by name: their catalogue, downloads and readers, and the simulator."""
