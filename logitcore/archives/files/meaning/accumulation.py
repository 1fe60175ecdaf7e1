"""Running totals of rain, forecast or observed, turned into the amounts of each period."""

import numpy as np
import pandas as pd

from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.mapping import RUN, Ambiguous
from logitcore.archives.files.meaning.duplicates import KEYS
from logitcore.archives.files.meaning.numbers import Floats
from logitcore.archives.files.meaning.periods import DAY
from logitcore.archives.files.meaning.summing import gaps, issues, usual
from logitcore.archives.findings import Doubt

_PACKING = 0.05  # mm by which GRIB's packing can make a running total fall.
_CONVINCING = 30  # Runs that rise and never fall. Chance alone would hardly give so many.
_SLIPS = 20  # A running total rises this many times for each fall; amounts fall as often as rise.
_CHOICES = {True: "Totals from the start of the forecast", False: "Amounts for each period"}
_SAY = "Say which with --accumulated or --not-accumulated."


class _Runs:
    """A table's rows as steps of forecast runs."""

    def __init__(self, table: pd.DataFrame) -> None:
        self.lead = table["lead_h"].to_numpy()
        self.steps = np.union1d(self.lead, [0])
        self.before = self.steps[np.maximum(np.searchsorted(self.steps, self.lead) - 1, 0)]
        self._run = [table["station"], issues(table)]
        self._cases = pd.MultiIndex.from_arrays([*self._run, self.lead])

    def since(self, start: np.ndarray, totals: Floats) -> Floats:
        rows = self._cases.get_indexer(pd.MultiIndex.from_arrays([*self._run, start]))
        earlier = totals[rows]
        earlier[rows < 0] = np.nan
        earlier[start == 0] = 0
        return totals - earlier

    def changes(self, totals: Floats) -> Floats:
        return self.since(self.before, totals)[self.before > 0]


def _trend(changes: Floats) -> tuple[int, float]:
    """The cases that rise, and the falls for each rise."""
    rises, falls = changes > _PACKING, changes < -_PACKING
    return int(rises.any(axis=-1).sum()), falls.sum() / max(rises.sum(), 1)


def per_period(
    table: pd.DataFrame,
    said: bool | None,
    sheets: list[Sheet],
    hours: float | None,
    notes: list[str],
) -> tuple[pd.DataFrame, bool]:
    """Running totals become amounts over the observations' `hours`, or since the step before.

    Also returns whether the forecasts were running totals.
    """
    rain = [c for c in table.columns if (match := RUN.fullmatch(c)) and match["variable"] == "prcp"]
    spreads = [name for name in rain if name.endswith(("_spread", "_var"))]
    rain = [name for name in rain if name not in spreads]
    if said is False or not rain:
        return table, False
    suspect = any("tp" in sheet.facts for sheet in sheets)
    said = said or any("running total" in sheet.facts for sheet in sheets)
    if not said and len(np.union1d(table["lead_h"], [0])) < 3:
        if suspect and table["lead_h"].max() > DAY:
            notes.append("With one lead time, tp is used as it is, even if it is a running total.")
        return table, False
    runs = _Runs(table)
    running = said or _is_running(runs.changes(table[rain].to_numpy()), suspect, sheets[0], notes)
    if not running:
        table = _emptied(table, rain, runs, notes)
    elif spreads:
        notes.append(f"{spreads[0]} stays that of the running total: a spread cannot be parted.")
    names = rain if running else []
    if "obs" in table and _observations_run(table, runs, running):
        names = [*names, "obs"]
    if not names:
        return table, False

    totals, lead = table[names].to_numpy(), runs.lead
    lengths = np.diff(runs.steps)
    start = runs.before if hours is None else lead - round(hours)
    amounts = runs.since(start, totals)
    if len(set(lengths)) > 1:
        amounts[lead - start > DAY] = np.nan
    what = "Rain" if running else "Observed rain"
    what = "Forecast and observed rain" if running and "obs" in names else what
    period = f"over {hours:g} hours, like the observations" if hours else "since the lead before"
    notes.append(
        f"{what} was accumulated from the start of the forecast, and is now that {period}."
    )
    if negative := int((amounts < 0).sum()):
        notes.append(
            f"{negative:,} negative differences, down to {np.nanmin(amounts):g}, became 0."
        )
    if lost := int((np.isnan(amounts) & ~np.isnan(totals)).any(axis=1)[lead > 0].sum()):
        notes.append(f"{lost:,} rows lack the total at their period's start, so have no rain.")
    table = table.copy()
    table[names] = np.maximum(amounts, 0).round(10)
    if (lead == 0).any() and (lead > 0).any():
        notes.append(f"Left out {(lead == 0).sum():,} rows at lead 0, when no rain has yet fallen.")
        table = table[lead > 0]
    return table, running


