"""Rows or columns that say the same thing twice, or contradict each other."""

import pandas as pd

from logitcore.archives.files.formats.sheet import Sheet
from logitcore.errors import InputError

KEYS = ["station", "date", "lead_h"]


def one_row_each(
    table: pd.DataFrame, keys: list[str], files: str, notes: list[str]
) -> pd.DataFrame:
    """Rows with the same keys fill each other's gaps, and must agree wherever both are filled."""
    repeated = table.duplicated(keys, keep=False)
    if not repeated.any():
        return table
    groups = table[repeated].groupby(keys, sort=False)
    low, high = groups.min(), groups.max()
    differs = high > low
    if len(conflicts := differs.any(axis=1).to_numpy().nonzero()[0]):
        cases = low.index.to_frame()
        shown = []
        for row in conflicts[:3]:
            at = differs.iloc[row].to_numpy().argmax()
            case = ", ".join(_said(key, value) for key, value in cases.iloc[row].items())
            shown.append(
                f"{case} ({low.columns[at]} is {low.iat[row, at]!s} and {high.iat[row, at]!s})"
            )
        raise InputError(
            f"Duplicate rows of {files} conflict in {len(conflicts):,} cases: {'; '.join(shown)}. "
            "Remove the wrong rows, or use --mapping to name the station, lead or member column "
            "that tells them apart."
        )
    notes.append(f"{repeated.sum():,} rows for the same cases agree, and became {len(low):,}.")
    return pd.concat([table[~repeated], low.copy().reset_index()], ignore_index=True)


def _said(key: object, value: object) -> str:
    return f"lead {value:g} h" if key == "lead_h" else str(value).removesuffix(" 00:00:00")


def clash(sheet: Sheet, first: str, second: str, role: str) -> InputError:
    return InputError(
        f"The columns {first!r} and {second!r} of {sheet.name} differ, and both are taken for "
        f"{role}. Rename one, or give it another role with --mapping."
    )
