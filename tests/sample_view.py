"""A small view with a figure of each kind that needs no study, and awkward words throughout."""

from dataclasses import replace

import numpy as np
import pandas as pd

from logitcore.answers.answer import Answer, Term
from logitcore.answers.view import View
from logitcore.drawing import charts
from logitcore.drawing.live import (
    POSITION,
    Arrival,
    Axis,
    Chart,
    Control,
    Dots,
    Line,
    Now,
    Scene,
    Slot,
    Still,
    Table,
)

ODD = '</script><b id="odd">$x &amp; 100vh'
SIDES = np.arange(11.0)
AXES = {"x": Axis(label="Side"), "y": Axis(label="Area", margin=4)}


def scene():
    marks = [Line(x=SIDES, y=SIDES**2, name="area"), Dots(x=POSITION, y=Now("square"))]
    sentence = [f"{ODD}: ", Slot(Now("square"), "int"), " and ", Slot(Now("cube"), "int"), "."]
    drawn = Scene.lesson(
        sentence,
        [Control.stepped("Side", SIDES, 3, testid="mu-slider")],
        Table(SIDES, held={"square": SIDES**2}),
        [Chart(title="How fast does a square grow?", marks=marks, **AXES)],
    )
    return replace(drawn, arrivals=[Arrival("cubes", Table(SIDES, held={"cube": SIDES**3}))])


def still():
    chart = Chart(title="", marks=[Line(x=SIDES, y=SIDES**2)], **AXES)
    return Still(charts=[chart], heights=[200], x_label="Side")


def plot():
    return charts.figure("Side", ODD).add_scatter(x=SIDES, y=SIDES**2)


def markup():
    return '<div role="table" class="own">Nine</div><style>.own { color: teal; }</style>'


def view(*figures, **fields):
    table = pd.DataFrame({"Side": SIDES, ODD: SIDES**2})
    answers = [
        Answer(
            f"Question {number} {ODD}?",
            f"Sentence {number} {ODD}.",
            figure,
            table,
            f"Caption {number} {ODD}.\nBy Met Service.",
            [Term(f"Fine {ODD}", "print.")],
        )
        for number, figure in enumerate(figures, 1)
    ]
    words = {"warnings": [f"Beware {ODD}"], "about": [f"About {ODD}"], "notes": [f"Note {ODD}"]}
    links = {"Met Service": "https://example.org/"}
    return View(f"Title {ODD}", answers, links=links, **words | fields)
