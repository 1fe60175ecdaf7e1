"""Files and services in, one `Archive` out."""

from logitcore.archives.archive import Archive
from logitcore.archives.built_in.catalogue import CATALOGUE, Entry
from logitcore.archives.built_in.downloads import at_hand, download
from logitcore.archives.built_in.simulator import simulate
from logitcore.archives.loading import load

__all__ = ["CATALOGUE", "Archive", "Entry", "at_hand", "download", "load", "simulate"]
