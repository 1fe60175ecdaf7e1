"""From a name in the catalogue, files, folders or tables, to an Archive."""

import io
import os
from collections.abc import Iterator
from pathlib import Path

from logitcore.archives.archive import Archive
from logitcore.archives.built_in.airports import read_airports
from logitcore.archives.built_in.axams import read_axams
from logitcore.archives.built_in.catalogue import CATALOGUE
from logitcore.archives.built_in.downloads import paths_at_hand, verified_paths
from logitcore.archives.built_in.simulator import simulate
from logitcore.archives.files import Mapping, Source, read, sources_at
from logitcore.archives.files.formats.sources import Held, files_at
from logitcore.archives.files.reader import RECOGNISE
from logitcore.errors import InputError

_READERS = {"airports": read_airports, "axams": read_axams}


def load(*data: object, mapping: Mapping = RECOGNISE, need_observations: bool = True) -> Archive:
    """Read one catalogue archive, or files, folders and tables. Never touches the network.

    It opens any path, so a name that a visitor chose must be checked against the catalogue first.
    """
    items = flatten(data)
    if name := catalogue_name(items):
        entry = CATALOGUE[name]
        return simulate() if name == "simulated" else _READERS[name](entry, verified_paths(entry))
    return read(list(_sources(items)), mapping, need_observations=need_observations)


def paths_of(*data: object) -> list[Path]:
    """The files that `load` would read for this data, none of which is opened."""
    items = flatten(data)
    if name := catalogue_name(items):
        return paths_at_hand(CATALOGUE[name])
    found = (_existing(item) for item in items if isinstance(item, str | os.PathLike))
    return [file for path in found if path for file in files_at(path)]


def catalogue_name(items: list[object]) -> str | None:
    """The name of a built-in archive, if that is the only item."""
    first, *others = items or [None]
    return first if isinstance(first, str) and first in CATALOGUE and not others else None


def flatten(data: object) -> list[object]:
    """The items of any lists among the data."""
    if isinstance(data, list | tuple | Iterator) and not isinstance(data, io.IOBase):
        return [item for part in data for item in flatten(part)]
    return [data]


def _existing(name: str | os.PathLike[str]) -> Path | None:
    """The path as it is written, or else with ~ for the home folder, if something is there."""
    spellings = (name, os.path.expanduser(name))  # noqa: PTH111  Path's own methods can raise.
    return next((Path(one) for one in spellings if os.path.exists(one)), None)  # noqa: PTH110


def _sources(items: list[object]) -> Iterator[Source]:
    for number, item in enumerate(items, 1):
        if not isinstance(item, str | os.PathLike):
            yield Held(type(item).__name__ + (f" {number}" if len(items) > 1 else ""), data=item)
        elif path := _existing(item):
            yield from sources_at([path])
        else:
            raise InputError(
                f"There is no file, folder or archive named {str(item)!r}. Give files and folders, "
                f"or one of {', '.join(CATALOGUE)} alone."
            )
