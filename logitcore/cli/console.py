"""Standard streams that are full, or lack some characters, as piped output on Windows does."""

import codecs
import errno
import io
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import click

_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_SIGNS = {
    **dict.fromkeys("−–—", "-"),
    **dict.fromkeys("‘’", "'"),
    **dict.fromkeys("“”", '"'),
    "≤": "<=",
    "≥": ">=",
    "×": "x",
    "…": "...",
    "λ": "lambda",
    "μ": "mu",
    "δ": "delta",
}


@contextmanager
def telling_of_a_full_disk() -> Iterator[None]:
    """A block that ends with one message and status 1 if there is no room for what it prints."""
    stream = sys.__stdout__
    if stream and sys.stdout is stream and isinstance(stream.buffer, io.FileIO):
        # Unbuffered, as under `python -u`, it would drop what does not fit, and raise nothing.
        sys.stdout = open(  # noqa: SIM115
            stream.fileno(), "w", 1, stream.encoding, stream.errors, closefd=False
        )
    try:
        yield
    except OSError as error:
        if error.errno not in _FULL:
            raise
        try:
            sys.stdout.flush()
        except OSError:
            with suppress(OSError):
                sys.stdout.close()  # Or Python tries again as it exits, and complains.
        click.ClickException(
            f"Could not write {error.filename or 'the output'}: {error.strerror}. It is "
            "incomplete. Free some space, or send it to another place."
        ).show()
        sys.exit(1)


def spell_what_cannot_be_encoded() -> None:
    """Make standard output and error spell out what their encoding lacks, as "mu" for μ.

    Tables are not touched: they are written as bytes, in UTF-8.
    """
    codecs.register_error("logitcore.spell", _spell)
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="logitcore.spell")


def _spell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_plain, error.object[error.start : error.end])), error.end


def _plain(character: str) -> str:
    if unicodedata.category(character) == "Zs":
        return " "
    return _SIGNS.get(character) or character.encode("ascii", "backslashreplace").decode()
