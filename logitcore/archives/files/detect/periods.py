"""Which hours a stamp's rain fell in, as far as the files say."""

import re
from dataclasses import dataclass

from logitcore.archives.files.apply.records import Records, gauge_step, is_rain
from logitcore.archives.files.apply.times import DAY
from logitcore.archives.files.detect.table import Table
from logitcore.archives.files.plan.plan import Plan

_IN_NAME = re.compile(
    r"(?<![\d.])(1|3|6|12|24) ?_?(?:h|hrs?|hours?|hourly)(?![a-z])"
    r"|^(?:tp|rrr?|a?pcp|prcp|precip|rain)0?(3|6|12|24)(?:$|[_.][a-z])"
)
_WORDS = {0.0: "starts", 0.5: "is centred", 1.0: "ends"}


@dataclass(frozen=True)
class Period:
    """The hours that a value of rain covers, and where they lie about its stamp."""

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


def forecast_tables(tables: list[Table], plan: Plan) -> list[Table]:
    """The files that hold forecasts."""
    return [table for table in tables if not plan.files[table.number].is_gauge]


def gauge_period(tables: list[Table], plan: Plan) -> Period:
    """What the files of observations alone say."""
    return stated_period([t for t in tables if plan.files[t.number].is_gauge], plan, True)


def observed_hours(tables: list[Table], records: Records, plan: Plan) -> float | None:
    """The hours of rain in one of the gauges' values, up to a day. None without rain gauges."""
    if records.gauges is None or plan.observed != "prcp":
        return None
    return max(gauge_step(records.gauges), min(gauge_period(tables, plan).hours or 0, DAY))


def stated_period(tables: list[Table], plan: Plan, observed: bool) -> Period:
    """Of these files' observed, or else forecast, rain. Where they differ, nothing is known."""
    found = []
    for table in tables:
        roles = plan.files[table.number].columns
        ours = {n: {"value": plan.observed, "input": n}.get(r, r) for n, r in roles.items()}
        if columns := [n for n in roles if (roles[n] == "obs" if observed else is_rain(ours[n]))]:
            found.append(_said(table, columns, observed))
    if len({(period.hours, period.before) for period in found}) != 1:
        return Period()
    return max(found, key=lambda period: period.sure)


def _said(table: Table, columns: list[str], observed: bool) -> Period:
    attributes = table.sheet.attributes.get(columns[0], {})
    if bounds := attributes.get("hours around the stamp"):
        low, high = map(float, bounds.split())
        return Period(high - low, min(max(low / (low - high), 0), 1), "its time has bounds", True)
    # rain_6h is a period, but among rain_1h, rain_2h… the numbers may be anything.
    matches = (_IN_NAME.search(name.lower()) for name in columns)
    named = {match and (match[1] or match[2]) for match in matches}
    length = named.pop() if len(named) == 1 else None
    hours = float(length) if length else None
    stepped = bool(table.having("issue")) and not observed
    if attributes.get("GRIB_stepType") == "accum":
        # Daily means of reanalyses keep this attribute, though they are stamped with their day.
        return Period(hours, 1, "GRIB stamps the end of an accumulation", stepped)
    if stepped:
        return Period(hours, 1, "it is dated by issue and step")
    return Period(hours, None, "its name gives the length") if hours else Period()
