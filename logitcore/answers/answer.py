"""The Answer: a question with all that says its answer, made from one computed result."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import pandas as pd

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from logitcore.drawing.dials import Board
    from logitcore.drawing.live import Scene, Still

FINE_PRINT = "How to read this, and the fine print"


class Term(NamedTuple):
    """A paragraph whose first words are set in bold."""

    term: str
    rest: str


@dataclass(frozen=True, eq=False)
class Answer:
    """What a page, a notebook, a picture, a CSV and a file all show. Its words are plain text."""

    question: str
    sentence: str
    """The answer in words. For a figure with controls, where they start."""
    figure: "Scene | Board | Still | Figure | str"
    table: pd.DataFrame
    """The figure's numbers in the figure's units, which the headings name."""
    caption: str
    """What the result used, from `caption.caption`; then the credit, on a line of its own."""
    fine_print: Sequence[str | Term] = ()
    """How it is made and read, a paragraph each. It is shown folded."""
