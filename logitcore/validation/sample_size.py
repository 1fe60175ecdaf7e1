"""How many days and events an analysis needs."""

from logitcore.errors import InputError
from logitcore.inputs.data_warnings import FEW_EVENTS
from logitcore.inputs.features import Array
from logitcore.words import Nouns

FEWEST_DAYS = 60
LONG_DAYS, LONG_OF_A_KIND = 730, 100


def rarer_count(y: Array) -> int:
    """The number of days with the event or without it, whichever is less."""
    return int(min(y.sum(), len(y) - y.sum()))


def is_long(y: Array) -> bool:
    """Whether the paper's leave-one-out formula can stand in for ten folds on these outcomes."""
    return len(y) >= LONG_DAYS and rarer_count(y) >= LONG_OF_A_KIND


def require_enough(
    y: Array, analysis: str, dated: bool = True, of_a_kind: int = FEW_EVENTS
) -> None:
    """Raise an InputError that begins with `analysis`, if the outcomes `y` are too few for it."""
    if len(y) < FEWEST_DAYS or rarer_count(y) < of_a_kind:
        more = (
            "Choose other dates or another threshold." if dated else "Use more rows of both kinds."
        )
        raise InputError(
            f"{analysis} needs at least {FEWEST_DAYS} {Nouns.of(dated).cases}, {of_a_kind} with "
            f"the event and {of_a_kind} without, or it would show only noise. Here there are "
            f"{len(y):,}, {y.sum():,.0f} with the event. {more}"
        )
