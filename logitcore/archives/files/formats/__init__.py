"""From a file's bytes to its cells, and what the format itself states. No meaning is guessed."""
