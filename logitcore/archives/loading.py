"""From a name in the catalogue, or from files and folders, to an Archive."""

import os

from logitcore.archives.archive import Archive
from logitcore.archives.built_in.airports import read_airports
from logitcore.archives.built_in.axams import read_axams
from logitcore.archives.built_in.catalogue import CATALOGUE
from logitcore.archives.built_in.simulator import simulate
from logitcore.archives.built_in.store import verified_paths
from logitcore.archives.files import Mapping, read, sources_at
from logitcore.archives.files.reader import RECOGNISE
from logitcore.errors import InputError

_READERS = {"airports": read_airports, "axams": read_axams}


def load(*data: str, mapping: Mapping = RECOGNISE, need_observations: bool = True) -> Archive:
    """Read one catalogue archive, or files and folders. Never touches the network.

    It opens any path, so a name that a visitor chose must be checked against the catalogue first.
    """
    if data == ("simulated",):
        return simulate()
    if len(data) == 1 and data[0] in CATALOGUE:
        entry = CATALOGUE[data[0]]
        return _READERS[entry.name](entry, verified_paths(entry))
    for name in data:
        if not name or not os.path.exists(name):  # noqa: PTH110  Path.exists can raise.
            raise InputError(
                f"There is no file, folder or archive named {str(name)!r}. Give files and folders, "
                f"or one of {', '.join(CATALOGUE)} alone."
            )
    return read(sources_at(data), mapping, need_observations=need_observations)
