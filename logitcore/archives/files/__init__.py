"""Users' own files in, one `Archive` out: open, recognise, shape, join."""

from logitcore.archives.reading.examples import EXAMPLES
from logitcore.archives.reading.gauge import read_gauge
from logitcore.archives.reading.mapping import ROLES, UNITS, Ambiguous, Mapping
from logitcore.archives.reading.reader import read, survey
from logitcore.archives.reading.sources import Source, sources_at
from logitcore.archives.reading.writing import write_csv

__all__ = [
    "EXAMPLES",
    "ROLES",
    "UNITS",
    "Ambiguous",
    "Mapping",
    "Source",
    "read",
    "read_gauge",
    "sources_at",
    "survey",
    "write_csv",
]
