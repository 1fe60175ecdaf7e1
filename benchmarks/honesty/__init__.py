"""How often the pages are wrong, where the truth is known. Each module has a `report`."""
