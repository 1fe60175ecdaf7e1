"""Which of a file's tables to read."""

from logitcore.archives.findings import Question, Remedy
from logitcore.errors import InputError
from logitcore.words import listed


def choose(name: str, found: list[str], wanted: str | None, kind: str) -> str:
    """The title that is `wanted`, or the only one. `kind` is the format's word for a table."""
    if not found:
        raise InputError(f"{name} has no {kind} with named columns and data. Save one in it.")
    if wanted in found:
        return wanted
    if len(found) == 1 and not wanted:
        return found[0]
    problem = f"no {kind} of data named {wanted!r}" if wanted else f"more than one {kind} of data"
    remedies = (Remedy("sheet", title, title) for title in found)
    raise Question(f"{name} has {problem}. It holds {listed(found)}.", *remedies)
