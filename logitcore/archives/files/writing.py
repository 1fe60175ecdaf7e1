"""An Archive as CSV in our own layout, and the facts that such a file states."""

from dataclasses import replace

import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.archives.files.apply.log import KEYS
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.tables import to_csv

ABOUT, FACTS_APART = "about", " // "
OWN_UNITS = "rain in mm for each period, pressure in hPa, temperature in degrees Celsius"


def with_own_facts(sheet: Sheet) -> Sheet:
    """The sheet with what `write_csv` put into one cell. A user may have sorted it to any row."""
    cells = sheet.columns[ABOUT].dropna() if ABOUT in sheet.columns else ()
    if not (cell := str(next(iter(cells), ""))).startswith("logitcore: "):
        return sheet
    own = dict(fact.partition(": ")[::2] for fact in cell.split(FACTS_APART))
    facts = sheet.facts | {key: own[key] for key in ("observed", "credit") if key in own}
    columns = {name: values for name, values in sheet.columns.items() if name != ABOUT}
    return replace(sheet, columns=columns, facts=facts, own=own)


def write_csv(archive: Archive) -> str:
    """What `read` must not guess goes into one cell, as comment lines would trip other programs."""
    notes = [note for note in archive.lasting_notes if note in archive.notes]
    facts = {
        "logitcore": OWN_UNITS,
        "observed": archive.observed,
        "run": "control" if archive.control_is_run else "",
        **{f"note {n}": note.replace(FACTS_APART, " / ") for n, note in enumerate(notes, 1)},
        "credit": archive.credit,
    }
    about = FACTS_APART.join(f"{key}: {text}" for key, text in facts.items() if text)
    table = archive.table[[*KEYS, "obs", *archive.forecasts]]
    return to_csv(table.assign(**{ABOUT: pd.Series([about], table.index[:1])}))
