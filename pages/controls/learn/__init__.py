"""The steps of the Learn page: their words, and their pictures as live scenes."""
