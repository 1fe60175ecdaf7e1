"""The folder on disk that holds downloads, services' answers and stored places.

What is cached, and in which pieces, is each source's affair. How a file is named, written and read
is the same for all: it appears whole or not at all, and a damaged one counts as absent.
"""

import hashlib
import json
import os
from collections.abc import Callable
from datetime import timedelta
from pathlib import Path
from typing import Any, TypeVar

from platformdirs import user_cache_path

from logitcore.drafts import replace_file
from logitcore.errors import InputError

LONGEST_GAP = timedelta(days=30)
"""A gap in cached data is believed for as long as it is known to have lasted, up to this long.
Then it is asked for again, since a service's outage sends gaps too."""

T = TypeVar("T")


def folder() -> Path:
    """LOGITCORE_CACHE, or else the system's cache folder for logitcore. It may not exist yet."""
    return Path(os.environ.get("LOGITCORE_CACHE") or user_cache_path("logitcore")).expanduser()


def hashed(key: str) -> str:
    """64 hexadecimal digits that stand for `key` in a file's name."""
    return hashlib.sha256(key.encode()).hexdigest()


def write(file: Path, content: bytes) -> None:
    """Write a file and any missing folders, or raise an InputError that gives the way out."""
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        replace_file(file, content)
    except OSError as error:
        raise InputError(
            f"Could not save the answer in {file.parent}. "
            "Set LOGITCORE_CACHE to a writable folder with free space."
        ) from error


def write_json(file: Path, content: object) -> None:
    """`write`, for what JSON can hold."""
    write(file, json.dumps(content, separators=(",", ":")).encode())


def read_json(file: Path, parse: Callable[[Any], T]) -> T | None:
    """What `parse` makes of a file's JSON, or None if the file is absent or damaged."""
    try:
        return parse(json.loads(file.read_bytes()))
    except (OSError, ValueError, TypeError, KeyError, AttributeError):
        return None
