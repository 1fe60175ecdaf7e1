"""From a file's numbers to columns under our own names, with its codes and words replaced."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pandas as pd

from logitcore.archives.columns import AGAINST
from logitcore.archives.files.apply.duplicates import clash
from logitcore.archives.files.apply.log import KEYS, READING, Log
from logitcore.archives.files.apply.long_tables import widened
from logitcore.archives.files.apply.numbers import Floats, labels, usual_codes
from logitcore.archives.files.apply.parsing import Parsed
from logitcore.archives.files.apply.records import Part
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.plan.plan import FilePlan, Plan
from logitcore.words import listed

_DAYS_MEASURED = "Period over which rainfall was measured (days)"
# For each service: the column of flags, the flags that void a value, and what they mean.
FLAGS = {
    "ghcn": ("{}_ATTRIBUTES", r"[^,]*,[A-Z],", "failed GHCN's quality checks"),
    "ecad": ("Q_{}", r"9(\.0)?$", "are flagged as missing"),
    "meteostat": ("{}_source", ".*(dwd_mosmix|metno_forecast)", "were filled from forecasts"),
    "bom": (_DAYS_MEASURED, r"[2-9]|[1-9]\d", "are totals of several days"),
}
IF_NOT_MISSING = "If they stand for something else, such as a dry day, write that in the file."


def shape(file: Parsed, keys: pd.DataFrame, how: FilePlan, plan: Plan, log: Log) -> Part:
    """A file's values with a row for each of its `keys`, and a column a member."""
    values: dict[str, Floats] = {}
    sources: dict[str, str] = {}
    numbers = _decoded(file, keys, how, log)
    for name in sorted(file.sheet.columns, key=lambda name: name not in numbers):
        cells = file.sheet.columns[name]
        if name in numbers:
            columns = {_our_name(name, how, plan.observed, log): numbers[name]}
        elif how.columns[name] == "obs" and plan.event is not None:
            text = labels(cells).str.casefold()
            columns = {"obs": np.where(text.isna(), np.nan, text == plan.event.casefold())}
        elif how.columns[name] == "input":
            columns = _indicators(name, labels(cells), how, log)
        else:
            continue
        for ours, column in columns.items():
            if sources.setdefault(ours, name) == name:
                values[ours] = column
            elif not np.array_equal(values[ours], column, equal_nan=True):
                raise clash(how.name, sources[ours], name, ours)
    part = Part(file.sheet, keys, values, sources)
    return widened(part, how, log) if how.having("member") or how.having("variable") else part


def _our_name(name: str, how: FilePlan, observed: str, log: Log) -> str:
    role = how.columns[name]
    if role == "value":
        return "value" if how.having("variable") else observed
    if role not in ("input", "rival"):
        return role
    if name in (*KEYS, "obs"):
        log.note(f"The column {name!r} is called {name}_{role}, since its own name is reserved.")
        return f"{name}_{role}"
    return name


def _decoded(file: Parsed, keys: pd.DataFrame, how: FilePlan, log: Log) -> dict[str, Floats]:
    """The numbers with 0 for a trace, and NaN for a code or a flagged value."""
    decoded = {}
    voided: dict[tuple[str, bool], dict[str, int]] = defaultdict(dict)
    for name, values in file.numbers.items():
        if name in how.traces and (trace := np.isin(values, how.traces[name])).any():
            log.note(f"{trace.sum():,} traces ({values[trace][0]:g}) were taken as 0.", how.name)
            values = np.where(trace, 0, values)
        if is_obs := how.columns[name] == "obs":
            log.lose(READING, "were blank", keys[np.isnan(values)])
        for reason, rows, guessed in _void_cells(name, values, file.sheet, how):
            if rows.any() and (rows := rows & ~np.isnan(values)).any():
                voided[reason, guessed][name] = rows.sum()
                values = np.where(rows, np.nan, values)
                if is_obs:
                    log.lose(READING, reason, keys[rows])
        if power := how.powers.get(name):
            values = (np.abs(values) ** power).round(3)
            log.note(f"{name!r} was raised to the power {power:g}, back to mm.", how.name)
        decoded[name] = values
    for (reason, guessed), counts in voided.items():
        cells = f"{sum(counts.values()):,} cells of {listed(counts, 3)} {reason}"
        if guessed:
            log.warn(f"In {how.name}, {cells}. They count as missing.", IF_NOT_MISSING, "code")
        else:
            log.note(f"{cells}, and count as missing.", how.name)
    return decoded


def _void_cells(name: str, values: Floats, sheet: Sheet, how: FilePlan) -> Iterator[tuple]:
    """Each reason for cells of a column to be missing, their rows, and whether it is a guess."""
    yield "had a code such as -999, or were infinite", usual_codes(values), False
    for code in how.missing.get(name, ()):
        yield f"had the code {code:g}, which the file declares missing", values == code, False
    for code in how.codes.get(name, ()):
        yield f"had the value {code:g}, which looks like a code", values == code, True
    if name in how.flags:
        column, pattern, meaning = FLAGS[how.flags[name]]
        if (flags := sheet.columns.get(column.format(name))) is not None:
            yield meaning, flags.astype("str").str.match(pattern, na=False).to_numpy(), False


def _indicators(name: str, text: pd.Series, how: FilePlan, log: Log) -> dict[str, Floats]:
    """A column of 0 and 1 for each category but the first, as R makes them."""
    if len(levels := how.levels[name]) < 2:
        return {}
    places = {" ".join(level.casefold().split()): number for number, level in enumerate(levels)}
    codes = text.str.casefold().map(places).to_numpy(dtype=float, na_value=np.nan)
    first, *others = levels
    log.note(f"{name!r} has categories, each an input against {first}: {listed(others)}.", how.name)
    if len(new := text[np.isnan(codes) & text.notna()]):
        finding = (
            f"The model has not seen {listed(new.unique(), 4)} in {name!r}, so {len(new):,} rows "
            "lack that input."
        )
        log.warn(finding, f"Use one of {listed(levels)}, or fit the model again.")
    return {
        f"{name}: {level}{AGAINST}{first}": np.where(np.isnan(codes), np.nan, codes == number)
        for number, level in enumerate(others, 1)
    }
