"""Verify: whether the probabilities can be trusted."""
