"""What surrounds every page: frame, sidebar, choices, data source and jobs."""
