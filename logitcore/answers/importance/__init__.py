"""The Importance page: a module for each of its questions."""
