"""Small parts of sentences."""

from collections.abc import Iterable


def listed(names: Iterable[object], most: int = 8) -> str:
    """A list short enough for a message."""
    shown = [str(name)[:60] for name in names]
    more = f" and {len(shown) - most:,} more" if len(shown) > most else ""
    return ", ".join(shown[:most]) + more
