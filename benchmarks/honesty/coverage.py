"""How often the 95 % interval of skill holds against each reference, on simulated weather."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from logitcore.archives import simulate
from logitcore.errors import InputError
from logitcore.fitting import SCORES
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Event, Setup
from logitcore.validation import references
from logitcore.validation.cross_validation import on_later_days
from logitcore.validation.curve import curve_of
from logitcore.validation.measure import Measure, Yardstick

REFERENCES = references.CLIMATOLOGY, references.SEASONAL, references.CALIBRATED_RUN, references.RAW
FUTURE = 3652  # days, on whose true probabilities a forecast's skill is known
SEED = 2600
RECORDS = (  # days, lead in hours, threshold in mm
    *((182, 48, 0), (182, 168, 0), (182, 48, 5), (365, 48, 0), (365, 48, 10)),
    *((1600, 48, 0), (1600, 168, 0), (1600, 48, 20)),
)


def verdicts(runs: int, days: int, lead: int, threshold: float) -> Iterator[tuple[str, str, bool]]:
    """For each stretch of one record, reference and score: whether the interval holds.

    The truth is the skill of the stretch's model, over the reference that is trained on the same
    stretch, in the ten years after the record. Stretches with under ten events are passed over.
    """
    archive, event = simulate(SEED, runs * days + FUTURE, ["Fablehaven"], [lead]), Event(threshold)
    setup = Setup("Fablehaven", lead, "recommended", event, without=("season",) * (days < 365))
    every, future = select_cases(archive, setup), runs * days + np.arange(FUTURE)
    assert archive.truth
    truth = archive.truth(every.rows.iloc[future], threshold)
    first, later = every.rows["date"].iloc[future[0]].date(), np.arange(days + FUTURE) >= days
    for stretch in np.arange(runs * days).reshape(runs, days):
        cases, both = every.take(stretch), every.take(np.append(stretch, future))
        if min(cases.y.sum(), days - cases.y.sum()) < 10:
            continue
        curve = curve_of(cases, coarse=True)
        held_out = curve.held_out(fit := curve.path.at(curve.auto))
        coming = on_later_days(both, later, fit.log_odds(both.matrix_trained_on(~later)[later]))
        for name, score in product(REFERENCES, SCORES):
            try:
                shown = Yardstick.of(archive, event, cases, Measure(name, score)).on(held_out)
            except InputError:  # Six months have no seasonal climatology.
                continue
            real = Yardstick.of(archive, event, both, Measure(name, score), first).on(coming)
            expected = replace(
                real, y=truth, reference=real.reference and replace(real.reference, y=truth)
            )
            skill, (_, low, high) = expected.daily_skill().mean(), shown.skill()
            yield name, score, low - 1e-9 <= skill <= high + 1e-9


def report(runs: int = 40) -> str:
    rows = [
        (f"{days} days, {lead} h, above {threshold} mm", *verdict)
        for days, lead, threshold in RECORDS
        for verdict in verdicts(runs if days < 1000 else runs // 2, days, lead, threshold)
    ]
    table = pd.DataFrame(rows, columns=["record", "reference", "score", "held"])
    shares = table.pivot_table("held", "record", ["reference", "score"], sort=False)
    shares.loc["all"] = table.groupby(["reference", "score"])["held"].mean()
    counts = table.groupby(["record", "reference", "score"]).size().groupby("record").max()
    return (100 * shares).round().assign(records=counts).to_string(na_rep="")
