"""What Importance says of change, on simulated records, against one very long record."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

import pandas as pd

from logitcore.archives import Archive
from logitcore.archives.built_in.simulator import STATIONS, simulate
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.studies.importance.change import (
    Column,
    comparisons,
    source_losses,
)
from logitcore.studies.importance.contributions import NEGLIGIBLE, contributions
from logitcore.studies.importance.differences import differences, figures, main_variable
from logitcore.validation.refits import Refits
from logitcore.validation.tuning import Tuning

SETUP = Setup(STATIONS[0], 72, "recommended", without=("t2m",))  # a third of the refits
LEADS = (24, 72, 120, 168, 216)
LONG_DAYS, FIRST_SEED, RECORDS, TWINS = 16_000, 7000, 12, 4


def columns(archive: Archive, setups: Iterable[Setup]) -> dict[Setup, Column]:
    """Those that can be fitted."""
    found = {}
    for setup in setups:
        with suppress(InputError):
            refits = Refits.of(select_cases(archive, setup), Tuning())
            split = contributions(archive, setup, refits, rough=True)
            found[setup] = Column(split, source_losses(archive, refits))
    return found


def compared(seed: int, days: int) -> dict[str, dict[Setup, Column]]:
    archive = simulate(seed, days, [SETUP.station], LEADS)
    return {over: columns(archive, setups) for over, setups in comparisons(archive, SETUP).items()}


def claims(
    found: dict[str, dict[Setup, Column]], truth: dict[str, dict[Setup, Column]]
) -> Iterator[tuple[str, bool]]:
    """Each claim's kind, and whether it is wrong."""
    for setup, column in found["lead"].items():
        for source in column.losses:
            loss, verdict = truth["lead"][setup].losses[source].value, column.verdict(source)
            if verdict == "can go":
                yield "can be dropped, but loses 2 points", loss >= 2 * NEGLIGIBLE
                yield "can be dropped, but loses 1 point", loss >= NEGLIGIBLE
            elif verdict == "needed":
                yield "needed, but loses under 0.2 points", loss < NEGLIGIBLE / 5
    for over, own in found.items():
        for key, *pair in differences(own):
            more, less = (figures(truth[over][one], main_variable(own))[key].value for one in pair)
            yield f"differs by {over}, but by under 1 point", more - less < NEGLIGIBLE


def rates(days: int, records: int, truth: dict[str, dict[Setup, Column]]) -> pd.Series:
    """Wrong claims among those made. Twin stations are other records of the same climate."""
    found = [compared(FIRST_SEED + 1 + record, days) for record in range(records)]
    made = [claim for one in found for claim in claims(one, truth)]
    for lead in LEADS:
        twins = [one["lead"].get(replace(SETUP, lead=lead)) for one in found]
        for first in range(0, records, TWINS):
            group = enumerate(twins[first : first + TWINS])
            stations = {replace(SETUP, station=str(at)): twin for at, twin in group if twin}
            made.append((f"{TWINS} twin stations said to differ", bool(differences(stations))))
    wrong = pd.DataFrame(made, columns=["claim", "wrong"]).groupby("claim")["wrong"]
    return wrong.agg(lambda flags: f"{flags.sum()} of {len(flags)}")


def report() -> str:
    truth = compared(FIRST_SEED, LONG_DAYS)
    table = pd.DataFrame({f"{days} days": rates(days, RECORDS, truth) for days in (182, 1600)})
    return table.fillna("never said").to_string()
