"""Forecasts and observations from the network, a module a service."""
