"""The shortlist: whether it finds the true inputs, and what it loses on later days."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pandas as pd

from benchmarks.honesty.ranking import SETUP, design
from logitcore.archives import Archive, load
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.studies.importance.shortlist import Shortlist, shortlist
from logitcore.validation.refits import Refits
from logitcore.validation.tuning import Tuning, tested_from

DESIGNS = ("decoy", "crowd", "table", "persistent", "noise")
SEEDS = range(7000, 7040)


def shortlist_of(archive: Archive, setup: Setup) -> Shortlist:
    return shortlist(archive, setup, Refits.of(select_cases(archive, setup), Tuning()))


def one_run(kind: str, days: int, seed: int) -> dict[str, bool]:
    found = shortlist_of(design(kind, days, seed), SETUP)
    true = found.offered is not None and set(found.only(found.offered.subset)) == {"a", "b"}
    return {
        "just the true two": true,
        "called enough": found.verdict == "enough",
        "enough, but not the true two": found.verdict == "enough" and not true,
        "cannot tell": found.verdict in ("unsure", "no skill"),
    }


def on_later_half(archive: Archive, setup: Setup) -> dict[str, float]:
    """The set is chosen, and both models are fitted, on the earlier half of the days."""
    cases = select_cases(archive, setup)
    middle = cases.rows["date"].iloc[len(cases.y) // 2].date()
    found = shortlist_of(archive, replace(setup, end=middle - timedelta(1)))
    subset = (found.offered or found.whole).subset
    few = cases.using([j for unit in subset for j in found.units[unit].columns])
    with_all, with_few = (tested_from(c, Tuning(), middle).skill().value for c in (cases, few))
    return {"inputs": len(subset), "points lost": 100 * (with_all - with_few)}


def airports() -> str:
    try:
        archive = load("airports")
    except InputError as error:
        return str(error)
    setups = [Setup(s, h, "recommended") for s in archive.stations for h in archive.leads(s)]
    found = pd.DataFrame([on_later_half(archive, setup) for setup in setups])
    summary = found.agg(["mean", "median", "max"]).to_string(float_format="{:.2f}".format)
    over = np.count_nonzero(found["points lost"] > 1.5)
    return f"The airports' later half: {over} of {len(found)} lose over 1.5 points.\n{summary}"


def report() -> str:
    rates = {
        (kind, days): 100 * pd.DataFrame([one_run(kind, days, seed) for seed in SEEDS]).mean()
        for days in (182, 1600)
        for kind in DESIGNS
    }
    return f"{pd.DataFrame(rates).T.to_string(float_format='{:.0f}'.format)}\n\n{airports()}"
