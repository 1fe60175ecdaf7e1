"""The GEFS ensemble summaries for Axams: one R data file."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.archives.built_in.catalogue import Entry
from logitcore.archives.layout import make_table

_POWER = 1.6
_NOTES = (
    "The forecasts cover +6 to +30 h, which is called a lead of 24 hours. Only July is present.",
    "Observations were raised to the power 1.6, back to mm. A value of 0.001 mm is a trace.",
    "The tppow and capepow forecasts stay as published, raised to the power 1/1.6.",
)


def read_axams(entry: Entry, paths: Sequence[Path]) -> Archive:
    import rdata  # It brings in xarray, which is slow to import.

    (path,) = paths
    source = rdata.read_rda(path)["RainAxams"]
    source.columns = [str(name) for name in source]
    forecasts = tuple(source.columns.drop(["station", "year", "day", "robs"]))
    values = source[["robs", *forecasts]].to_numpy(dtype=np.float64, copy=True)
    # Rounding puts a reading of 1 mm back on 1, not just above it.
    values[:, 0] = (values[:, 0] ** _POWER).round(3)
    new_year = source["year"].astype(int).to_numpy(dtype=str).astype("datetime64[D]")
    date = new_year + source["day"].to_numpy(dtype=int) - 1
    table = make_table(
        source["station"].astype(str), date, np.full(len(source), 24), values, ["obs", *forecasts]
    )
    return Archive(entry.name, table, forecasts, credit=entry.credit, notes=_NOTES)
