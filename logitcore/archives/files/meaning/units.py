"""Bringing rain, pressure and temperature to mm, hPa and °C."""

import numpy as np
import pandas as pd

from logitcore.archives.columns import variable as described
from logitcore.archives.files import names
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.mapping import RUN, UNITS, Ambiguous, Mapping
from logitcore.archives.files.meaning import packing, periods
from logitcore.archives.files.meaning.legends import Legend, Statement
from logitcore.archives.files.meaning.numbers import Floats
from logitcore.archives.files.measures import Unit, parsed, spelled
from logitcore.errors import InputError
from logitcore.words import listed

_NINES = (99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 99999, 99999.9, 999999, 32767)
_ASSUMED = "none is stated"


def check_units(mapping: Mapping) -> None:
    for key, text in mapping.units.items():
        offered = {**UNITS, "obs": sum(UNITS.values(), ()), "lead": ("h", "d")}
        if key not in offered:
            raise InputError(f"No unit can be set for {key!r}. Choose from {', '.join(offered)}.")
        unit = parsed(text)
        if text and key != "lead" and not (unit and key in ("obs", unit.variable)):
            raise InputError(f"{key} cannot be in {text!r}. Choose from {', '.join(offered[key])}.")


def evident(variable: str, columns: list[Floats], suspect: bool) -> str | None:
    """The unit that the size of the values shows. `suspect` rain is often in metres."""
    if variable == "prcp" and any(2 <= np.nanmax(column, initial=0) < np.inf for column in columns):
        return "mm"
    values = np.concatenate([column[np.isfinite(column)] for column in columns])
    if not len(values):
        return UNITS[variable][0]
    if variable == "prcp":
        # No forecast holds 2 m of rain, and no season of wet days stays below 0.3 mm.
        tiny = values.max() < 2 if suspect else values.max() < 0.3 and len(columns[0]) >= 30
        return None if tiny and values.max() > 0 else "mm"
    sample = values[:: len(values) // 10_000 + 1]
    middle = np.median(sample)
    if variable == "mslp":
        sizes = {
            "Pa": (20_000, np.inf),
            "0.1hPa": (8500, 11_000),
            "kPa": (85, 110),
            "inHg": (26, 33),
        }
        return next((unit for unit, (low, high) in sizes.items() if low < middle < high), "hPa")
    # Tenths of a degree reach the size of kelvins, but not on every day.
    return "K" if np.quantile(sample, 0.05) > 150 else None if middle > 45 else "°C"


def _what(key: str) -> str:
    return "observations" if key == "obs" else f"{described(key).label.lower()} forecasts"


def _unclear(sheet: Sheet, key: str, why: str, choices: dict[str, str]) -> Ambiguous:
    flags = " or ".join(f"--units {key}={unit}" for unit in choices)
    return Ambiguous(
        f"The unit of the {_what(key)} in {sheet.name} is unclear: {why}. Give it with {flags}.",
        f"units.{key}",
        choices,
    )


def _offered(variable: str) -> dict[str, str]:
    return {unit: unit for unit in UNITS[variable]}


def decode(sheet: Sheet, numbers: dict[str, Floats], observed: str) -> None:
    """Replace the codes for a trace and for a missing value."""
    if "logitcore" in sheet.facts:
        return
    legend = Legend(sheet)
    for column, values in numbers.items():
        role = sheet.roles[column]
        variable = observed if role in ("obs", "value") else role.partition("_")[0]
        values = legend.decoded(column, values, variable == "prcp")
        numbers[column] = (
            _without_nines(sheet, values) if role == "obs" and variable in UNITS else values
        )


def _without_nines(sheet: Sheet, values: Floats) -> Floats:
    """A row of nines far beyond every other value is a code, though the file does not say so."""
    size = np.abs(values)
    nines = np.isin(size, _NINES) | (values == -99)
    coded = nines & (size > 2 * np.nanmax(size[~nines], initial=0))
    # One storm can bring 99.9 mm.
    if nines.all() or not coded.any() or values[coded].tolist() in ([99.9], [999]):
        return values
    sheet.note(f"{coded.sum():,} codes such as {values[coded][0]:g} were taken as missing.")
    return np.where(coded, np.nan, values)


def convert(
    sheet: Sheet, table: pd.DataFrame, origins: dict[str, str], mapping: Mapping, observed: str
) -> None:
    legend, ours = Legend(sheet), "logitcore" in sheet.facts
    groups: dict[tuple[str, Statement | None], list[str]] = {}
    for column, origin in origins.items():
        match = RUN.fullmatch(column)
        key = "obs" if column == "obs" else match["variable"] if match else ""
        variable = observed if key == "obs" else key
        if variable in UNITS and sheet.roles[origin] not in ("input", "rival"):
            if said := mapping.units.get(key):
                stated: Statement | None = Statement(parsed(said), said, "you said so")
            else:
                stated = legend.unit(origin, variable, observed, key == "obs")
            groups.setdefault((key, stated), []).append(column)
        elif key == "obs" and not ours:
            step = packing.packing_step(sheet.attributes.get(origin, {}))
            table[column] = packing.on_grid(table[column].to_numpy(), step, sampled=False)
    assumed = []
    for (key, stated), columns in groups.items():
        variable = observed if key == "obs" else key
        values = [table[column].to_numpy() for column in columns]
        sources = [origins[column] for column in columns]
        tp = any(names.plain(source).startswith("tp") for source in sources)
        if tp and key != "obs":
            sheet.facts["tp"] = "yes"
        if key == "obs" and _is_event(values[0], stated, mapping):
            continue
        levels = [table[c].to_numpy() for c in columns if not c.endswith(("_spread", "_var"))]
        stated = stated or _unstated(sheet, key, variable, levels or values, tp, mapping)
        unit = _checked(sheet, key, variable, stated, values[0], mapping)
        hours = _period(sheet, table, key, unit) if unit.per else 0
        for column, source, numbers in zip(columns, sources, values, strict=True):
            sheet.decide(source, "unit", str(unit), stated.evidence, stated.sure)
            if ours and unit == Unit(UNITS[variable][0]):
                continue
            step = packing.packing_step(sheet.attributes.get(source, {}))
            if column.endswith(("_spread", "_var")):  # A difference has no zero point.
                size = unit.scale * unit.size * (hours / unit.per if unit.per else 1)
                table[column] = numbers * size ** (2 if column.endswith("_var") else 1)
                continue
            new = _converted(numbers, unit, hours, step, key == "obs")
            if new is not numbers:
                table[column] = new
                if key == "obs" and str(unit) == UNITS[variable][0]:
                    sheet.note(
                        "Float noise, as in 0.0999999999999996, was rounded off the observations."
                    )
        if str(unit) != UNITS[variable][0]:
            why = "" if stated.sure else f" ({stated.evidence})"
            span = f" over {listed(f'{h:g}' for h in np.unique(hours))} h" if unit.per else ""
            what, now = _what(key).capitalize(), UNITS[variable][0] + span
            sheet.note(f"{what} were in {unit.words}{why} and are now in {now}.")
        elif stated.evidence == _ASSUMED:
            assumed.append(f"{unit} for the {_what(key)}")
    if assumed:
        sheet.note(f"No unit is stated. Assumed {listed(assumed)}; --units sets another.")


def _is_event(obs: Floats, stated: Statement | None, mapping: Mapping) -> bool:
    """Whether the outcome is 0 or 1. The 0.1 mm in its name is then a threshold."""
    unitless = not stated or not stated.sure or (stated.unit and stated.unit.scale != 1)
    binary = np.isin(obs[np.isfinite(obs)], (0, 1)).all()
    return bool(unitless and binary and not mapping.units.get("obs"))


def _unstated(
    sheet: Sheet, key: str, variable: str, values: list[Floats], suspect: bool, mapping: Mapping
) -> Statement:
    usual = UNITS[variable][0]
    if "logitcore" in sheet.facts:
        return Statement(Unit(usual), usual, "logitcore wrote the file")
    of_forecasts = spelled(mapping.units.get(variable, ""))
    unit = evident(variable, values, suspect or of_forecasts == "m")
    # The size of an observation cannot tell inches from mm, or °F from °C.
    if unit is None or (of_forecasts in ("in", "cm", "°F") and unit != "K"):
        largest = max(np.nanmax(column, initial=-np.inf) for column in values)
        why = f"none is given, and the largest value is {largest:g}"
        raise _unclear(sheet, key, why, _offered(variable))
    return Statement(
        parsed(unit), unit, _ASSUMED if unit == usual else "their size shows it", False
    )


def _checked(
    sheet: Sheet, key: str, variable: str, stated: Statement, values: Floats, mapping: Mapping
) -> Unit:
    unit = stated.unit
    if not unit or unit.variable != variable:
        raise _unclear(sheet, key, f"it is given as {stated.text[:30]!r}", _offered(variable))
    if unit.scale != 1 and key == "obs" and not mapping.units.get(key) and not unit.per:
        # Tenths are counted in whole numbers. Beside 2.4, "0.1 mm" may be the precision.
        broken = values[np.abs(values - values.round()) > 0.005]
        if len(broken) and np.allclose(broken / unit.scale, (broken / unit.scale).round()):
            why = f"{stated.evidence}, but {broken[0]:g} is no whole number of them"
            raise _unclear(sheet, key, why, {text: text for text in (unit.base, str(unit))})
    return unit


def _converted(values: Floats, unit: Unit, hours: Floats | float, step: float, obs: bool) -> Floats:
    """The same array if nothing had to change."""
    new = packing.on_grid(values, step, sampled=not obs)
    size = unit.size * (hours / unit.per if unit.per else 1)
    step = step * unit.scale * float(np.max(size)) if new is values else 0
    if unit.zero or unit.scale != 1 or np.any(size != 1):
        # Rounding keeps 273.25 K at 0.1 °C, not just above it.
        new = ((new * unit.scale - unit.zero) * size).round(10)
        new = packing.on_grid(new, step, sampled=not obs)
    if obs:
        new = packing.near_tenths(new, step)
    if unit.variable == "prcp":
        new = packing.dry_at_zero(new, step)
    return values if new is values or np.array_equal(new, values, equal_nan=True) else new


def _period(sheet: Sheet, table: pd.DataFrame, key: str, unit: Unit) -> Floats | float:
    """The hours that each value of a rate covers."""
    if stated := unit.period or periods.period_of([sheet], key == "obs").hours:
        return stated
    lead = table["lead_h"].to_numpy() if "lead_h" in table else np.zeros(0)
    leads = np.unique(lead)
    if len(leads) > 1:
        steps = np.diff(leads, prepend=2 * leads[0] - leads[1])
        steps[0] = min(steps[0], leads[0] or np.inf)
        if steps.max() <= 24:
            return steps[np.searchsorted(leads, lead)]
    elif "date" in table:
        times = table.filter(["station", "date"]).drop_duplicates().sort_values("date")
        dates = times.groupby("station")["date"] if "station" in times else times["date"]
        gaps = pd.to_timedelta(dates.diff()).dropna() / periods.HOUR
        step = float(gaps.mode().iloc[0]) if len(gaps) else np.inf
        # The dates of one lead say how often forecasts are issued, which need not be their period.
        if step <= 24 and (not leads.any() or leads[0] >= step == 24):
            return step
    if unit.per == 24:
        return 24
    why = f"{unit} is a rate, and the times do not show the period that a value covers"
    raise _unclear(
        sheet, key, why, {f"{unit}@{h}h": f"{unit} over {h} h" for h in (1, 3, 6, 12, 24)}
    )


def cleaned(obs: Floats, observed: str, sheet: Sheet) -> Floats:
    rounded = obs.round(9)
    noisy = (rounded != obs) & (np.abs(rounded - obs) < 1e-12) & (observed in UNITS)
    if noisy.any():
        sheet.note("Float noise, as in 0.0999999999999996, was rounded off the observations.")
        obs = np.where(noisy, rounded, obs)
    if observed == "prcp" and (negative := obs < -0.05).any():
        sheet.note(f"{negative.sum():,} negative observations of rain were taken as missing.")
        obs = np.where(negative, np.nan, obs)
    return obs
