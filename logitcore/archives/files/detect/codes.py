"""Numbers that are no measurements: codes for a trace or a gap, and flagged values."""

import re

import numpy as np
import pandas as pd

from logitcore.archives.files import thresholds
from logitcore.archives.files.apply.numbers import Floats, usual_codes
from logitcore.archives.files.apply.parsing import Parsed
from logitcore.archives.files.apply.shaping import FLAGS
from logitcore.archives.files.detect.table import Proposals, Table
from logitcore.archives.files.plan.plan import UNITS, Plan
from logitcore.archives.files.plan.proposals import Strength
from logitcore.archives.findings import Doubt

_NINES = re.compile(r"-?9{2,}(\.9+)?|-9\.9|-?3\.?2\.?7\.?6\.?[78]|-?8{3,}|-7{3,}|65535")


def codes(table: Table, file: Parsed, plan: Plan) -> Proposals:
    """What the file declares, what a model's files had, and what the values give away."""
    if table.sheet.own:
        return
    roles, legend, fitted = plan.files[table.number].columns, table.legend, table.fitted
    days = file.keys["date"].to_numpy() if "date" in file.keys else np.arange(file.sheet.rows)
    vouched = {n for n in roles if roles[n] == "input"} - set(table.open_to(Strength.USER))
    for name, numbers in file.numbers.items():
        role = roles[name]
        variable = plan.observed if role in ("obs", "value") else role.partition("_")[0]
        traces = legend.traces(name) if variable == "prcp" else []
        missing = legend.missing(name, numbers)
        known = np.isfinite(numbers) & ~usual_codes(numbers)
        known &= ~np.isin(numbers, traces + missing) if traces or missing else True
        values, says = numbers[known], None
        if (role, variable) == ("obs", "prcp") and (dry := _code_for_dry(values)):
            finding = f"In {table.sheet.name}, {name!r} is often {dry:g} and never 0."
            finding += f" So {dry:g} was read as a dry day."
            says = Doubt(finding, "If it means a missing value, empty those cells.", kind="code")
            traces, known = [*traces, dry], known & (numbers != dry)
        far = [] if name in vouched else _far_off(numbers[known], days[known], variable)
        for field, found in [("traces", traces), ("missing", missing), ("codes", far)]:
            if found := [*found, *(getattr(fitted, field).get(name, ()) if fitted else ())]:
                value, told = tuple(dict.fromkeys(found)), says if field == "traces" else None
                yield table.propose(field, value, Strength.VALUES, column=name, says=told)
        for service, (column, _, _) in FLAGS.items():
            applies = {"ecad": legend.is_ecad, "bom": role == "obs"}.get(service, True)
            if applies and column.format(name) in roles:
                yield table.propose("flags", service, Strength.LAYOUT, column=name)


def _code_for_dry(rain: Floats) -> float | None:
    negative = rain[rain < thresholds.LEAST_OBSERVED_RAIN]
    if len(negative) < max(thresholds.CODE_REPEATS, thresholds.DRY_CODE_SHARE * len(rain)):
        return None
    one_small_code = np.ptp(negative) == 0 and negative[0] >= -1
    return float(negative[0]) if one_small_code and rain.all() else None


def _far_off(values: Floats, days: np.ndarray, variable: str) -> list[float]:
    """The codes among a column's values, from the outermost inwards."""
    found: list[float] = []
    while len(values) > 1 and len(found) < thresholds.MOST_CODES:
        ends = (float(end) for end in (values.min(), values.max()))
        code = next((end for end in ends if end and _is_code(end, values, days, variable)), None)
        if code is None:
            break
        found.append(code)
        values, days = values[values != code], days[values != code]
    return found


def _is_code(end: float, values: Floats, days: np.ndarray, variable: str) -> bool:
    at, nines = values == end, bool(_NINES.fullmatch(f"{end:.10g}"))
    if (not nines and np.count_nonzero(at) < thresholds.CODE_REPEATS) or not len(
        rest := values[~at]
    ):
        return False
    repeats = len(pd.unique(days[at]))
    if nines and variable in UNITS:  # Nines far beyond all else are a code even once...
        storm = repeats == 1 and end in (99, 99.9, 999)  # ...but one storm can bring 99.9 mm.
        others = rest[~np.isin(np.abs(rest), thresholds.NINES)]
        if not storm and len(others) and abs(end) > thresholds.NINES_APART * np.abs(others).max():
            return True
    if repeats < thresholds.CODE_REPEATS or at.mean() > thresholds.CODE_SHARE:
        return False
    if len(np.unique(rest)) < thresholds.CODE_OTHERS:
        return False
    low, high = rest.min(), rest.max()
    if end <= -1 and low >= 0 and (nines or variable == "prcp"):
        return True
    if variable not in UNITS and end > 0 and not nines:
        return False  # Prices and incomes have a repeated top value.
    likely = variable in ("t2m", "mslp") or (nines and (end < 0 or variable == "prcp"))
    far = thresholds.FAR_OFF_IF_LIKELY if likely else thresholds.FAR_OFF
    return bool(max(low - end, end - high) > far * (high - low))
