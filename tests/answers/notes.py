"""Studies whose notes strain the page in different ways."""

import numpy as np
import pandas as pd

from logitcore import Study, load

ODD = '<b>Income</b> *after* tax, in "real" terms = what\'s left of it at the end of the year'


def plain_table(rows=400, strength=1.0):
    """A table without dates, with long odd names and a column of categories."""
    rng = np.random.default_rng(1)
    first, second, noise = rng.normal(size=(3, rows))
    colour = rng.choice(["red", 'sky "blue"', "green"], rows)
    log_odds = strength * (1.5 * first + second + 1.5 * (colour == "red"))
    columns = {ODD: 3e4 + 900 * first, "x_" * 45 + "y": second, "noise": noise, "colour": colour}
    return pd.DataFrame(columns | {"obs": (rng.logistic(size=rows) < log_odds).astype(int)})


def studies(simulated):
    """By name."""
    place = {"station": "Mockford", "lead": 48}
    return {
        "ordinary": Study(simulated, **place, end="2002-03-01"),
        "rare": Study(simulated, **place, end="2001-06-30", threshold=10, inputs="summary"),
        "plain": Study(load(plain_table())),
        "no skill": Study(load(plain_table(strength=0))),
    }
