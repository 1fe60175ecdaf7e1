"""The units of rain, pressure and temperature: as said, as fitted, or as their size shows."""

import numpy as np
import pandas as pd

from logitcore.archives.files import names, thresholds
from logitcore.archives.files.apply.numbers import Floats
from logitcore.archives.files.apply.records import Part, gaps, usual
from logitcore.archives.files.apply.times import DAY
from logitcore.archives.files.apply.units import Measure, lead_steps, measures, outside
from logitcore.archives.files.detect.given import AS_FITTED, YOURS
from logitcore.archives.files.detect.legends import Statement
from logitcore.archives.files.detect.periods import stated_period
from logitcore.archives.files.detect.table import Proposals, Table
from logitcore.archives.files.measures import Unit, parsed, spelled
from logitcore.archives.files.plan.plan import SPREADS, UNITS, Plan
from logitcore.archives.files.plan.proposals import Strength, remark
from logitcore.archives.findings import Doubt, Note, Question, Remedy
from logitcore.words import listed


def units(table: Table, part: Part, plan: Plan) -> Proposals:
    """Columns of one variable, of which the file says the same, get one unit."""
    groups: dict[tuple[str, Statement | None], list[Measure]] = {}
    for measure in measures(part, plan.files[table.number], plan.observed):
        groups.setdefault((measure.key, _statement(table, part, measure, plan)), []).append(measure)
    assumed: dict[str, list[Measure]] = {}
    for (_, stated), group in groups.items():
        first, values = group[0], part.values[group[0].column]
        if first.key == "obs" and _is_event(values, stated):
            continue
        levels = [part.values[m.column] for m in group if not m.column.endswith(SPREADS)]
        levels = levels or [values]
        if not (stated and stated.strength > Strength.MODEL):
            stated = _as_fitted(table, first, levels) or stated
        if stated:
            says = _check(table, first, stated, values)
        else:
            is_tp = any(names.plain(part.sources[m.column]).startswith("tp") for m in group)
            stated, says = _by_size(table, first, levels, is_tp)
        if stated.strength == Strength.DEFAULT and not says:
            assumed[f"{stated.text} for the {first.what}"] = group
            continue
        unit, why = str(stated.unit or ""), stated.evidence
        for entry in dict.fromkeys(measure.entry for measure in group):
            yield table.unit(entry, unit, stated.strength, why, sure=stated.sure, says=says)
            if stated.unit and stated.unit.period:
                yield table.propose("rate_hours", stated.unit.period, stated.strength, column=entry)
    note = Note(f"No unit is stated. Assumed {listed(assumed)}.", Remedy("units"))
    for measure in (measure for group in assumed.values() for measure in group):
        unit, why = UNITS[measure.variable][0], "none is stated"
        yield table.unit(measure.entry, unit, Strength.DEFAULT, why, sure=False, says=note)


def _statement(table: Table, part: Part, measure: Measure, plan: Plan) -> Statement | None:
    if said := table.mapping.units.get(measure.key):
        return Statement(parsed(said), said, YOURS, Strength.USER)
    source, ours = part.sources[measure.column], UNITS[measure.variable][0]
    if suffix := table.cells[source].suffix:
        return Statement(parsed(suffix), suffix, f"its cells say {suffix}")
    role = "obs" if measure.key == "obs" else plan.files[table.number].columns[source]
    stated = table.legend.unit(source, role, measure.variable, plan.observed)
    if not stated and table.sheet.own:
        return Statement(Unit(ours), ours, "logitcore wrote the file")
    return stated


def _is_event(obs: Floats, stated: Statement | None) -> bool:
    """Whether the outcome is 0 or 1. The 0.1 mm in its name is then a threshold."""
    scaled = stated and stated.strength < Strength.USER and stated.unit and stated.unit.scale != 1
    may_be = not stated or not stated.sure or scaled
    return bool(may_be and np.isin(obs[np.isfinite(obs)], (0, 1)).all())


