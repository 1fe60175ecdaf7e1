"""Which day's observation belongs to a forecast."""

import numpy as np
import pandas as pd

from logitcore.archives.files import thresholds
from logitcore.archives.files.apply.joining import cases
from logitcore.archives.files.apply.log import DAY_KEYS
from logitcore.archives.files.apply.records import Records, clock, is_daily, is_rain, moved
from logitcore.archives.files.apply.times import DAY, clocks
from logitcore.archives.files.detect.periods import Period
from logitcore.archives.files.detect.table import Proposals, Tables
from logitcore.archives.files.plan.plan import Plan
from logitcore.archives.files.plan.proposals import Proposal, Strength


def days(tables: Tables, records: Records, plan: Plan) -> Proposals:
    """How many days later daily observations must be to cover the forecasts' hours.

    Conventions are often broken, so the rain itself has a say: it can overrule what a file
    states, and must confirm what a file only suggests.
    """
    table, gauges = records.forecasts, records.gauges
    if gauges is None or plan.observed != "prcp":
        return
    forecast: Period = tables.shared("forecast_period")
    measured: Period = tables.shared("gauge_period")
    theirs = clock(gauges)
    if table is None:
        if measured.sure and measured.before is not None:
            shift = int((theirs + DAY * (0.5 - measured.before)) // DAY)
            yield Proposal("shift", shift, Strength.STATED, f"their rain is of {measured}")
        return
    ours, unsaid = clock(table), forecast.before is None and measured.before is None
    if not (is_daily(gauges) and is_daily(table)) or (unsaid and theirs in (0, ours)):
        return
    # A bare date names its day, and a gauge is read in the morning. A time after noon is more
    # often the midnight of a place east of Greenwich, shown in UTC.
    before = float(ours > 0) if forecast.before is None else forecast.before
    usual = float(0 < theirs <= DAY / 2 or 0 < theirs == ours)
    gap = (theirs - ours) / DAY + before - (usual if measured.before is None else measured.before)
    if abs(gap) <= 0.5:
        return
    shift, clearly = int(np.sign(gap)), thresholds.CLEARLY_BETTER
    better = gain(table, gauges, moved(gauges, DAY * shift))
    if better < (-clearly if forecast.sure or measured.sure else clearly):
        return
    why = f"forecast rain is of {forecast}" if forecast.before is not None else ""
    why = f"observed rain is of {measured}" if measured.before and not forecast.before else why
    why = why or f"their time of day, {theirs:02.0f}:00, belongs to another day"
    why += ", and they then fit far better" * (better >= clearly)
    yield Proposal("shift", shift, Strength.FILES, why, sure=False)


def gain(table: pd.DataFrame, still: pd.DataFrame, shifted: pd.DataFrame) -> float:
    """How much better the `shifted` observations rank with the first lead, in standard errors."""
    rain = [name for name in table.columns if is_rain(name)][: thresholds.RAIN_COLUMNS]
    first = table[table["lead_h"] == table["lead_h"].min()]
    pairs = first[DAY_KEYS].assign(date=first["date"].dt.normalize(), rain=first[rain].mean(axis=1))
    for name, gauges in (("still", still), ("shifted", shifted)):
        seen = gauges.assign(date=gauges["date"].dt.normalize()).drop_duplicates(DAY_KEYS)
        pairs = pairs.merge(seen.rename(columns={"obs": name}), on=DAY_KEYS)
    ranks = pairs[["rain", "still", "shifted"]].dropna().rank()
    if len(ranks) < thresholds.FEWEST_CASES or (ranks.nunique() < 2).any():
        return 0
    before, after = np.corrcoef(ranks.to_numpy().T)[0, 1:]
    return float((after - before) * np.sqrt(len(ranks) / thresholds.GAIN_VARIANCE))


def time_of_day(tables: Tables, records: Records, plan: Plan) -> Proposals:
    """Daily values whose times of day differ or wander are matched by calendar day."""
    table, gauges = records.forecasts, records.gauges
    if table is not None and gauges is not None and is_daily(gauges) and is_daily(table):
        unsteady = max(clocks(side["date"]).nunique() for side in (table, gauges)) > 1
        observed = cases(moved(gauges, DAY * plan.shift), False)
        if unsteady or not cases(table, False).isin(observed).any():
            yield Proposal("match_by_day", True, Strength.FILES)
