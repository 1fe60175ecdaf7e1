"""Tables as CSV that is safe to open in a spreadsheet."""

import pandas as pd


def to_csv(table: pd.DataFrame, header: bool = True, separator: str = ",") -> str:
    """A table as CSV text, without its index.

    Text that a spreadsheet would run as a formula gets a leading apostrophe.
    """
    safe = table.copy()
    for position, dtype in enumerate(table.dtypes):
        if dtype.kind == "O":
            safe.isetitem(position, table.iloc[:, position].astype(object).map(_inert).to_numpy())
    safe.columns = pd.Index([_inert(name) for name in table.columns])
    return safe.to_csv(sep=separator, index=False, header=header, lineterminator="\n")


def _inert(cell: object) -> object:
    is_formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if is_formula else cell