def _as_fitted(table: Table, measure: Measure, columns: list[Floats]) -> Statement | None:
    """The unit of a saved model's forecasts, unless most new values are impossible in it."""
    text = table.fitted.units.get(measure.entry, "") if table.fitted else ""
    if not (unit := parsed(text)):
        return None
    values = np.concatenate([column[np.isfinite(column) & (column != 0)] for column in columns])
    if len(values) and outside(unit.converted(values), measure).mean() > 0.5:
        return None
    return Statement(unit, text, AS_FITTED, Strength.MODEL)


def _unclear(table: Table, measure: Measure, why: str, offered: tuple[str, ...] = ()) -> Question:
    finding = f"The unit of the {measure.what} in {table.sheet.name} is unclear: {why}."
    offered = offered or UNITS[measure.variable]
    return Question(finding, *(Remedy(f"units.{measure.key}", unit, unit) for unit in offered))


def _check(
    table: Table, measure: Measure, stated: Statement, values: Floats
) -> str | Question | None:
    """What the user must hear or answer before a stated unit is used."""
    unit = stated.unit
    if not unit or unit.variable != measure.variable:
        return _unclear(table, measure, f"it is given as {stated.text[:30]!r}")
    counted = unit.scale != 1 and measure.key == "obs" and not unit.per
    if counted and stated.strength < Strength.USER:
        # Tenths are counted in whole numbers. Beside 2.4, "0.1 mm" may be the precision.
        broken = values[np.abs(values - values.round()) > thresholds.PACKED_DRY]
        if len(broken) and np.allclose(broken / unit.scale, (broken / unit.scale).round()):
            why = f"{stated.evidence}, but {broken[0]:g} is no whole number of them"
            return _unclear(table, measure, why, (unit.base, str(unit)))
    is_ours = str(unit) == UNITS[measure.variable][0]
    if is_ours or (stated.sure and stated.strength != Strength.MODEL):
        return None
    finding = f"The {measure.what} are taken to be in {unit.words}, since {stated.evidence}."
    return Note(finding, Remedy(f"units.{measure.key}"))


def _by_size(
    table: Table, measure: Measure, columns: list[Floats], is_tp: bool
) -> tuple[Statement, str | Question | None]:
    variable, ours = measure.variable, UNITS[measure.variable][0]
    of_forecasts = spelled(table.mapping.units.get(variable, ""))
    text = _evident(variable, columns, is_tp or of_forecasts == "m")
    likely = text or ours
    stated = Statement(parsed(likely), likely, "their size shows it", Strength.VALUES, False)
    # The size of an observation cannot tell inches from mm, or °F from °C.
    if text is None or (of_forecasts in ("in", "cm", "°F") and text != "K"):
        largest = max(np.nanmax(column, initial=-np.inf) for column in columns)
        why = f"none is given, and the largest value is {largest:g}"
        return stated, _unclear(table, measure, why)
    if text != ours:
        return stated, _check(table, measure, stated, columns[0])
    return Statement(stated.unit, ours, "none is stated", Strength.DEFAULT, False), None


