"""What an archive holds."""

from collections.abc import Sequence

import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.archives.columns import variable
from logitcore.studies import sets
from logitcore.studies.inputs import PRODUCTS
from logitcore.studies.setup import Setup, in_period


def coverage_table(archive: Archive, setups: Sequence[Setup]) -> pd.DataFrame:
    """For each set-up: its period, its observed days and events, and what it lacks."""
    lines = []
    for setup in setups:
        rows = in_period(archive, setup)
        observed = rows["obs"].notna()
        gaps = rows[list(archive.forecasts)].isna().any(axis=1)
        first, last = (rows["date"].iloc[i].date() if archive.dated else None for i in (0, -1))
        lines.append(
            {
                "station": setup.station,
                "lead_h": setup.lead,
                "start": first,
                "end": last,
                "n": int(observed.sum()),
                "events": int(setup.event.happens(rows["obs"].to_numpy()).sum()),
                "no_observation": int((~observed).sum()),
                "some_forecast_missing": int((observed & gaps).sum()),
            }
        )
    return pd.DataFrame(lines)


def summary_lines(archive: Archive) -> list[str]:
    lines = [archive.credit] if archive.credit else []
    lines.append(f"Observed: {variable(archive.observed).label}.")
    for name in archive.variables:
        products = pd.Series([c.product for c in archive.columns if c.variable == name])
        counts = products.value_counts(sort=False).items()
        held = ", ".join(f"{PRODUCTS[str(product)]} ({count})" for product, count in counts)
        lines.append(f"{variable(name).label} [{name}]: {held}.")
    if archive.rivals:
        lines.append(f"Ready-made probabilities, never inputs: {', '.join(archive.rivals)}.")
    sizes = (
        f"{name} ({len(sets.resolve(archive, name))})" for name in sets.available_sets(archive)
    )
    return [*lines, f"Sets of inputs: {', '.join(sizes)}.", *archive.notes]
