"""Data: what an archive holds."""
