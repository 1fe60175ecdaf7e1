"""Keeps a documented import working."""
