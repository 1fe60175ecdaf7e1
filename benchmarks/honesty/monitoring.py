"""Whether a saved model still holds: false alarms, and how soon tripled rain is caught."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from logitcore import load
from logitcore.archives import Archive
from logitcore.archives.built_in.simulator import STATIONS, simulate
from logitcore.errors import InputError
from logitcore.inputs.setup import Event, Setup
from logitcore.models import saved
from logitcore.studies.later_verification import LaterVerification, verify_saved
from logitcore.studies.saving import fit_place
from logitcore.validation.measure import USUAL_MEASURE
from logitcore.validation.tuning import Tuning

SEED, YEAR, LEADS, THRESHOLDS = 9100, 365, (48, 120), (0, 10)
LONG, SHORT, RECORDS = 1461, 182, 8
TRAININGS = ((0, LONG), (0, SHORT), (640, SHORT))  # the first day, and how many
RECORD = 5 * YEAR + 46  # so that each later record starts in another season
SPANS = {"3 months": 91, "1 year": YEAR, "5 years": 5 * YEAR}


def part(archive: Archive, first: int, days: int, tripled_from: int | None = None) -> Archive:
    """Some rows of an archive of one place, with the forecasts of rain tripled from one of them."""
    table = archive.table[first : first + days].reset_index(drop=True)
    if tripled_from is not None:
        rain = [column.name for column in archive.columns_by_variable["prcp"]]
        table[rain] = table[rain].mul(np.where(table.index < tripled_from, 1, 3), axis=0)
    return replace(archive, table=table)


def place(archive: Archive) -> tuple[str, int]:
    return next(iter(archive.positions))


def fitted(archive: Archive, threshold: float) -> saved.SavedModel:
    """The dashboard's model, through its file."""
    setup = Setup(*place(archive), "recommended", Event(threshold))
    (record,) = fit_place(archive, setup, Tuning())[0].records
    return saved.from_json(saved.to_json([record]).encode(), "model")[0]


def judged(archive: Archive, model: saved.SavedModel) -> LaterVerification:
    return verify_saved(archive, Setup(*place(archive)), model, USUAL_MEASURE)


def trial(archive: Archive, model: saved.SavedModel, first: int) -> dict[str, float]:
    """The verdicts on the record from row `first`: as it is, and with tripled rain."""
    same = {name: judged(part(archive, first, days), model).holds for name, days in SPANS.items()}
    at_once = judged(part(archive, first, YEAR, 0), model).holds
    later = judged(part(archive, first, 2 * YEAR, YEAR), model)
    found: dict[str, float] = {f"no, {name}": holds == "no" for name, holds in same.items()}
    found |= {"yes, 1 year": same["1 year"] == "yes", "tripled: yes": at_once == "yes"}
    found |= {"tripled: no": at_once == "no", "tripled later: no": later.holds == "no"}
    if alarm := later.monitoring.alarm:
        dates = later.cases.rows["date"]
        change = archive.table["date"].iloc[first + YEAR]
        found["days to alarm"] = (dates.iloc[alarm.raised] - change).days
        found["days off"] = abs((dates.iloc[alarm.since] - change).days)
    return found


def simulated(lead: int) -> Iterator[dict[str, float | str]]:
    for station in STATIONS:
        archive = simulate(SEED + lead, LONG + RECORDS * RECORD, [station], [lead])
        for threshold in THRESHOLDS:
            for first, days in TRAININGS:
                with suppress(InputError):  # six months without two such events
                    model = fitted(part(archive, first, days), threshold)
                    case = {"case": f"{days} days, {threshold} mm, {lead} h"}
                    for record in range(RECORDS):
                        yield case | trial(archive, model, LONG + record * RECORD)


def airports() -> Iterator[dict[str, float | str]]:
    """Trained on the first half of each file. The real weather model did change in those years."""
    whole = load("airports")
    for station, lead in whole.positions:
        archive = whole.only(station, lead)
        half = len(archive.table) // 2
        for threshold in (0, 5):
            model = fitted(part(archive, 0, half), threshold)
            yield {"case": f"airports, {threshold} mm"} | trial(archive, model, half)


def summary(trials: Iterator[dict[str, float | str]]) -> str:
    """Per cents of the verdicts, and medians of the days."""
    cases = pd.DataFrame(trials).groupby("case")
    days = ["days to alarm", "days off"]
    table = (100 * cases.mean()).drop(columns=days).join(cases[days].median())
    return table.assign(records=cases.size()).round().to_string()


def report() -> str:
    return "\n\n".join([*(summary(simulated(lead)) for lead in LEADS), summary(airports())])
