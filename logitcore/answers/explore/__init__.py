"""The live view of the Explore page."""
