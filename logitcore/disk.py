"""Reading the user's files, and writing files whole or not at all."""

import os
import stat
from collections.abc import Iterable
from pathlib import Path

from logitcore.drafts import InUseError, replace_file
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
        if old and (descriptor := descriptor_of(path)) is not None:
            with os.fdopen(descriptor, "wb", closefd=False) as stream:
                stream.write(content)
        elif old and not stat.S_ISREG(old.st_mode):
            path.write_bytes(content)
        else:
            replace_file(path.resolve(), content, old)
    except InUseError as error:
        raise InputError(
            f"Could not write {path}: {error.strerror}. It may be open in another program, such "
            "as Excel or a virus scanner. Close it there and try again, or choose another name."
        ) from error
    except OSError as error:
        raise InputError(
            f"Could not write {path}: {error.strerror}. Choose another place."
        ) from error


def _status(path: Path) -> os.stat_result | None:
    try:
        return path.stat()
    except FileNotFoundError:
        return None


def descriptor_of(path: Path) -> int | None:
    """The open file descriptor that a path names, if any: 1 for /dev/stdout, and so on.

    The shell may have opened a file there, to append to it.
    """
    while path.parent.resolve() != Path("/dev/fd").resolve():
        if not path.is_symlink():
            return None
        path = path.parent / path.readlink()
    return int(path.name) if path.name.isdigit() else None


def identity(file: Path | int) -> tuple[int, int] | None:
    """What all names of one regular file share, and no other file has. None for anything else."""
    try:
        status = os.stat(file)  # noqa: PTH116  It may be a descriptor.
    except (OSError, ValueError):
        return None
    if not stat.S_ISREG(status.st_mode):
        return None
    if not status.st_ino and isinstance(file, Path):  # Some network drives number no files.
        return status.st_dev, hash(os.path.normcase(file.resolve()))
    return status.st_dev, status.st_ino


def refuse_to_replace(output: Path, inputs: Iterable[Path]) -> None:
    """Raise an InputError if `output` is one of the `inputs`, under whatever name."""
    at_home = Path(os.path.expanduser(output))  # noqa: PTH111  Path.expanduser can raise.
    # Writing resolves the path, which skips a missing folder before "..".
    spellings = [Path(os.path.realpath(path)) for path in (output, at_home)]
    files = {identity(path) for path in (output, *spellings)} - {None}
    for path in inputs:
        if identity(path) in files:
            raise InputError(
                f"Writing {output} would overwrite the input {path}. Choose another name."
            )
