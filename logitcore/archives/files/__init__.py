"""Users' own files in, one `Archive` out: open, recognise, shape, join."""

from logitcore.archives.built_in.examples import EXAMPLES
from logitcore.archives.files.checks import checked_against_gauge
from logitcore.archives.files.formats.sources import Source, sources_at
from logitcore.archives.files.gauge import read_gauge
from logitcore.archives.files.mapping import ROLES, UNITS, Ambiguous, Mapping
from logitcore.archives.files.reader import read, survey
from logitcore.archives.files.writing import write_csv

__all__ = [
    "EXAMPLES",
    "ROLES",
    "UNITS",
    "Ambiguous",
    "Mapping",
    "Source",
    "checked_against_gauge",
    "read",
    "read_gauge",
    "sources_at",
    "survey",
    "write_csv",
]
