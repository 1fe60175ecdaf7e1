"""Long tables, which have a row for each member or variable."""

import numpy as np
import pandas as pd

from logitcore.archives.files import names
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.formats.sources import check_unpacked
from logitcore.archives.files.mapping import UNITS
from logitcore.archives.files.meaning import dates
from logitcore.archives.files.meaning.duplicates import KEYS, clash, one_row_each
from logitcore.errors import InputError
from logitcore.words import listed


def widened(
    sheet: Sheet, table: pd.DataFrame, long: dict[str, str], origins: dict[str, str]
) -> tuple[pd.DataFrame, dict[str, str]]:
    """A row a member, or a variable, becomes a column each."""
    keys = [key for key in KEYS if key in table]
    if "date" not in keys:
        raise InputError(
            f"{sheet.name} has a row for each {listed(long.values())} but no date to gather them "
            "by. Add dates, or give that column another role with --mapping."
        )
    runs = np.full(len(table), "h", dtype=object)
    if name := long.get("member"):
        codes, texts = dates.spellings(sheet.columns[name].loc[table.index])
        found = [names.member_of(text) for text in texts]
        if wrong := [texts[code] for code in np.unique(codes) if found[code] is None]:
            raise InputError(
                f"The column {name!r} of {sheet.name} has {wrong[0][:40]!r}, which names no "
                "member. Use hres, ctr (or 0) and 1, 2…, or change its role with --mapping."
            )
        runs = np.array(found, dtype=object)[codes]
    cases = table.groupby(keys, sort=False).ngroup().to_numpy()
    wide = table[keys].drop_duplicates().reset_index(drop=True)
    columns: dict[str, np.ndarray] = {}
    sources: dict[str, str] = {}
    for column in table.columns.drop(keys):
        role = sheet.roles[origins[column]]
        values = table[column].groupby(cases)
        varies = role == "input" and (values.max() > values.min()).any()
        labels = np.full(len(table), column, dtype=object)
        if role == "value" and (name := long.get("variable")):
            codes, texts = dates.spellings(sheet.columns[name].loc[table.index])
            labels = np.array(list(map(_variable, texts)), object)[codes]
            labels = np.where(np.isin(labels, ["obs"]), labels, labels + "_" + runs)
        elif role in (*UNITS, "value") or varies:
            codes, kinds = pd.factorize(runs)
            labels = np.array([f"{column}_{run}" for run in kinds], dtype=object)[codes]
        codes, kinds = pd.factorize(labels)
        check_unpacked(sheet.name, 8 * len(wide) * (len(columns) + len(kinds)), len(kinds))
        numbers = table[column].to_numpy()
        known = ~np.isnan(numbers)
        cells = (cases * len(kinds) + codes)[known]
        block = np.full(len(wide) * len(kinds), np.nan)
        block[cells] = numbers[known]
        if (block[cells] != numbers[known]).any():
            named = table[keys].assign(column=labels, value=numbers)
            one_row_each(named, [*keys, "column"], sheet.name, [])  # Names the conflict.
        for label, series in zip(kinds, block.reshape(len(wide), -1).T, strict=True):
            if label in columns:
                raise clash(sheet, sources[label], origins[column], label)
            columns[label], sources[label] = series, origins[column]
    sheet.note(f"{len(table):,} rows were gathered into {len(wide):,}, with a column a member.")
    return pd.concat([wide, pd.DataFrame(columns, index=wide.index)], axis=1), sources


def _variable(label: str) -> str:
    if names.observation_of(label) == "":
        return "obs"
    return names.variable_of(label) or label or "value"
