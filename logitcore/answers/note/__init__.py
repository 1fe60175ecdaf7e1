"""The note: one printed page for someone who will not open the dashboard."""
