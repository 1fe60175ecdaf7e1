"""What if's board: dials, and the probability, reasons and members that follow them.

Dials combine freely, so no table could hold every position. The browser gets the fitted model and
one day, and repeats the arithmetic of `logitcore.studies.what_if`; a browser test compares the two.

    model.js       the changed day, its probability and the steps to it
    dial_scale.js  a dial's scale, ticks and numbers
    dial.js        a dial with its curve, and a switch
    dial_boxes.js  the boxes for a typed value or change
    waterfall.js   the steps from the base rate to the issued probability, and on to the new one
    members.js     the runs and members
    board.js       the whole
    component.js   the board in a page
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).parent


@dataclass(frozen=True)
class Board:
    """What `board.js` draws."""

    data: Mapping[str, object]
    """The model, the day, the dials and the words."""
    position: Mapping[str, float] = field(default_factory=dict)
    """The dials that are off the day's own value, by their keys."""
