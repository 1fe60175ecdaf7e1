"""Help and notes on streams that lack some characters, as piped output on Windows does."""

import codecs
import io
import sys
import unicodedata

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
