"""Users' own files in, one `Archive` out: formats, detect, plan, apply, checks."""

from logitcore.archives.built_in.examples import EXAMPLES
from logitcore.archives.files.checks import checked_against_gauge
from logitcore.archives.files.formats.sources import Source, sources_at
from logitcore.archives.files.mapping import Mapping
from logitcore.archives.files.plan.plan import ROLES, UNITS
from logitcore.archives.files.reader import read, read_gauge
from logitcore.archives.files.writing import write_csv

__all__ = [
    "EXAMPLES",
    "ROLES",
    "UNITS",
    "Mapping",
    "Source",
    "checked_against_gauge",
    "read",
    "read_gauge",
    "sources_at",
    "write_csv",
]
