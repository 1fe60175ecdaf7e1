"""Descriptions of an archive: its coverage, its columns and its sets of inputs."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.inputs import sets
from logitcore.inputs.cases import NO_SEASON, PICKED_SEASON, complete_days, usable_days
from logitcore.inputs.features import PRODUCTS, Input, base_values
from logitcore.inputs.input_selection import remaining, set_label
from logitcore.inputs.periods import in_period
from logitcore.inputs.setup import PICKED, Setup
from logitcore.words import listed

DAY_STATUSES = ("used", "no observation", "an input missing")


def coverage_table(archive: Archive, setups: Sequence[Setup]) -> pd.DataFrame:
    """The table of `logitcore describe`: each set-up's period, observed days, events and gaps."""
    lines = []
    for setup in setups:
        try:
            rows = in_period(archive, setup)
        except InputError:
            lines.append({"station": setup.station, "lead_h": setup.lead, "n": 0})
            continue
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
    return pd.DataFrame(lines).convert_dtypes()


def coverage_over_time(archive: Archive, setup: Setup) -> pd.DataFrame:
    """The set-up's count of days with each of DAY_STATUSES, a row a month, which `from` names.

    Without dates, a row is a block of the table's rows.
    """
    rows = in_period(archive, setup)
    inputs = remaining(archive, setup.inputs, setup.without, setup.only)
    complete = complete_days(base_values(inputs, rows))
    observed = rows["obs"].notna().to_numpy()
    masks = observed & complete, ~observed, observed & ~complete
    statuses = dict(zip(DAY_STATUSES, masks, strict=True))
    months = rows["date"].to_numpy().astype("datetime64[M]").astype("datetime64[s]")
    block = 10 ** max(len(str(len(rows) // 5)) - 1, 0)  # 5 to 50 blocks
    start = months if archive.dated else np.arange(len(rows)) // block * block + 1
    return pd.DataFrame({"from": start, **statuses}).groupby("from", as_index=False).sum()


def set_summary(archive: Archive, name: str, setups: Sequence[Setup]) -> str:
    """A sentence on how many inputs the set `name` has at these set-ups, and of which variables."""
    found = _inputs_used(archive, name, setups)
    setup, fullest = replace(setups[0], inputs=name), max(found, key=len)
    title, count = set_label(archive, setup, short=True), _count(found)
    if setup.only:
        title = title.replace(
            "the pick", f"The pick from {name if name in sets.SETS else 'the mix'}", 1
        )
        named = listed((item.label for item in fullest), 6, "; ")
    else:
        labels = list(dict.fromkeys(item.about.label for item in fullest))
        named = ", ".join(labels[:4]) + (", …" if len(labels) > 4 else "")
    return f"{title} has {count} input{'s' * (count != '1')} ({named})."


def season_note(archive: Archive, setup: Setup) -> str:
    """What becomes of the season if the set-up's days cover only part of the year; or ""."""
    if setup.set_name not in (sets.RECOMMENDED, PICKED) or not archive.dated:
        return ""
    try:
        notes = usable_days(archive, setup)[3]
    except InputError:  # the fit gives the refusal
        return ""
    return next((note for note in notes if note in (NO_SEASON, PICKED_SEASON)), "")


def _inputs_used(archive: Archive, name: str, setups: Sequence[Setup]) -> list[tuple[Input, ...]]:
    found = []
    for setup in setups if name == sets.RECOMMENDED or archive.has_gaps else ():
        with suppress(InputError):  # the fit gives the refusal
            found.append(usable_days(archive, replace(setup, inputs=name))[0])
    without, only = (setups[0].without, setups[0].only) if setups else ((), ())
    return found or [remaining(archive, name, without, only)]


def _count(found: Sequence[tuple[Input, ...]]) -> str:
    least, most = min(map(len, found)), max(map(len, found))
    return f"{least} to {most}" if least < most else str(most)


def summary_lines(archive: Archive, setups: Sequence[Setup] = ()) -> list[str]:
    """Sentences on the archive: its credit, its columns, and each set's size at these set-ups."""
    lines = [archive.credit] if archive.credit else []
    lines.append(f"Observed: {archive.about(archive.observed).label}.")
    bare = all(column.name == column.variable for column in archive.columns)
    if bare:  # a plain table's columns have no products to count
        lines.append(f"Columns to forecast from: {listed(archive.forecasts, 15)}.")
    elif len(archive.variables) > 15:
        lines.append(f"{len(archive.variables):,} variables, of which the first 15:")
    for name in () if bare else archive.variables[:15]:
        products = pd.Series([c.product for c in archive.columns if c.variable == name])
        counts = products.value_counts(sort=False).items()
        held = ", ".join(f"{PRODUCTS[str(product)]} ({count})" for product, count in counts)
        lines.append(f"{archive.about(name).label} [{name}]: {held}.")
    if archive.rivals:
        lines.append(f"Ready-made probabilities, never inputs: {', '.join(archive.rivals)}.")
    sizes = (
        f"{name} ({_count(_inputs_used(archive, name, setups))})"
        for name in sets.available_sets(archive)
    )
    return [*lines, f"Sets of inputs: {', '.join(sizes)}."]
