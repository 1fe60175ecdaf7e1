"""The shortlist: whether it finds the true inputs, and what it loses on later days."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pandas as pd

from benchmarks.honesty.ranking import SETUP, UNSEEN_DAYS, design, unseen_score
from logitcore.archives import Archive, load
from logitcore.errors import InputError
from logitcore.inputs.cases import Cases, select_cases
from logitcore.inputs.setup import Setup
from logitcore.studies.importance.shortlist import DOUBTFUL, Shortlist, shortlist
from logitcore.validation.climatology import climatology_score
from logitcore.validation.refits import Refits
from logitcore.validation.tuning import Tuning, tested_from

DESIGNS = ("decoy", "crowd", "table", "persistent", "noise")
SEEDS = range(9000, 9040)


def shortlist_of(archive: Archive, setup: Setup) -> Shortlist:
    return shortlist(archive, setup, Refits.of(select_cases(archive, setup), Tuning()))


def columns_of(found: Shortlist) -> list[int]:
    return [j for unit in (found.offered or found.whole).subset for j in found.units[unit].columns]


def one_run(archive: Archive, unseen: Cases) -> dict[str, bool]:
    cases = select_cases(archive, SETUP)
    found = shortlist(archive, SETUP, refits := Refits.of(cases, Tuning()))
    kept = columns_of(found), list(range(len(cases.inputs)))
    with_few, with_all = (unseen_score(cases, unseen, c, refits.fit.lam) for c in kept)
    loses = (with_few - with_all) / climatology_score(unseen.y) > DOUBTFUL
    true = found.offered is not None and set(found.only(found.offered.subset)) == {"a", "b"}
    return {
        "just the true two": true,
        "called enough": found.verdict == "enough",
        "enough, but loses 3 points": found.verdict == "enough" and loses,
        "cannot tell": found.verdict in ("unsure", "no skill"),
    }


def rates(kind: str, days: int) -> pd.Series:
    """In per cent. The real loss is measured on 10,000 other days."""
    unseen = select_cases(design(kind, UNSEEN_DAYS, 0), SETUP)
    return 100 * pd.DataFrame([one_run(design(kind, days, seed), unseen) for seed in SEEDS]).mean()


def on_later_half(archive: Archive, setup: Setup) -> dict[str, float]:
    """The set is chosen, and both models are fitted, on the earlier half of the days."""
    cases = select_cases(archive, setup)
    middle = cases.rows["date"].iloc[len(cases.y) // 2].date()
    found = shortlist_of(archive, replace(setup, end=middle - timedelta(1)))
    few = cases.using(columns_of(found))
    with_all, with_few = (tested_from(c, Tuning(), middle)[1].skill().value for c in (cases, few))
    return {
        "inputs": len((found.offered or found.whole).subset),
        "points lost": 100 * (with_all - with_few),
    }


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
    rows = {(kind, days): rates(kind, days) for days in (182, 1600) for kind in DESIGNS}
    return f"{pd.DataFrame(rows).T.to_string(float_format='{:.0f}'.format)}\n\n{airports()}"
