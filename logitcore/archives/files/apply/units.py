"""Bringing rain, pressure and temperature to mm, hPa and °C, and voiding what is impossible."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from logitcore.archives.columns import VARIABLES
from logitcore.archives.files import thresholds
from logitcore.archives.files.apply import packing
from logitcore.archives.files.apply.log import READING, Log
from logitcore.archives.files.apply.numbers import Floats
from logitcore.archives.files.apply.records import Part
from logitcore.archives.files.apply.shaping import IF_NOT_MISSING
from logitcore.archives.files.measures import Unit, parsed
from logitcore.archives.files.plan.plan import RUN, SPREADS, UNITS, FilePlan
from logitcore.errors import InputError
from logitcore.words import listed


class Measure(NamedTuple):
    """A column of the Archive that holds one of our variables."""

    column: str
    variable: str
    key: str
    """In `Mapping.units`: the variable, or "obs"."""
    entry: str
    """In `FilePlan.units`."""

    @property
    def what(self) -> str:
        """For a sentence."""
        label = VARIABLES[self.variable].label.lower()
        return "observations" if self.key == "obs" else f"{label} forecasts"


def measures(part: Part, how: FilePlan, observed: str) -> Iterator[Measure]:
    """The columns of a part that have a unit."""
    by_variable = how.having("variable")
    for column, source in part.sources.items():
        if how.columns[source] not in ("input", "rival"):
            forecast = run["variable"] if (run := RUN.fullmatch(column)) else ""
            key, variable = ("obs", observed) if column == "obs" else (forecast, forecast)
            if variable in UNITS:
                entry = key if by_variable and how.columns[source] == "value" else source
                yield Measure(column, variable, key, entry)


def convert(part: Part, how: FilePlan, observed: str, log: Log) -> Part:
    """The part in our units, without the noise of packing and without impossible values."""
    values = dict(part.values)
    impossible: dict[str, dict[str, Floats]] = defaultdict(dict)
    if "obs" in values and observed not in UNITS and not part.sheet.own:
        values["obs"] = packing.on_grid(values["obs"], _step(part, "obs"), sampled=False)
    for measure in measures(part, how, observed):
        if not (text := how.units.get(measure.entry)):
            continue
        if not (unit := parsed(text)) or unit.variable != measure.variable:
            raise InputError(f"The plan's unit of the {measure.what} cannot be {text!r:.40}.")
        hours = how.rate_hours.get(measure.entry) or (lead_steps(part) if unit.per else 0)
        new = _converted(part, measure, unit, hours)
        if text != (usual := UNITS[measure.variable][0]):
            over = f" over {listed(f'{h:g}' for h in np.unique(hours))} h" if unit.per else ""
            were = f"{measure.what.capitalize()} were in {unit.words}"
            log.note(f"{were} and are now in {usual}{over}.", how.name)
        elif measure.key == "obs" and not np.array_equal(new, values["obs"], equal_nan=True):
            log.note("Float noise, as in 0.0999999, was rounded off the observations.", how.name)
        if (wrong := outside(new, measure, not how.unbounded.get(measure.entry))).any():
            impossible[measure.variable][part.sources[measure.column]] = new[wrong]
            if measure.key == "obs":
                reason = f"had an impossible value, such as {new[wrong][0]:g}"
                log.lose(READING, reason, part.keys[wrong])
            new = np.where(wrong, np.nan, new)
        values[measure.column] = new
    for variable, found in impossible.items():
        wrong, about = np.concatenate(list(found.values())), VARIABLES[variable]
        finding = (
            f"In {how.name}, {len(wrong):,} cells of {listed(found, 3)} are impossible for "
            f"{about.label.lower()}, such as {wrong[0]:g} {about.unit}. They count as missing."
        )
        log.warn(finding, IF_NOT_MISSING, "impossible")
    return replace(part, values=values)


def outside(values: Floats, measure: Measure, bounded: bool = True) -> np.ndarray:
    """Which values, in our units, are impossible. Observed rain is never negative."""
    low, high = thresholds.POSSIBLE[measure.variable]
    if not bounded or measure.column.endswith(SPREADS):
        low, high = -np.inf, np.inf
    if (measure.key, measure.variable) == ("obs", "prcp"):
        low = thresholds.LEAST_OBSERVED_RAIN
    return (values < low) | (values > high)


def lead_steps(part: Part) -> Floats:
    """For each row, the hours since the lead before. The first lead is like the second."""
    lead = part.keys["lead_h"].to_numpy()
    leads = np.unique(lead)
    steps = np.diff(leads, prepend=0).astype(float)
    if len(leads) > 1:
        steps[0] = min(steps[1], leads[0] or np.inf)
    return np.asarray(steps[np.searchsorted(leads, lead)])


def _step(part: Part, column: str) -> float:
    return packing.packing_step(part.sheet.attributes.get(part.sources[column], {}))


def _converted(part: Part, measure: Measure, unit: Unit, hours: Floats | float) -> Floats:
    values, is_obs = part.values[measure.column], measure.key == "obs"
    size = unit.size * (hours / unit.per if unit.per else 1)
    if measure.column.endswith(SPREADS):  # A difference has no zero point.
        return values * (unit.scale * size) ** (2 if measure.column.endswith("_var") else 1)
    if part.sheet.own and unit == Unit(UNITS[measure.variable][0]):
        return values
    step = _step(part, measure.column)
    new = packing.on_grid(values, step, sampled=not is_obs)
    step = step * unit.scale * float(np.max(size)) if new is values else 0
    if unit.zero or unit.scale != 1 or np.any(size != 1):
        # Rounding keeps 273.25 K at 0.1 °C, not just above it.
        new = ((new * unit.scale - unit.zero) * size).round(10)
        new = packing.on_grid(new, step, sampled=not is_obs)
    if is_obs:
        new = packing.near_tenths(new, step)
        new = np.where(np.abs(new.round(9) - new) < thresholds.FLOAT64, new.round(9), new)
    return packing.dry_at_zero(new, step) if measure.variable == "prcp" else new