def _is_running(changes: Floats, suspect: bool, sheet: Sheet, notes: list[str]) -> bool:
    rises, falls = _trend(changes)
    if falls <= 1 / _SLIPS and rises >= _CONVINCING:
        return True
    trend = f"The rain forecasts rise with lead time in {rises:,} cases and"
    totals = "totals from the start of the forecast"
    if falls <= 1 / _SLIPS and suspect:
        raise Ambiguous(
            f"{trend} {'hardly' if falls else 'never'} fall, too few to tell whether they are "
            f"{totals}. {_SAY}",
            "accumulated",
            _CHOICES,
        )
    if falls <= 1 / 4 and rises >= _CONVINCING:
        finding = (
            f"{trend} fall only {falls:.0%} as often. They were read as amounts for each period, "
            f"but may be {totals}."
        )
        sheet.doubts.append(Doubt(finding, _SAY, "accumulated", _CHOICES))
    elif suspect:
        notes.append("tp falls with lead time, so is no running total.")
    return False


def _emptied(table: pd.DataFrame, rain: list[str], runs: _Runs, notes: list[str]) -> pd.DataFrame:
    """NCEP's totals start again every 6 h: at 6, 12… they hold the steps before them."""
    inside = (runs.before % 6 > 0) & (runs.before // 6 == (runs.lead - 1) // 6)
    if not inside.any():
        return table
    amounts = runs.since(np.where(inside, runs.before, 0), table[rain].to_numpy())
    rises, falls = _trend(amounts[inside])
    if rises < _CONVINCING or falls > 1 / _SLIPS:
        return table
    notes.append("Rain was accumulated afresh every 6 h, and is now that since the lead before.")
    table = table.copy()
    table[rain] = np.maximum(amounts, 0).round(10)
    return table


def _observations_run(table: pd.DataFrame, runs: _Runs, like_forecasts: bool) -> bool:
    """What fell in one period is the same at every lead; a running total is not."""
    rises, falls = _trend(runs.changes(table[["obs"]].to_numpy()))
    if not rises or falls > 1 / _SLIPS:
        return False
    same_time = table.groupby(KEYS[:2])["obs"]
    differ = (same_time.max() - same_time.min() > _PACKING).any()
    return rises >= _CONVINCING or bool(like_forecasts and differ)


def gauge_amounts(gauges: pd.DataFrame, said: bool | None, notes: list[str]) -> pd.DataFrame:
    """A gauge that counts up, and is emptied daily or seldom, gives what each step added."""
    if said is False:
        return gauges
    gauges = gauges.sort_values(KEYS[:2], ignore_index=True)
    totals, hour = gauges["obs"], gauges["date"].dt.hour
    since = gaps(gauges["date"], [gauges["station"]])
    changes = totals.diff().where(since <= 1.1 * usual(since))
    falls = changes < -_PACKING
    daily = usual(since) < 12 and falls.sum() > gauges["date"].dt.normalize().nunique() / 20
    emptied = (hour == hour[falls].mode().iloc[0]) if daily else pd.Series(False, gauges.index)
    rises, slips = _trend(changes[~emptied].to_numpy()[:, None])
    if rises < _CONVINCING or slips > 1 / _SLIPS:
        return gauges
    notes.append("Observed rain was a running total, and is now what each step added.")
    # What fell in a step when the count dropped unannounced cannot be known.
    return gauges.assign(obs=changes.clip(lower=0).mask(falls).mask(emptied, totals).round(10))
