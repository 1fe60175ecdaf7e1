"""Files and services in, one `Archive` out."""

from logitcore.archives.archive import Archive
from logitcore.archives.catalogue import CATALOGUE, Entry
from logitcore.archives.loading import load
from logitcore.archives.simulator import simulate
from logitcore.archives.store import at_hand, download

__all__ = ["CATALOGUE", "Archive", "Entry", "at_hand", "download", "load", "simulate"]
