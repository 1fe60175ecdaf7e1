"""The GEFS ensemble summaries for Axams: one R data file."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.archives.built_in.catalogue import Entry
from logitcore.archives.columns import Column, Conversion, Variable
from logitcore.archives.layout import make_table

_POWER = 1.6
_NOTES = (
    "The forecasts cover +6 to +30 h, which is called a lead of 24 hours. Only July is present.",
    "Observations were raised to the power 1.6, back to mm. A value of 0.001 mm is a trace.",
    "The tppow and capepow forecasts stay as published, raised to the power 1/1.6.",
)
_CELSIUS = Conversion("°C", offset=-273.15)
_VARIABLES = {
    "tppow": Variable("Rain", "mm^(1/1.6)", "rain", shown_as=Conversion("mm", power=_POWER)),
    "capepow": Variable(
        "CAPE", "(J/kg)^(1/1.6)", "instability", shown_as=Conversion("J/kg", power=_POWER)
    ),
    "dswrf": Variable("Sunshine", "W/m²", "sunshine"),
    "msl": Variable("Pressure", "Pa", "pressure", shown_as=Conversion("hPa", 0.01)),
    "pwat": Variable("Precipitable water", "kg/m²", "moisture"),
    "tcolc": Variable("Column condensate", "kg/m²", "cloud"),
    "tmax": Variable("Maximum temperature", "K", "temperature", shown_as=_CELSIUS),
    "t500": Variable("Temperature at 500 hPa", "K", "high air", shown_as=_CELSIUS),
    "t700": Variable("Temperature at 700 hPa", "K", "middle air", shown_as=_CELSIUS),
    "t850": Variable("Temperature at 850 hPa", "K", "low air", shown_as=_CELSIUS),
    "tdiff": Variable("Lapse between levels", "K", "lapse", shown_as=Conversion("°C")),
}
# Not a run or a member of our own layout, such as tmax_h or tmax_e7.
_SUMMARY = re.compile(
    rf"(?P<variable>{'|'.join(_VARIABLES)})(?P<rest>(\d{{6}})?_(?!([hc]|e\d+)$).+)"
)


def read_axams(entry: Entry, paths: Sequence[Path]) -> Archive:
    """Read the one file in `paths`, with the observations turned back into mm."""
    import rdata  # It brings in xarray, which is slow to import.

    (path,) = paths
    source = rdata.read_rda(path)["RainAxams"]
    source.columns = [str(name) for name in source]
    forecasts = tuple(source.columns.drop(["station", "year", "day", "robs"]))
    values = source[["robs", *forecasts]].to_numpy(dtype=np.float64, copy=True)
    # Rounding puts a reading of 1 mm back on 1, not just above it.
    values[:, 0] = (values[:, 0] ** _POWER).round(3)
    new_year = source["year"].astype(int).to_numpy(dtype=str).astype("datetime64[D]")
    date = new_year + (source["day"].to_numpy(dtype=int) - 1).astype("timedelta64[D]")
    table = make_table(
        source["station"].astype(str), date, np.full(len(source), 24), values, ["obs", *forecasts]
    )
    return labelled(Archive(entry.name, table, forecasts, credit=entry.credit, notes=_NOTES))


def labelled(archive: Archive) -> Archive:
    """The archive with plain names and units for those of its columns that are Axams's."""
    found = {name: match for name in archive.forecasts if (match := _SUMMARY.fullmatch(name))}
    columns = {
        name: Column(name, match["variable"], "other", _spelled_out(match["rest"]))
        for name, match in found.items()
    }
    # Other people's files have a tmax_mean too, in other units.
    sure = any(column.variable in ("tppow", "capepow") for column in columns.values())
    if not sure:  # There, a mean beside its spread is an ensemble's.
        products = {c.name for c in archive.columns if c.product != "other"}
        columns = {name: column for name, column in columns.items() if name not in products}
    known = {c.variable: _VARIABLES[c.variable] for c in columns.values()}
    unitless = {name: replace(about, unit="", shown_as=None) for name, about in known.items()}
    variables = known if sure else unitless
    return replace(archive, own_columns={**archive.own_columns, **columns}, own_variables=variables)


def _spelled_out(words: str) -> str:
    for short, spelled in [
        (r"^_?(mean|sprd)_(mean|min|max)$", r"\2 of \1"),
        (r"^_?(mean|sprd)(\d\d)(\d\d)$", r"\1 \2–\3 h"),
        (r"^(\d{3})(\d{3})_", r"\1–\2 "),
        ("sprd", "spread"),
    ]:
        words = re.sub(short, spelled, words)
    return words.replace("_", " ").strip()
