"""An Archive as CSV in our own layout."""

import json

from logitcore.archives.archive import Archive
from logitcore.archives.reading.duplicates import KEYS
from logitcore.archives.reading.mapping import RUN, UNITS
from logitcore.tables import to_csv


def write_csv(archive: Archive) -> str:
    """Text that `read` turns back into the same Archive, and that a spreadsheet will not run."""
    own = [
        name
        for name in archive.forecasts
        if not ((match := RUN.fullmatch(name)) and match["variable"] in UNITS)
    ]
    facts = {
        "logitcore": "rain in mm; pressure in hPa; temperature in degrees Celsius",
        "observed": archive.observed,
        "simulated": "yes" if archive.simulated else "",
        "dated": "" if archive.dated else "no",
        "credit": archive.credit,
        "inputs": json.dumps(dict.fromkeys(own, "input")) if own else "",
        "rivals": json.dumps(dict(archive.rivals)) if archive.rivals else "",
    }
    # Quoted, a comment is one cell, and no part of it can become a formula.
    lines = [f"# {key}: {' '.join(text.split())}" for key, text in facts.items() if text]
    lines = [
        '"' + line.replace('"', '""') + '"' if set(line) & set(',"') else line for line in lines
    ]
    table = archive.table[[*KEYS, "obs", *archive.forecasts, *archive.rivals]]
    return "\n".join([*lines, to_csv(table)])
