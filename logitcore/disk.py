"""Reading and writing the user's own text files."""

import os
import secrets
from contextlib import suppress
from pathlib import Path

from logitcore.errors import InputError


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"Could not read {path}: {error.strerror}. Check the path.") from error


def write_atomically(path: Path, text: str) -> None:
    """A reader finds the old file or the new one, never a part of either."""
    draft = path.parent / f".{path.name}.{secrets.token_hex(4)}"
    try:
        with draft.open("x", encoding="utf-8", newline="") as stream:
            stream.write(text)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    except OSError as error:
        raise InputError(
            f"Could not write {path}: {error.strerror}. Choose another place."
        ) from error
    finally:
        with suppress(OSError):
            draft.unlink()
