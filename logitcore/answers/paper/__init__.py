"""The ready views of the paper's experiments."""
