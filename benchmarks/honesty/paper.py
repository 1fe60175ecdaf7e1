"""Paper's verdicts on simulated records: wrong ones / verdicts given."""

from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from logitcore.archives import Archive
from logitcore.archives.built_in.simulator import STATIONS, simulate
from logitcore.errors import InputError
from logitcore.inputs import sets
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Event, Setup
from logitcore.studies import paper, paper_sets, skill
from logitcore.validation.curve import validation_curve
from logitcore.validation.refits import entry_lambdas

MEMBERS, LONG_DAYS, FIRST_SEED = 5, 12_000, 9000
LEADS = (24, 48, 96, 144, 216)
SET_LEADS, SOURCE_LEADS = (48, 216), (24, 96, 144)
# Each world's weather, days, threshold and count of records.
WORLDS = {
    "coin toss": ("coin toss", 1600, 0.0, 20),
    "1,600 days": ("usual", 1600, 0.0, 20),
    "six months": ("usual", 182, 0.0, 20),
    "rare event": ("usual", 1600, 10.0, 20),
    "contrary": ("contrary", 1600, 0.0, 10),
}


def record(weather: str, seed: int, days: int) -> Archive:
    """The simulator with few members.

    In "contrary", the run knows nothing at 24 h, no forecast does on day 9, and pressure is 8 hPa
    higher.
    """
    archive, random = simulate(seed, days, STATIONS[:1], LEADS), np.random.default_rng(seed)
    spare = [
        c.name for c in archive.columns if c.product == "e" and int(c.name.split("_e")[1]) > MEMBERS
    ]
    kept = [name for name in archive.forecasts if name not in spare]
    table = archive.table.drop(columns=spare)
    if weather == "coin toss":
        table["obs"] = np.tile(random.integers(2, size=days), len(LEADS)).astype(float)
    if weather == "contrary":
        table[[name for name in kept if name.startswith("mslp")]] += 8
        runs = [name for name in kept if name.endswith("_h")]
        for lead, names in ((24, runs), (216, kept)):
            rows = table["lead_h"] == lead
            table.loc[rows, names] = random.permutation(table.loc[rows, names].to_numpy())
    return replace(archive, table=table, forecasts=tuple(kept))


def judged(archive: Archive, threshold: float) -> dict[str, tuple[str, Any]]:
    """Each finding's verdict, and what it measured."""
    chosen, found = Setup(STATIONS[0], 48, event=Event(threshold)), {}
    planned = skill.plan(archive, chosen, paper_sets.ORDER, SET_LEADS)
    fits = {one: skill.assess(archive, one) for row in planned for one in row}
    for step in paper_sets.steps(archive, planned, fits):
        found[step.name] = step.verdict(), [step.gain(leads).value for leads in step.parts()]
    inputs = len(sets.resolve(archive, "IV"))
    found["δ"] = step.delta_verdict(inputs), np.mean(step.deltas) < inputs / 2

    whole = paper.setup_of(archive, chosen, "pressure")
    parabola = paper.parabola(archive, whole)
    found["bend"] = parabola.bend_verdict, [parabola.bend.value]
    found["peak"] = parabola.peak_verdict, bool(parabola.peak and abs(parabola.peak[0] - 1012) <= 3)

    setup = paper.setup_of(archive, chosen, "ensemble")
    by_lead = {lead: paper.sources(archive, replace(setup, lead=lead)) for lead in SOURCE_LEADS}
    first, _, last = (one.advantage.value for one in by_lead.values())
    found["take-over"] = paper.take_over(by_lead).verdict, first < 0 < last
    _, before, after = (one.pressure_advantage.value for one in by_lead.values())
    found["near 120 h"] = paper.take_over(by_lead, pressure=True).timing, before < 0 < after
    return found


def judged_lasso(archive: Archive, threshold: float) -> dict[str, tuple[str, Any]]:
    """The same for the study on the first six months, unless these have too few events."""
    setup = paper.setup_of(archive, Setup(STATIONS[0], 48, event=Event(threshold)), "lasso")
    with suppress(InputError):
        found = paper.selection(archive, setup, curve := validation_curve(archive, setup))
        return {
            "AIC": (found.aic_verdict, 0 < found.kept < len(curve.inputs)),
            "survivor": (found.survivor_verdict, None),
        }
    return {}


@cache
def long_run(weather: str, threshold: float) -> dict[str, Any]:
    """What each finding measures on a very long record."""
    archive = record(weather, FIRST_SEED, LONG_DAYS)
    truth = {finding: measured for finding, (_, measured) in judged(archive, threshold).items()}
    cases = select_cases(archive, Setup(STATIONS[0], 48, "summary", Event(threshold)))
    last = cases.inputs[np.argmax(entry_lambdas(cases))]
    is_rain_mean = (last.variable, last.product, last.transform) == ("prcp", "mean", "plain")
    return truth | {"survivor": is_rain_mean}


def is_wrong(finding: str, verdict: str, truth: Any) -> bool:
    """`truth` is whether the finding holds, or its true gains. Close calls allow either verdict."""
    match finding, truth:
        case "II", [short, long]:
            holds, fails = short > 0 and long < 0.02, short < 0.01 or long > 0.01
        case "III", [gain]:
            holds, fails = gain < 0.02, gain > 0.01
        case _, [gain, *_]:
            holds, fails = gain > 0, gain < 0.01
        case _:
            holds, fails = truth, not truth
    return not (holds if verdict == "agrees" else fails)


def rates(weather: str, days: int, threshold: float, records: int) -> pd.DataFrame:
    """For each finding, the verdicts `given` and the `wrong` ones.

    The truth is a very long record's. For δ and AIC, which depend on the record's length, it is
    what most records show. With a coin toss, only "set I differs" is right.
    """
    archives = (record(weather, FIRST_SEED + 1 + n, days) for n in range(records))
    found = [judged(one, threshold) | judged_lasso(one, threshold) for one in archives]
    truth = {}
    if weather != "coin toss":
        truth = dict(long_run(weather, threshold))
        for finding in ("δ", "AIC"):
            held = [one[finding][1] for one in found if finding in one]
            truth[finding] = sum(held) > len(held) / 2
    rows = []
    for finding, (verdict, _) in (item for one in found for item in one.items()):
        given = verdict in ("agrees", "differs")
        if truth:
            wrong = is_wrong(finding, verdict, truth[finding])
        else:
            wrong = (finding, verdict) != ("I", "differs")
        rows.append((finding, given, given and wrong, verdict == "agrees"))
    table = pd.DataFrame(rows, columns=["finding", "given", "wrong", "agrees"])
    return table.groupby("finding", sort=False).sum()


def report() -> str:
    found = {world: rates(*one).astype(str) for world, one in WORLDS.items()}
    table = {world: one["wrong"] + " / " + one["given"] for world, one in found.items()}
    return pd.DataFrame(table).reindex(found["coin toss"].index).fillna("refused").to_string()
