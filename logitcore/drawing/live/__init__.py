"""Pictures that follow a control while it is held, with no trip to the server.

`st.slider` reports only on release, and redrawing Plotly charts takes several frames. So the core
computes every position beforehand, and the browser draws a *scene* from those tables:

    at = np.arange(11.0)
    scene = Scene.lesson(
        ["The square is ", Slot(Now("square"), "int"), "."],
        [Control.stepped("Side", at, 3)],
        Table(at, held={"square": at**2}),
        [
            Chart(
                title="How fast does a square grow?",
                x=Axis(label="Side"),
                y=Axis(label="Area"),
                marks=[
                    Line(x=at, y=Column("square"), name="area"),
                    Dots(x=POSITION, y=Now("square")),
                ],
            )
        ],
    )

Each part is a frozen dataclass, which reaches the JavaScript as an object with the same fields:

    values.py     tables, and references into them      values.js
    marks.py      lines, dots and rules                 chart.js, polylines.js, labels.js, wrap.js
    panels.py     charts with their axes, and bars      chart.js, scale.js, bars.js
    control.py    the slider                            control.js
    scene.py      the sentence, and the whole           scene.js, highlight.js, room.js
                  a scene in a page                     component.js, feed.js, hub.js
    still.py      charts with no control                still.js

To add an option, add a field and read it there. To add a mark or a panel, add a subclass with
its own `kind`, and draw that kind in `addMark` of chart.js or name it in `PANELS` of scene.js.
"""

from logitcore.drawing.live.control import Control, Jump, Notch, Play, Switch
from logitcore.drawing.live.marks import CURSOR, Dash, Dots, Label, Line, Mark, Rule
from logitcore.drawing.live.panels import Axis, Bar, Bars, Chart, Panel, Swatch
from logitcore.drawing.live.scene import Aside, Scene, Sentence, Slot
from logitcore.drawing.live.still import Still
from logitcore.drawing.live.values import POSITION, Arrival, Column, Entries, Exact, Now, Table

__all__ = [
    "CURSOR", "POSITION", "Arrival", "Aside", "Axis", "Bar", "Bars", "Chart", "Column", "Control",
    "Dash", "Dots", "Entries", "Exact", "Jump", "Label", "Line", "Mark", "Notch", "Now", "Panel",
    "Play", "Rule", "Scene", "Sentence", "Slot", "Still", "Swatch", "Switch", "Table",
]  # fmt: skip
