"""Bringing rain, pressure and temperature to mm, hPa and °C."""

import re

import numpy as np
import pandas as pd

from logitcore.archives.columns import variable as described
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.mapping import RUN, UNITS, Ambiguous, Mapping
from logitcore.archives.files.meaning import names
from logitcore.archives.files.meaning.numbers import Floats
from logitcore.errors import InputError

_SPELLINGS = {
    "mm": "mm kgm2 kg/m2 millimetres millimeters mm/day mm/d mm/24h l/m2",
    "m": "m metres meters metre meter mofwaterequivalent",
    "cm": "cm",
    "0.1mm": "01mm",
    "in": "in inch inches",
    "hPa": "hpa mb mbar millibar millibars",
    "Pa": "pa pascal",
    "kPa": "kpa",
    "°C": "c oc degc celsius degreec degreesc degreecelsius degreescelsius",
    "K": "k kelvin degk",
    "°F": "f of degf fahrenheit",
}
_UNIT = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
# Each is (value - zero) * size.
_SCALES = {
    "m": (0, 1000),
    "cm": (0, 10),
    "0.1mm": (0, 0.1),
    "in": (0, 25.4),
    "Pa": (0, 0.01),
    "kPa": (0, 10),
    "K": (273.15, 1),
    "°F": (32, 5 / 9),
}


def spelled(text: str) -> str | None:
    """Our spelling of a unit, which may come in LaTeX or as CF writes it."""
    return _UNIT.get(re.sub(r"\\circ|[^a-z0-9/]", "", text.lower().replace("²", "2")))


def check_units(mapping: Mapping) -> None:
    for key, unit in mapping.units.items():
        offered = {**UNITS, "obs": sum(UNITS.values(), ()), "lead": ("h", "d")}
        if key not in offered:
            raise InputError(f"No unit can be set for {key!r}. Choose from {', '.join(offered)}.")
        if unit and key != "lead" and spelled(unit) not in offered[key]:
            raise InputError(f"{key} cannot be in {unit!r}. Choose from {', '.join(offered[key])}.")


def evident(variable: str, columns: list[Floats], suspect: bool) -> str | None:
    """The unit that the size of the values shows. `suspect` rain is often in metres."""
    values = np.concatenate([column[np.isfinite(column)] for column in columns])
    if not len(values):
        return UNITS[variable][0]
    if variable == "prcp":
        # No forecast holds 2 m of rain, and no season of wet days stays below 0.3 mm.
        tiny = values.max() < 2 if suspect else values.max() < 0.3 and len(columns[0]) >= 30
        return None if tiny and values.max() > 0 else "mm"
    middle = np.median(values[:: len(values) // 10_000 + 1])
    if variable == "mslp":
        return "Pa" if middle > 20_000 else "kPa" if 85 < middle < 110 else "hPa"
    return "K" if middle > 150 else None if middle > 45 else "°C"


def unclear(file: str, key: str, variable: str, why: str) -> Ambiguous:
    what = "observations" if key == "obs" else f"{described(variable).label.lower()} forecasts"
    flags = " or ".join(f"--units {key}={unit}" for unit in UNITS[variable])
    return Ambiguous(
        f"The unit of the {what} in {file} is unclear: {why}. Give it with {flags}.",
        f"units.{key}",
        {unit: unit for unit in UNITS[variable]},
    )


def converted(values: Floats, unit: str) -> Floats:
    if unit not in _SCALES:
        return values
    zero, size = _SCALES[unit]
    # Rounding keeps 273.25 K at 0.1 °C, not just above it.
    return ((values - zero) * size).round(10)


def convert(
    sheet: Sheet, table: pd.DataFrame, origins: dict[str, str], mapping: Mapping, observed: str
) -> None:
    groups: dict[tuple[str, str], list[str]] = {}
    for column, origin in origins.items():
        match = RUN.fullmatch(column)
        key = "obs" if column == "obs" else match["variable"] if match else ""
        variable = observed if key == "obs" else key
        if variable in UNITS and sheet.roles[origin] not in ("input", "rival"):
            stated = sheet.units.get(origin) or names.split_unit(origin)[1]
            stated = stated or (sheet.facts.get("units", "") if variable == observed else "")
            groups.setdefault((key, stated), []).append(column)
    for (key, stated), columns in groups.items():
        variable = observed if key == "obs" else key
        values = [table[column].to_numpy() for column in columns]
        tp = any(names.plain(origins[column]).startswith("tp") for column in columns)
        if tp and key != "obs":
            sheet.facts["tp"] = "yes"
        unit = _unit(sheet, key, variable, stated, values, tp, mapping)
        if unit != UNITS[variable][0]:
            what = "Observations" if key == "obs" else f"{described(variable).label} forecasts"
            why = "" if stated or mapping.units else ", as their size shows,"
            sheet.note(f"{what} were in {unit}{why} and are now in {UNITS[variable][0]}.")
            for column, numbers in zip(columns, values, strict=True):
                table[column] = converted(numbers, unit)


def _unit(
    sheet: Sheet,
    key: str,
    variable: str,
    stated: str,
    values: list[Floats],
    suspect: bool,
    mapping: Mapping,
) -> str:
    if said := mapping.units.get(key) or stated:
        if (unit := spelled(said)) and unit in UNITS[variable]:
            return unit
        raise unclear(sheet.name, key, variable, f"it is given as {said[:30]!r}")
    if "logitcore" in sheet.facts:
        return UNITS[variable][0]
    of_forecasts = spelled(mapping.units.get(variable, ""))
    if key == "obs" and np.isin(values[0][np.isfinite(values[0])], (0, 1)).all():
        return UNITS[variable][0]
    unit = evident(variable, values, suspect or of_forecasts == "m")
    largest = max(np.nanmax(column, initial=-np.inf) for column in values)
    # The size of an observation cannot tell inches from mm, or °F from °C.
    if unit is None or (of_forecasts in ("in", "cm", "°F") and unit != "K"):
        why = f"none is given, and the largest value is {largest:g}"
        raise unclear(sheet.name, key, variable, why)
    return unit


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
