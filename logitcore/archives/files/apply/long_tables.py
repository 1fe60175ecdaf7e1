"""Long tables, which have a row for each member or variable."""

import numpy as np
import pandas as pd

from logitcore.archives.files import names
from logitcore.archives.files.apply.duplicates import clash, leaving_out, one_row_each
from logitcore.archives.files.apply.log import KEYS, Log
from logitcore.archives.files.apply.numbers import Floats
from logitcore.archives.files.apply.records import Part
from logitcore.archives.files.apply.times import spellings
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.formats.sources import check_unpacked
from logitcore.archives.files.plan.plan import UNITS, FilePlan
from logitcore.archives.findings import Question, Remedy


def widened(part: Part, how: FilePlan, log: Log) -> Part:
    """The part with a row for each case, and a column for each member and variable."""
    sheet, keys, sources = part.sheet, part.keys, part.sources
    member, variable = how.having("member"), how.having("variable")
    if not how.is_dated:
        name = str(member or variable)
        finding = f"{sheet.name} has a row for each {name} but no date to gather them by."
        raise Question(finding, leaving_out(name))
    runs = _runs(sheet, member)
    cases = keys.groupby(KEYS, sort=False).ngroup().to_numpy()
    wide = keys.drop_duplicates().reset_index(drop=True)
    columns: dict[str, Floats] = {}
    origins: dict[str, str] = {}
    for column, numbers in part.values.items():
        role = how.columns[sources[column]]
        codes, kinds = np.zeros(len(keys), dtype=np.intp), np.array([column], dtype=object)
        if role == "value" and variable:
            codes, texts = spellings(sheet.columns[variable])
            labels = np.array(list(map(_variable, texts)), object)[codes]
            codes, kinds = pd.factorize(np.where(labels == "obs", labels, labels + "_" + runs))
        elif role in (*UNITS, "value") or (role == "input" and _varies(numbers, cases)):
            codes, kinds = pd.factorize(runs)
            kinds = f"{column}_" + kinds
        check_unpacked(sheet.name, 8 * len(wide) * (len(columns) + len(kinds)), len(kinds))
        known = ~np.isnan(numbers)
        cells = (cases * len(kinds) + codes)[known]
        block = np.full(len(wide) * len(kinds), np.nan)
        block[cells] = numbers[known]
        if (conflicts := block[cells] != numbers[known]).any():
            named = keys.assign(column=kinds[codes], value=numbers)
            one_row_each(named, [*KEYS, "column"], sheet.name, log, tell_merged=False)
            block[cells[conflicts]] = np.nan
        for label, series in zip(kinds, block.reshape(len(wide), -1).T, strict=True):
            if label in columns:
                raise clash(sheet.name, origins[label], sources[column], label)
            columns[label], origins[label] = series, sources[column]
    gathered = f"{len(keys):,} rows were gathered into {len(wide):,}, with a column a member."
    log.note(gathered, sheet.name)
    return Part(sheet, wide, columns, origins)


def _varies(numbers: Floats, cases: np.ndarray) -> bool:
    by_case = pd.Series(numbers).groupby(cases)
    return bool((by_case.max() > by_case.min()).any())


def _runs(sheet: Sheet, member: str | None) -> np.ndarray:
    """The run of each row, such as "h" or "e7"."""
    if not member:
        return np.full(sheet.rows, "h", dtype=object)
    codes, texts = spellings(sheet.columns[member])
    found = [names.member_of(text) for text in texts]
    if wrong := [texts[code] for code in np.unique(codes) if found[code] is None]:
        raise Question(
            f"The column {member!r} of {sheet.name} has {wrong[0][:40]!r}, which names no member.",
            Remedy(f"columns.{member}"),
            way_out="Members are written hres, ctr (or 0) and 1, 2….",
        )
    return np.array(found, dtype=object)[codes]


def _variable(label: str) -> str:
    if names.observation_of(label) == "":
        return "obs"
    return names.variable_of(label) or label or "value"
