"""Reading the user's files, and writing files whole or not at all."""

import os
import secrets
import stat
from contextlib import suppress
from pathlib import Path

from logitcore.errors import InputError


def read_bytes(path: Path) -> bytes:
    """A file's content, or an InputError that says why it cannot be read."""
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"Could not read {path}: {error.strerror}. Check the path.") from error


def write_atomically(path: Path, text: str) -> None:
    """Write text as UTF-8, so that a reader finds the old file or the new one, never a part.

    Links are followed, and a file keeps its mode and owner. A pipe or device is written into.
    """
    content = text.encode()
    try:
        old = _status(path)
        if old and (descriptor := _descriptor(path)) is not None:
            with os.fdopen(descriptor, "wb", closefd=False) as stream:
                stream.write(content)
        elif old and not stat.S_ISREG(old.st_mode):
            path.write_bytes(content)
        else:
            replace_file(path.resolve(), content, old)
    except OSError as error:
        raise InputError(
            f"Could not write {path}: {error.strerror}. Choose another place."
        ) from error


def _status(path: Path) -> os.stat_result | None:
    try:
        return path.stat()
    except FileNotFoundError:
        return None


def _descriptor(path: Path) -> int | None:
    """The open file descriptor that a path names, if any: 1 for /dev/stdout, and so on.

    The shell may have opened a file there, to append to it.
    """
    while path.parent.resolve() != Path("/dev/fd").resolve():
        if not path.is_symlink():
            return None
        path = path.parent / path.readlink()
    return int(path.name) if path.name.isdigit() else None


def replace_file(path: Path, content: bytes, old: os.stat_result | None = None) -> None:
    """Write a draft and rename it to `path`, with the mode and owner of `old`. Raises OSError."""
    draft = path.with_name(f".logitcore-{secrets.token_hex(8)}")
    mode = 0o600 if old else 0o666  # the draft of a private file must be private too
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if old:
            _inherit(draft, old)
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


def _inherit(draft: Path, old: os.stat_result) -> None:
    """Give the draft the old file's owner and mode, as far as that is allowed.

    Only root gives a file away, and some disks know no modes.
    """
    if hasattr(os, "chown"):
        for owner, group in (-1, old.st_gid), (old.st_uid, -1):
            with suppress(OSError):
                os.chown(draft, owner, group)
    with suppress(OSError):
        draft.chmod(stat.S_IMODE(old.st_mode))
