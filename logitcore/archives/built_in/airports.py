"""The ECMWF rain forecasts for four airports: one CSV file a station and lead."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow
import pyarrow.csv

from logitcore.archives.archive import Archive
from logitcore.archives.built_in.catalogue import Entry
from logitcore.archives.layout import make_table, run_names

_MEMBERS = 50
RIVALS = {
    "pop_hclr": "Censored logistic regression",
    "pop_hclr_noscale": "Censored logistic regression, constant scale",
    "pop_idr": "Isotonic distributional regression",
}
_SOURCE_COLUMNS = ["obs", "hres", "ctr", *(f"p{n + 1}" for n in range(_MEMBERS)), *RIVALS]
_NOTES = (
    "Amounts are 24-hour totals in mm. Day k (day 1 is +6 to +30 h) is called a lead of 24k hours.",
    "Observations were rounded to 0.1 mm, which removes float noise such as 0.0999999999999996.",
    "The pop_* columns are published probabilities, kept as rivals and never used as inputs.",
    "The tail_* columns are neither inputs nor probabilities of rain, and were dropped.",
)


def read_airports(entry: Entry, paths: Sequence[Path]) -> Archive:
    """Read files named like Zurich_3.csv, where 3 is the lead in days."""
    types = {"date": pyarrow.date32()} | dict.fromkeys(_SOURCE_COLUMNS, pyarrow.float64())
    options = pyarrow.csv.ConvertOptions(column_types=types, include_columns=list(types))
    with ThreadPoolExecutor(os.cpu_count()) as pool:  # parsing frees the interpreter's lock
        parts = list(pool.map(partial(pyarrow.csv.read_csv, convert_options=options), paths))
    source = pyarrow.concat_tables(parts)

    values = np.stack([source[name].to_numpy() for name in _SOURCE_COLUMNS]).T
    values[:, 0] = values[:, 0].round(1)
    labels = [path.stem.split("_") for path in paths]
    lengths = [len(part) for part in parts]
    forecasts = tuple(run_names("prcp", _MEMBERS))
    table = make_table(
        np.repeat([station for station, _ in labels], lengths),
        source["date"].to_numpy(),
        np.repeat([24 * int(days) for _, days in labels], lengths),
        values,
        ["obs", *forecasts, *RIVALS],
    )
    return Archive(entry.name, table, forecasts, rivals=RIVALS, credit=entry.credit, notes=_NOTES)
