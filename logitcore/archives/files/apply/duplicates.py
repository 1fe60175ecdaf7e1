"""Rows or columns that say the same thing twice, or contradict each other."""

import pandas as pd

from logitcore.archives.files import thresholds
from logitcore.archives.files.apply.log import Log
from logitcore.archives.files.plan.plan import ROLES, is_role
from logitcore.archives.findings import Question, Remedy
from logitcore.words import listed


def one_row_each(
    table: pd.DataFrame, keys: list[str], files: str, log: Log, tell_merged: bool = True
) -> pd.DataFrame:
    """Rows with the same keys fill each other's gaps. Where they conflict, the case is left out.

    If every station has a conflict, a key is more likely missing, and reading stops.
    """
    repeated = table[keys].duplicated(keep=False)
    if not repeated.any():
        return table
    groups = table[repeated].groupby(keys, sort=False)
    low, high = groups.min(), groups.max()
    differs = high > low
    cases, wrong = low.index.to_frame(index=False), differs.any(axis=1).to_numpy()
    sizes = groups.size().to_numpy()
    if wrong.any():
        first = wrong.nonzero()[0][:3]
        shown = "; ".join(_conflict(cases.iloc[n], low.iloc[n], high.iloc[n]) for n in first)
        finding = f"Duplicate rows of {files} conflict in {wrong.sum():,} cases: {shown}."
        stations = cases["station"][wrong].unique()
        if len(stations) == table["station"].nunique():
            way_out = "If no column tells them apart, remove the wrong rows."
            raise Question(finding, *_another_key(table, differs), way_out=way_out)
        finding += f" Those cases of {listed(stations, 4)} were left out."
        log.warn(finding, "Remove the wrong rows.", "conflict")
        rows = cases.loc[cases.index[wrong].repeat(sizes[wrong])]
        log.lose("merging repeated rows", "had rows that conflict", rows)
    if tell_merged and not wrong.all():
        rows, merged = sizes[~wrong].sum(), (~wrong).sum()
        log.note(f"{rows:,} rows for the same cases agree, and became {merged:,}.")
    return pd.concat([table[~repeated], low[~wrong].copy().reset_index()], ignore_index=True)


def _conflict(case: pd.Series, low: pd.Series, high: pd.Series) -> str:
    """Such as "Bern, 2020-03-01, lead 24 h (obs is 0.0 and 2.5)"."""
    keys = (f"lead {value:g} h" if key == "lead_h" else str(value) for key, value in case.items())
    name = str((high > low).idxmax())
    return f"{', '.join(keys).replace(' 00:00:00', '')} ({name} is {low[name]} and {high[name]})"


def _another_key(table: pd.DataFrame, differs: pd.DataFrame) -> list[Remedy]:
    """Roles that would part the rows, for an input of few values that differs in every case."""
    always = (name for name in differs.columns[differs.all()] if not is_role(name))
    few = (n for n in always if thresholds.ROWS_A_KEY * table[n].nunique() <= len(differs))
    key = f"columns.{name}" if (name := next(few, None)) else "columns"
    return [Remedy(key, role, ROLES[role]) for role in ("lead", "member", "station")]


def clash(file: str, first: str, second: str, role: str) -> Question:
    """The question on two different columns of one role."""
    finding = f"The columns {first!r} and {second!r} of {file} differ, and both are taken for"
    return Question(f"{finding} {role}.", leaving_out(second), leaving_out(first))


def leaving_out(column: str) -> Remedy:
    """The remedy of ignoring a column."""
    return Remedy(f"columns.{column}", "ignore", f"Leave out {column[:40]}")
