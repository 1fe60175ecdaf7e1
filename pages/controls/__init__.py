"""Each page's own widgets and forms."""
