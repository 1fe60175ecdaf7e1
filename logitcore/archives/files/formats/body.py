"""Making a Sheet of the cells below the header, less the rows that hold no data."""

from collections.abc import Sequence

import pandas as pd

from logitcore.archives.files.formats.cells import MISSING, kind, like_unit
from logitcore.archives.files.formats.sheet import Sheet, distinct


def make_sheet(name: str, header: Sequence[str] | None, columns: Sequence[pd.Series]) -> Sheet:
    """With no header, the columns are named by their places."""
    sheet = Sheet(name, {})
    labels = distinct(header or range(1, len(columns) + 1))
    frame = pd.DataFrame(dict(zip(labels, columns, strict=True)), copy=False)
    filled = frame.notna().sum(axis=1)
    unwanted = {"empty rows": filled == 0}
    if header:
        named = [position for position, cell in enumerate(header) if cell.strip()][:3]
        repeats = [frame.iloc[:, position] == header[position].strip() for position in named]
        if any(kind(header[position]) != "number" for position in named):
            unwanted["repeats of the header"] = pd.concat(repeats, axis=1).all(axis=1)
    else:
        sheet.facts["headerless"] = "yes"
        sheet.note(f"There is no header row, so the columns are named 1 to {len(columns)}.")
    first = frame.iloc[:, 0]
    unwanted["rows of totals"] = first.str.fullmatch(r"(?i)(grand )?(totals?|sum|mean|average):?")
    # Words alone on a row below the data are a footnote.
    below = (filled > 1)[::-1].cumsum()[::-1] == 0
    if below.any():
        unwanted["footnotes"] = below & first.str.contains(r"[^\W\d]{3}")
    if header and len(frame):
        top = frame.iloc[0].dropna()
        if len(top) and top.str.fullmatch(r"[-=_]{3,}").all():
            unwanted["rule under the header"] = pd.Series(frame.index == 0)
        elif _are_units(top, frame):
            units = {str(column): text.strip("()[]") for column, text in top.items()}
            sheet.units = {c: u for c, u in units.items() if u == "m" or u.lower() not in MISSING}
            unwanted["row of units"] = pd.Series(frame.index == 0)
    drop = pd.Series(False, index=frame.index)
    for reason, rows in unwanted.items():
        if rows.any():
            sheet.note(f"Skipped {rows.sum():,} {reason}.")
            drop |= rows
    if drop.any():
        frame = frame[~drop].reset_index(drop=True)
    sheet.columns = {str(column): values for column, values in frame.items()}
    return sheet


def _are_units(top: pd.Series, frame: pd.DataFrame) -> bool:
    """A row with no data, and a unit above a column that goes on with numbers."""
    if any(kind(cell) in ("number", "date") for cell in top):
        return False
    below = frame.iloc[1:20]
    return any(
        like_unit(cell) and below[column].str.contains(r"\d").any() for column, cell in top.items()
    )
