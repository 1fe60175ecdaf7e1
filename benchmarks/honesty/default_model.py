"""Set `root` against the airports' published probabilities: first half against second."""

import pandas as pd
from threadpoolctl import threadpool_limits

from logitcore.archives import Archive, load
from logitcore.models.recipe import Recipe
from logitcore.models.setup import Setup
from logitcore.studies.rivals import comparison, refitted


def mean_brier_scores(airports: Archive) -> pd.Series:
    tables = []
    for station in airports.stations:
        for lead in airports.leads(station):
            days = airports.rows(station, lead)["date"]
            half = days[len(days) // 2].date()
            forecasts = refitted(airports, Setup(station, lead, "root"), Recipe("ridge"), half)
            tables.append(comparison(forecasts, "brier"))
    return pd.concat(tables).groupby("forecast")["score"].mean().sort_values()


if __name__ == "__main__":
    with threadpool_limits(1):
        print(mean_brier_scores(load("airports")).round(4).to_string())
