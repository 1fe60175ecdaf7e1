"""Sets of inputs against the airports' published probabilities: first half against second."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from logitcore.archives import Archive, load
from logitcore.inputs.cases import Cases, select_cases
from logitcore.inputs.features import SEASON, Array, base_values
from logitcore.inputs.periods import SIX_MONTHS
from logitcore.inputs.sets import RECOMMENDED
from logitcore.inputs.setup import Event, Setup
from logitcore.models.model import Model
from logitcore.validation.tuning import Tuning

Method = Callable[[Cases, pd.DataFrame], Array]
RIDGE, LASSO = Tuning("ridge", "loo"), Tuning("lasso", "auto")
PUBLISHED = ("pop_hclr", "pop_idr")


def by(tuning: Tuning) -> Method:
    return lambda train, rows: Model.of(train, tuning).predict(rows)


def forest(train: Cases, rows: pd.DataFrame) -> Array:
    from sklearn.ensemble import RandomForestClassifier

    trees = RandomForestClassifier(200, min_samples_leaf=10, random_state=0).fit(train.X, train.y)
    return trees.predict_proba(base_values(train.inputs, rows))[:, 1]


def with_season(train: Cases, rows: pd.DataFrame) -> Array:
    inputs = (*SEASON, *train.inputs)
    return by(RIDGE)(replace(train, inputs=inputs, base=base_values(inputs, train.rows)), rows)


def published(column: str) -> Method:
    return lambda _, rows: rows[column].to_numpy()


def splits(
    airports: Archive, inputs: str, event: Event, days: int | None = None
) -> Iterator[tuple[Cases, pd.DataFrame]]:
    """Each station and lead: its first half, or first `days`, and the later rows."""
    for station in airports.stations:
        for lead in airports.leads(station):
            rows = airports.rows(station, lead)
            cut = days or len(rows) // 2
            setup = Setup(station, lead, inputs, event, end=rows["date"][cut - 1].date())
            yield select_cases(airports, setup), rows[cut:]


def brier_scores(
    airports: Archive, inputs: str, method: Method, threshold: float = 0, days: int | None = None
) -> Array:
    """On the later rows, for each station and lead."""
    event = Event(threshold)
    return np.array(
        [
            np.mean((method(train, later) - event.happens(later["obs"].to_numpy())) ** 2)
            for train, later in splits(airports, inputs, event, days)
        ]
    )


def report() -> str:
    airports = load("airports")
    methods = {
        "summary, ridge": ("summary", by(RIDGE)),
        "root, ridge": ("root", by(RIDGE)),
        "random forest on recommended": (RECOMMENDED, forest),
        "recommended, ridge": (RECOMMENDED, by(RIDGE)),
        "recommended, lasso with --mu auto": (RECOMMENDED, by(LASSO)),
    } | {airports.rivals[column]: ("I", published(column)) for column in PUBLISHED}
    scores = pd.DataFrame({name: brier_scores(airports, *how) for name, how in methods.items()})
    best_published = scores[[airports.rivals[column] for column in PUBLISHED]].min(axis=1)
    ahead = scores.lt(best_published, axis=0).sum()
    table = pd.DataFrame({"Brier": scores.mean(), f"ahead of both, of {len(scores)}": ahead})
    higher = pd.DataFrame(
        {
            f"above {amount} mm": {
                name: brier_scores(airports, name, by(RIDGE), amount).mean()
                for name in ("summary", "root", RECOMMENDED)
            }
            for amount in (1, 5, 10)
        }
    )
    without, seasonal = (
        brier_scores(airports, RECOMMENDED, method, days=SIX_MONTHS).mean()
        for method in (by(RIDGE), with_season)
    )
    return (
        f"{table.round(4).to_string()}\n\nBy ridge:\n{higher.round(4).to_string()}\n\n"
        f"After six months, by ridge: {without:.4f} without the season, {seasonal:.4f} with it."
    )
