"""A whole scene: a sentence, controls, tables and panels."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from logitcore.drawing.live.control import Control, Switch
from logitcore.drawing.live.encoding import as_json
from logitcore.drawing.live.panels import Panel
from logitcore.drawing.live.values import Arrival, Now, Table

HERE = Path(__file__).parent
STYLES = [HERE / f"{name}.css" for name in ("live", "explore", "lesson", "large")]

Format = Literal[
    "text", "int", "sig", "f1", "f2", "f3", "coef", "points", "gain", "span", "interval"
]
"""`sig` has three digits and `f2` two decimals. `coef` shows 0 only for zero, `gain` reads
"12 % better than", and `points` is a share in whole per cent. `span` and `interval` take a
pair of shares, and the latter says what they are. They are written in dom.js."""


@dataclass(frozen=True)
class Slot:
    """A place in the sentence for a value that follows the control."""

    value: Now
    format: Format
    testid: str | None = None
    """By default "live-" and the value's name."""


@dataclass(frozen=True)
class Aside:
    """A part of the sentence in smaller type: fine print at its end, or a line of its own."""

    pieces: "Sentence"
    own_line: bool = False


Sentence = Sequence[str | Slot | Aside]


@dataclass(frozen=True)
class Scene:
    """Held as JSON, so that a cached scene costs a rerun nothing."""

    id: str
    text: str
    arrivals: Sequence[Arrival] = ()
    """The numbers that a page feeds later, and a file holds from the start."""

    @classmethod
    def of(
        cls,
        layout: Literal["explore", "lesson"],
        sentence: Sentence,
        controls: Sequence[Control],
        tables: Sequence[Table],
        panels: Sequence[Panel],
        remark: str = "",
        switch: Switch | None = None,
    ) -> "Scene":
        """A scene from its parts.

        `layout` is a class in the style sheets. `remark` tells of the bars that are knocked out.

        Several controls must all be stepped. A table's `at` then counts their combinations from 0,
        with the last control changing fastest.
        """
        parts = {
            "layout": layout,
            "sentence": list(sentence),
            "remark": remark,
            "switch": switch,
            "controls": controls,
            "tables": tables,
            "panels": panels,
        }
        text = json.dumps(as_json(parts), separators=(",", ":"), allow_nan=False)
        return cls(hashlib.sha256(text.encode()).hexdigest(), text)

    @classmethod
    def lesson(
        cls, sentence: Sentence, controls: Sequence[Control], table: Table, panels: Sequence[Panel]
    ) -> "Scene":
        """A scene of one table in the lessons' layout: large type, and the panels in one row."""
        return cls.of("lesson", sentence, controls, [table], panels)
