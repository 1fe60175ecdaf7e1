"""Forecast: the probabilities of a week."""
