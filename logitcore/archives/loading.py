"""From a name in the catalogue to its Archive."""

from logitcore.archives.airports import read_airports
from logitcore.archives.archive import Archive
from logitcore.archives.axams import read_axams
from logitcore.archives.catalogue import look_up
from logitcore.archives.simulator import simulate
from logitcore.archives.store import verified_paths

_READERS = {"airports": read_airports, "axams": read_axams}


def load(name: str) -> Archive:
    """Read a catalogue archive from LOGITCORE_DATA or the cache. Never touches the network."""
    entry = look_up(name)
    if name == "simulated":
        return simulate()
    return _READERS[name](entry, verified_paths(entry))
