"""Giving each forecast its observation, and closing the account."""

from dataclasses import replace

import numpy as np
import pandas as pd

from logitcore.archives.account import Account, Loss
from logitcore.archives.files.apply.duplicates import one_row_each
from logitcore.archives.files.apply.log import DAY_KEYS, KEYS, SUMMING, Log
from logitcore.archives.files.apply.records import moved
from logitcore.archives.files.apply.times import DAY
from logitcore.archives.files.plan.plan import Plan
from logitcore.errors import InputError
from logitcore.words import listed


def cases(table: pd.DataFrame, by_day: bool) -> pd.MultiIndex:
    """The station and time, or calendar day, of each row."""
    dates = table["date"].dt.normalize() if by_day else table["date"]
    return pd.MultiIndex.from_arrays([table["station"], dates])


def joined(table: pd.DataFrame, gauges: pd.DataFrame | None, plan: Plan, log: Log) -> pd.DataFrame:
    """The forecasts with their observations, whose dates are first moved by the plan's shift."""
    if plan.shift and "obs" in table:
        table = _moved_within(table, plan.shift)
    if gauges is None:
        return table
    gauges = moved(gauges, DAY * plan.shift)
    known = cases(gauges, plan.match_by_day)
    if not known.is_unique:
        raise InputError("The plan matches by calendar day, but a day has several observations.")
    rows = known.get_indexer(cases(table, plan.match_by_day))
    if plan.match_by_day:
        log.note("Observations have another time of day, and were matched by calendar day.")
    if (rows < 0).all():
        raise InputError(
            f"No observation matches a forecast. The forecasts are for {_extent(table)}; the "
            f"observations for {_extent(gauges)}. Make the stations and valid times agree."
        )
    unused = len(gauges) - len(np.unique(rows[rows >= 0]))
    log.lose("joining", "were observations with no forecast", unused)
    log.note(
        f"Observations were joined to {(rows >= 0).sum():,} of {len(table):,} rows by station and "
        f"valid time; {unused:,} observations have no forecast and were left out."
    )
    found = table[KEYS].assign(obs=np.where(rows < 0, np.nan, gauges["obs"].to_numpy()[rows]))
    if "obs" in table:
        both = pd.concat([found, table[[*KEYS, "obs"]]], ignore_index=True)
        files = "the forecasts and the observations"
        both = one_row_each(both, KEYS, files, log, tell_merged=False)
        found = table[KEYS].merge(both, on=KEYS, how="left")
    return table.assign(obs=found["obs"].to_numpy())


def with_dry_gaps(table: pd.DataFrame, plan: Plan, log: Log) -> pd.DataFrame:
    """The table with 0 for each observation that is missing between a station's first and last."""
    if plan.observed != "prcp" or not plan.files[0].is_dated:
        raise InputError("Only gaps in dated rain can be dry days. Leave out that setting.")
    measured = table["date"].where(table["obs"].notna()).groupby(table["station"])
    within = table["date"].between(measured.transform("min"), measured.transform("max"))
    gaps = table["obs"].isna() & within
    log.note(f"{gaps.sum():,} rows without an observation were taken as dry, as you said.")
    return table.assign(obs=table["obs"].mask(gaps, 0))


def _moved_within(table: pd.DataFrame, days: int) -> pd.DataFrame:
    """Each row takes the observation of `days` before: its own lead's, else any lead's."""
    known = moved(table.loc[table["obs"].notna(), [*KEYS, "obs"]], DAY * days)
    own, other = (
        table[keys].merge(known.drop_duplicates(keys), on=keys, how="left")["obs"]
        for keys in (KEYS, DAY_KEYS)
    )
    return table.assign(obs=own.fillna(other).to_numpy())


def _extent(table: pd.DataFrame) -> str:
    return f"{listed(table['station'].unique(), 3)}, {table['date'].min()} to {table['date'].max()}"


def account(table: pd.DataFrame, plan: Plan, log: Log) -> Account:
    """The losses, with their days as the finished `table` has them.

    Each of its days that lacks an observation belongs to exactly one loss.
    """
    observed = any(file.having("obs") for file in plan.files) or table["obs"].notna().any()
    lacking = table.loc[table["obs"].isna() & bool(observed), DAY_KEYS].drop_duplicates()
    losses = []
    for loss in log.losses:
        # A step that was lost before summing counts among the totals that lack one.
        if loss.days is None or (plan.gauge_sum_hours and loss.step != SUMMING):
            losses.append(replace(loss, days=None))
            continue
        days = moved(loss.days, plan.gauge_offset + DAY * plan.shift)
        among = cases(lacking, plan.match_by_day).isin(cases(days, plan.match_by_day))
        if rows := int(among.sum()) if plan.dry_gaps else loss.rows:
            losses.append(replace(loss, rows=rows, days=lacking[among]))
        lacking = lacking[~among]
    if len(lacking):
        losses.append(Loss("joining", "were not among the observations", len(lacking), lacking))
    return tuple(losses)
