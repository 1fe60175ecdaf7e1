"""Which hours a stamp's rain fell in, and so which observation belongs to a forecast."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.meaning.duplicates import KEYS

DAY = 24.0
HOUR = np.timedelta64(3600, "s")
_ENOUGH = 30  # Days on which two ways of joining can be compared.
_IN_NAME = re.compile(
    r"(?<![\d.])(1|3|6|12|24) ?_?(?:h|hrs?|hours?|hourly)(?![a-z])"
    r"|^(?:tp|rrr?|a?pcp|prcp|precip|rain)0?(3|6|12|24)(?:$|[_.][a-z])"
)
_WORDS = {0.0: "starts", 0.5: "is centred", 1.0: "ends"}


@dataclass(frozen=True)
class Period:
    hours: float | None = None
    """None if the file does not say."""
    before: float | None = None
    """The share of the period that lies before its stamp: 1 if the stamp is its end."""
    evidence: str = "the file gives no period"
    sure: bool = False

    def __str__(self) -> str:
        length = f"{self.hours:g} h" if self.hours else "period"
        if self.before is None:
            return f"the {length if self.hours not in (None, DAY) else 'day'} of its stamp"
        return f"the {length} that {_WORDS[round(2 * self.before) / 2]} at its stamp"


def is_rain(name: str) -> bool:
    return name == "prcp" or name.startswith("prcp_")


def rain_of(sheet: Sheet, observed: bool) -> list[str]:
    """The source columns of observed, or else of forecast, rain."""
    return [old for old, new in sheet.ours.items() if (new == "obs" if observed else is_rain(new))]


def period_of(sheets: list[Sheet], observed: bool) -> Period:
    """What the files say of their rain. Where they differ, nothing is known."""
    found = [
        _said(sheet, names, observed) for sheet in sheets if (names := rain_of(sheet, observed))
    ]
    if len({(period.hours, period.before) for period in found}) != 1:
        return Period()
    return max(found, key=lambda period: period.sure)


def _said(sheet: Sheet, columns: list[str], observed: bool) -> Period:
    attributes = sheet.attributes.get(columns[0], {})
    if bounds := attributes.get("hours around the stamp"):
        low, high = map(float, bounds.split())
        return Period(high - low, min(max(low / (low - high), 0), 1), "its time has bounds", True)
    # rain_6h is a period, but among rain_1h, rain_2h… the numbers may be anything.
    named = {
        match and (match[1] or match[2]) for match in map(_IN_NAME.search, map(str.lower, columns))
    }
    length = named.pop() if len(named) == 1 else None
    hours = float(length) if length else None
    stepped = bool(sheet.having("issue")) and not observed
    if attributes.get("GRIB_stepType") == "accum":
        # Daily means of reanalyses keep this attribute, though they are stamped with their day.
        return Period(hours, 1, "GRIB stamps the end of an accumulation", stepped)
    if stepped:
        return Period(hours, 1, "it is dated by issue and step")
    return Period(hours, None, "its name gives the length") if hours else Period()


def record(sheets: list[Sheet], observed: bool, period: Period) -> None:
    for sheet in sheets:
        for name in rain_of(sheet, observed):
            sure = period.sure or "logitcore" in sheet.facts
            sheet.decide(name, "period", str(period), period.evidence, sure)


def clock(dates: pd.Series) -> float:
    """The commonest time of day, in hours."""
    return float(((dates - dates.dt.normalize()) / HOUR).mode().iloc[0])


def days_apart(
    table: pd.DataFrame, gauges: pd.DataFrame, forecast: Period, measured: Period
) -> tuple[int, str]:
    """How many days later daily observations must be to cover the forecasts' hours, and why.

    Conventions are often broken, so the rain itself has a say: it can overrule what a file
    states, and must confirm what a file only suggests.
    """
    ours, theirs = clock(table["date"]), clock(gauges["date"])
    if forecast.before is None and measured.before is None and (ours == theirs or not theirs):
        return 0, ""
    # A bare date names its day, and a gauge is read in the morning. A time after noon is more
    # often the midnight of a place east of Greenwich, shown in UTC.
    before = float(ours > 0) if forecast.before is None else forecast.before
    usual = float(0 < theirs <= 12 or 0 < theirs == ours)
    gap = (theirs - ours) / DAY + before - (usual if measured.before is None else measured.before)
    days = int(np.sign(gap)) if abs(gap) > 0.5 else 0
    if not days:
        return 0, ""
    better = gain(table, gauges, gauges.assign(date=gauges["date"] + np.timedelta64(days, "D")))
    stated = forecast.sure or measured.sure
    if better < (-2 if stated else 2):
        return 0, ""
    cause = f"forecast rain is of {forecast}" if forecast.before is not None else ""
    cause = f"observed rain is of {measured}" if measured.before and not forecast.before else cause
    cause = cause or f"their time of day, {theirs:02.0f}:00, belongs to another day"
    return days, f"since {cause}{', and they then fit far better' * (better >= 2)}."


def gain(table: pd.DataFrame, still: pd.DataFrame, moved: pd.DataFrame) -> float:
    """How much better the `moved` observations rank with the first lead, in standard errors."""
    rain = [name for name in table.columns if is_rain(name)][:20]
    first = table[table["lead_h"] == table["lead_h"].min()]
    pairs = first[KEYS[:2]].assign(date=first["date"].dt.normalize(), rain=first[rain].mean(axis=1))
    for name, gauges in (("still", still), ("moved", moved)):
        seen = gauges.assign(date=gauges["date"].dt.normalize()).drop_duplicates(KEYS[:2])
        seen = seen.rename(columns={"obs": name})
        pairs = pairs.merge(seen, on=KEYS[:2])
    ranks = pairs[["rain", "still", "moved"]].dropna().rank()
    if len(ranks) < _ENOUGH or (ranks.nunique() < 2).any():
        return 0
    before, after = np.corrcoef(ranks.to_numpy().T)[0, 1:]
    return float((after - before) * np.sqrt(len(ranks) / 1.5))
