"""Commands and options written so that they can be pasted into this system's shell."""

import re
import shlex
import sys
from collections.abc import Iterable

_PLAIN_IN_CMD = re.compile(r"[\w+=:./\\-]+")


def command_line(words: Iterable[object]) -> str:
    """The words, each quoted if it needs to be: for cmd.exe on Windows, and else for sh."""
    quote = _for_cmd if sys.platform == "win32" else shlex.quote
    return " ".join(quote(str(word)) for word in words)


def _for_cmd(word: str) -> str:
    if _PLAIN_IN_CMD.fullmatch(word):
        return word
    # cmd.exe expands %NAME% even in quotes, and heeds its escape ^ only outside them.
    return "^%".join(part and _in_double_quotes(part) for part in word.split("%")) or '""'


def _in_double_quotes(text: str) -> str:
    """Quotes are doubled, as no backslash hides one from cmd.exe. Backslashes before one too."""
    return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", text).replace('"', '""') + '"'