def _evident(variable: str, columns: list[Floats], suspect: bool) -> str | None:
    """The unit that the size of the values shows. `suspect` rain is often in metres."""
    largest = max(np.nanmax(column, initial=-np.inf) for column in columns)
    if variable == "prcp" or largest == -np.inf:
        enough = len(columns[0]) >= thresholds.FEWEST_CASES
        tiny = thresholds.MOST_METRES if suspect else thresholds.LEAST_WETTEST * enough
        return None if 0 < largest < tiny else UNITS[variable][0]
    values = np.concatenate([column[np.isfinite(column)] for column in columns])
    sample = values[:: len(values) // thresholds.SAMPLE_ROWS + 1]
    middle = np.median(sample)
    if variable == "mslp":
        ranges = thresholds.PRESSURES.items()
        return next((unit for unit, (low, high) in ranges if low < middle < high), "hPa")
    if np.quantile(sample, 0.05) > thresholds.KELVINS:
        return "K"
    return None if middle > thresholds.WARMEST_MEDIAN else "°C"


def rates_and_limits(table: Table, part: Part, plan: Plan) -> Proposals:
    """The period of each rate, and the columns to which their variable's limits do not apply."""
    how, fitted = plan.files[table.number], table.fitted
    periods: dict[tuple[str, Unit], float | Question | None] = {}
    for measure in measures(part, how, plan.observed):
        entry, values = measure.entry, part.values[measure.column]
        if not (unit := parsed(how.units.get(entry, ""))):
            continue
        if fitted and entry in fitted.units:
            for field in ("rate_hours", "unbounded"):
                if value := getattr(fitted, field).get(entry):
                    yield table.propose(field, value, Strength.MODEL, AS_FITTED, column=entry)
        elif (wrong := outside(unit.converted(values), measure)).any():
            count, kinds = (len(np.unique(values[rows])) for rows in (wrong, np.isfinite(values)))
            most = max(thresholds.CODE_REPEATS, thresholds.OTHER_QUANTITY * kinds)
            if count == kinds or count > most:
                yield table.propose("unbounded", True, Strength.VALUES, column=entry)
        if unit.per:
            if (measure.key, unit) not in periods:
                periods[measure.key, unit] = _period(table, part, measure, unit, plan)
            if isinstance(found := periods[measure.key, unit], Question):
                yield table.propose("rate_hours", DAY, Strength.VALUES, column=entry, says=found)
            elif found:
                yield table.propose("rate_hours", found, Strength.VALUES, column=entry)


def _period(
    table: Table, part: Part, measure: Measure, unit: Unit, plan: Plan
) -> float | Question | None:
    """The hours that each value of a rate covers. None is the step since the lead before."""
    if stated := stated_period([table], plan, measure.key == "obs").hours:
        return stated
    own_leads = table.having("lead") or (table.having("issue") and table.having("date"))
    leads = np.unique(part.keys["lead_h"]) if own_leads else np.zeros(1)
    if len(leads) > 1 and lead_steps(part).max() <= DAY:
        return None
    if len(leads) == 1 and table.is_dated:
        times: pd.DataFrame = part.keys.drop_duplicates()
        step = usual(gaps(times["date"], [times["station"]]))
        # The dates of one lead say how often forecasts are issued, which need not be their period.
        if step <= DAY and (not leads[0] or leads[0] >= step == DAY):
            return step
    if unit.per == DAY:
        return DAY
    why = f"{unit} is a rate, and the times do not show the period that a value covers"
    return _unclear(table, measure, why, tuple(f"{unit}@{hours}h" for hours in (1, 3, 6, 12, 24)))


def unlike_the_model(table: Table, part: Part, plan: Plan) -> Proposals:
    """A model's forecasts were converted, and new ones under other names state no unit."""
    fitted = table.mapping.model_plan
    if not fitted or table.fitted or {"date", "lead_h"} <= table.roles.keys():
        return
    texts = (text for file in fitted.files if not file.is_gauge for text in file.units.values())
    theirs = {unit.variable: unit for unit in map(parsed, texts) if unit}
    for measure in measures(part, plan.files[table.number], plan.observed):
        unit, ours = theirs.get(measure.key), UNITS[measure.variable][0]
        winner = table.winner(measure.entry, "units")
        if unit and str(unit) != ours and winner and winner.strength == Strength.DEFAULT:
            finding = f"The model's {measure.what} were in {unit.words}, but these state no unit"
            convert = Remedy(f"units.{measure.key}", str(unit), f"They are in {unit.words}")
            keep = Remedy(f"units.{measure.key}", ours, f"Keep {ours}")
            yield remark(Doubt(f"{finding} and were read as {ours}.", remedies=(convert, keep)))
