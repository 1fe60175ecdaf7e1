"""The model as an equation in the inputs' own units, to type into a spreadsheet."""

import numpy as np
import pandas as pd

from logitcore.answers.answer import Answer
from logitcore.answers.caption import caption, days_of, inputs_of, model_of
from logitcore.archives import Archive
from logitcore.drawing.palette import GREY
from logitcore.drawing.table_chart import Cell, Column, Row, table_chart
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.models import spreadsheet
from logitcore.studies import shared_model
from logitcore.validation.tuning import Tuning

QUESTION = "What is the model's equation?"
WIDTHS = {"Cell": 0.4, "Holds": 2, "Formula": 3.2, "Coefficient": 0.8, "Example": 2.4}


def answer(archive: Archive, setup: Setup, tuning: Tuning) -> Answer:
    """A row for each cell, worked out for the last day with the event."""
    model, cases = shared_model.chosen(archive, setup, tuning).model, select_cases(archive, setup)
    day, case = int(np.flatnonzero(cases.y)[-1]), archive.nouns.case
    found = spreadsheet.entries(archive, cases, model, day)
    rows = [(one.cell, one.holds, one.formula, one.coefficient, one.example) for one in found]
    when = f"{cases.rows['date'].iloc[day]:%Y-%m-%d}, " if archive.dated else ""
    event = setup.event.describe(archive)
    said = (
        "The log-odds are a constant, plus each input times its coefficient. In a spreadsheet, put "
        f"one {case}'s data into the cells that have no formula, and type the formulas into the "
        f"others. {found[-1].cell} is then the probability of “{event}”. The example is "
        f"{when}the last {case} with the event, and gives {found[-1].example}."
    )
    if not model.fit.coef.any():
        said = f"The model uses no input, so “{event}” always has a probability of {rows[-1][-1]}."
    chart = table_chart(
        [Column(heading, width=width) for heading, width in WIDTHS.items()],
        [
            Row([Cell(text) for text in row], GREY, "total" if row is rows[-2] else "plain")
            for row in rows
        ],
    )
    days = days_of(archive, cases.rows["date"], months=[setup.months])
    inputs = inputs_of(archive, setup, len(model.inputs))
    reading = [
        "Columns have the names and units that they had after reading: the notes on the data say "
        "what was renamed or converted"
    ]
    return Answer(
        QUESTION,
        said,
        chart,
        pd.DataFrame(rows, columns=list(WIDTHS)),
        caption(archive, setup, days=days, inputs=inputs, model=model_of(model.fit), also=reading),
        [
            f"Fill the formulas down for more {archive.nouns.cases}. Inputs whose coefficient is 0 "
            "are left out. Leave the cell of a missing member empty; with any other cell empty, "
            "the result is wrong.",
            "A root is taken of each member first, and then their mean or spread (the standard "
            "deviation). A square is taken about the input's mean in training. The season is a "
            "wave that goes round once a year.",
            "The formulas are written for an English spreadsheet, with decimal points.",
        ],
    )
