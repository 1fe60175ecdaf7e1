"""Importance: a module for each of its questions, and their view."""
