"""An Archive as CSV in our own layout."""

import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.archives.files.apply.log import KEYS
from logitcore.archives.files.formats.comments import ABOUT, FACTS_APART
from logitcore.tables import to_csv

OWN_UNITS = "rain in mm for each period, pressure in hPa, temperature in degrees Celsius"


def write_csv(archive: Archive) -> str:
    """The archive as CSV text, which `read` gives back unchanged.

    What it must not guess goes into one cell, as comment lines would trip other programs.
    """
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
