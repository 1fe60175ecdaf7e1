"""Rows or columns that say the same thing twice, or contradict each other."""

import pandas as pd

from logitcore.archives.files.apply.log import Log
from logitcore.archives.files.plan.plan import ROLES, is_role
from logitcore.archives.findings import Doubt, Question, Remedy
from logitcore.words import listed


def one_row_each(
    table: pd.DataFrame, keys: list[str], files: str, log: Log, tell_merged: bool = True
) -> pd.DataFrame:
    """Rows with the same keys fill each other's gaps. Where they conflict, the case is left out.

    If every station has a conflict, a key is more likely missing, and reading stops.
    """
    repeated = table.duplicated(keys, keep=False)
    if not repeated.any():
        return table
    groups = table[repeated].groupby(keys, sort=False)
    low, high = groups.min(), groups.max()
    differs = high > low
    cases, wrong = low.index.to_frame(index=False), differs.any(axis=1).to_numpy()
    if wrong.any():
        shown = []
        for row in wrong.nonzero()[0][:3]:
            at = differs.iloc[row].to_numpy().argmax()
            case = ", ".join(_said(key, value) for key, value in cases.iloc[row].items())
            shown.append(
                f"{case} ({low.columns[at]} is {low.iat[row, at]!s} and {high.iat[row, at]!s})"
            )
        finding = (
            f"Duplicate rows of {files} conflict in {wrong.sum():,} cases: {'; '.join(shown)}."
        )
        stations = cases["station"][wrong].unique()
        if len(stations) == table["station"].nunique():
            way_out = "If no column tells them apart, remove the wrong rows."
            raise Question(finding, *_another_key(table, differs), way_out=way_out)
        finding += f" Those cases of {listed(stations, 4)} were left out."
        log.doubts.append(Doubt(finding, "Remove the wrong rows.", kind="conflict"))
        rows = groups.size().to_numpy()[wrong].sum()
        log.lose("merging repeated rows", "had rows that conflict", rows, cases[wrong])
    if tell_merged and not wrong.all():
        rows = groups.size().to_numpy()[~wrong].sum()
        log.note(f"{rows:,} rows for the same cases agree, and became {(~wrong).sum():,}.")
    return pd.concat([table[~repeated], low[~wrong].copy().reset_index()], ignore_index=True)


def _another_key(table: pd.DataFrame, differs: pd.DataFrame) -> list[Remedy]:
    """Roles that would part the rows, for an input of few values that differs in every case."""
    always = (name for name in differs.columns[differs.all()] if not is_role(name))
    few = (name for name in always if table[name].nunique() <= len(differs) / 2)
    key = f"columns.{name}" if (name := next(few, None)) else "columns"
    return [Remedy(key, role, ROLES[role]) for role in ("lead", "member", "station")]


def _said(key: object, value: object) -> str:
    return f"lead {value:g} h" if key == "lead_h" else str(value).removesuffix(" 00:00:00")


def clash(file: str, first: str, second: str, role: str) -> Question:
    """The question on two different columns of one role."""
    return Question(
        f"The columns {first!r} and {second!r} of {file} differ, and both are taken for {role}.",
        *(
            Remedy(f"columns.{name}", "ignore", f"Leave out {name[:40]}")
            for name in (second, first)
        ),
    )
