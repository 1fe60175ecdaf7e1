"""Download forecasts."""
