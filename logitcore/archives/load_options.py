"""`logitcore.load`: the command's reading flags as keywords, in its arguments and its messages."""

import os
from dataclasses import replace
from numbers import Integral
from pathlib import Path

from logitcore.archives import loading
from logitcore.archives.archive import Archive
from logitcore.archives.files import Mapping
from logitcore.archives.findings import as_keyword, worded
from logitcore.disk import read_bytes
from logitcore.errors import InputError


def load(
    *data: object,
    outcome: str | None = None,
    columns: dict[str, str] | None = None,
    units: dict[str, str] | None = None,
    observed: str | None = None,
    station: str | None = None,
    lead: int | None = None,
    accumulated: bool | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    shift: int | None = None,
    event: str | None = None,
    dry_gaps: bool | None = None,
    mapping: Mapping | str | os.PathLike[str] | None = None,
    need_observations: bool = True,
) -> Archive:
    """Forecasts and observations as one Archive, whose `notes` tell how they were read.

    Args:
        data: "simulated", "airports" or "axams"; or any number of files, folders, DataFrames and
            xarray Datasets, or a list of them. A DataFrame's index counts among its columns.
        outcome: the column of observations.
        columns: the roles of columns, as in {"Tag": "date", "Modell": "prcp_h"}.
        units: as in {"prcp": "m", "lead": "d"}.
        observed: the variable that was observed, such as "t2m".
        station, lead: a name and hours, for data that states none. They select nothing.
        accumulated: whether rain adds up over lead times.
        date_order: "dmy" or "mdy", for dates like 03/04/2020.
        decimal, encoding: of text.
        sheet: of a workbook, or the data frame of an R file.
        shift: the days by which the observations' dates move later.
        event: the value of a text outcome that is the event.
        dry_gaps: whether a day without an observation of rain was dry.
        mapping: a file saved on the Data page. The other keywords override it.
        need_observations: False for forecasts alone.

    Raises:
        InputError: if the data cannot be read, or can be read in several ways.
    """
    options: dict = {
        "columns": columns,
        "units": units,
        "observed": observed,
        "station": station,
        "lead": int(lead) if isinstance(lead, Integral) else lead,
        "accumulated": accumulated,
        "date_order": date_order,
        "decimal": decimal,
        "encoding": encoding,
        "sheet": sheet,
        "shift": int(shift) if isinstance(shift, Integral) else shift,
        "event": event,
        "dry_gaps": dry_gaps,
    }
    options = {name: value for name, value in options.items() if value is not None}
    items = loading.flatten(data)
    how = _overridden(mapping, options, outcome)
    if (name := loading.catalogue_name(items)) and how != Mapping():
        raise InputError(
            f"The archive {name!r} takes no reading options. Load it whole, and choose a "
            "station and lead with Study(archive, station=…, lead=…)."
        )
    archive = loading.load(*items, mapping=how, need_observations=need_observations)
    notes = tuple(worded(note, as_keyword) for note in archive.notes)
    paths = loading.paths_of(items) + loading.paths_of(mapping)
    return replace(archive, notes=notes, files=tuple(path.absolute() for path in paths))


def _overridden(
    mapping: Mapping | str | os.PathLike[str] | None, options: dict, outcome: str | None
) -> Mapping:
    if isinstance(mapping, str | os.PathLike):
        mapping = Mapping.from_json(read_bytes(Path(mapping)))
    elif not isinstance(mapping, Mapping | None):
        raise InputError(
            f"mapping must be the path of a mapping file; got {mapping!r:.80}. Give roles as "
            'columns={"COLUMN": "ROLE"}.'
        )
    saved, given = mapping or Mapping(), Mapping(**options)
    columns = saved.columns | given.columns | ({} if outcome is None else {str(outcome): "obs"})
    merged: dict = options | {"columns": columns, "units": saved.units | given.units}
    return replace(saved, **merged)
