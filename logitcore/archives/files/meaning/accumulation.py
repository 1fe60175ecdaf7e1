"""Rain that is accumulated from the start of the forecast."""

import numpy as np
import pandas as pd

from logitcore.archives.files.mapping import RUN, Ambiguous

_PACKING = 0.05  # mm by which GRIB's packing can make a running total fall.
_CONVINCING = 30  # Runs that rise and never fall. Chance alone would hardly give so many.


def per_period(
    table: pd.DataFrame, said: bool | None, suspect: bool, daily: bool, notes: list[str]
) -> pd.DataFrame:
    """Running totals become amounts since the step before or, if `daily`, over 24 hours."""
    rain = [c for c in table.columns if (match := RUN.fullmatch(c)) and match["variable"] == "prcp"]
    if said is False or not rain:
        return table
    lead = table["lead_h"].to_numpy()
    steps = np.union1d(lead, [0])
    before = steps[np.maximum(np.searchsorted(steps, lead) - 1, 0)]
    if said is None and len(steps) < 3:
        if suspect and lead.max() > 24:
            notes.append("With one lead time, tp is used as it is, even if it is a running total.")
        return table
    issue = table["date"] - pd.to_timedelta(lead, unit="h")
    cases = pd.MultiIndex.from_arrays([table["station"], issue, lead])
    totals = table[rain].to_numpy()

    def since(start: np.ndarray) -> np.ndarray:
        rows = cases.get_indexer(pd.MultiIndex.from_arrays([table["station"], issue, start]))
        earlier = totals[rows]
        earlier[rows < 0] = np.nan
        earlier[start == 0] = 0
        return totals - earlier

    amounts = since(before)
    if said is None:
        later = amounts[before > 0]
        rises, falls = ((sign * later > _PACKING).any(axis=1).sum() for sign in (1, -1))
        if falls > rises / 100 or not (suspect or rises >= _CONVINCING):
            if suspect:
                notes.append(f"tp falls with lead time in {falls:,} cases, so is no running total.")
            return table
        if rises < _CONVINCING:
            raise Ambiguous(
                f"The rain forecasts rise with lead time in {rises} cases and never fall, too few "
                "to tell whether they are totals from the start of the forecast. Say so with "
                "--accumulated or --not-accumulated.",
                "accumulated",
                {True: "Totals from the start of the forecast", False: "Amounts for each period"},
            )
    daily = daily and np.diff(steps).min(initial=24) < 24
    if daily:
        amounts = since(lead - 24)
    period = "over 24 hours, as the observations are daily" if daily else "since the lead before"
    notes.append(f"Rain was accumulated from the start of the forecast, and is now that {period}.")
    if negative := int((amounts < 0).sum()):
        notes.append(
            f"{negative:,} negative differences, down to {np.nanmin(amounts):g}, became 0."
        )
    if lost := int((np.isnan(amounts) & ~np.isnan(totals)).any(axis=1)[lead > 0].sum()):
        notes.append(f"{lost:,} rows lack the earlier total, so rain is missing in them.")
    table = table.copy()
    table[rain] = np.maximum(amounts, 0).round(10)
    if (lead == 0).any() and (lead > 0).any():
        notes.append(f"Left out {(lead == 0).sum():,} rows at lead 0, when no rain has yet fallen.")
        table = table[lead > 0]
    return table
