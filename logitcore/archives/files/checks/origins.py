"""How the Archive's columns were read: all that the checks know of the files."""

from dataclasses import dataclass, field
from typing import NamedTuple

from logitcore.archives.files.mapping import Mapping
from logitcore.archives.files.measures import parsed
from logitcore.archives.findings import Remedy


class Origin(NamedTuple):
    """The file's column behind one of the Archive's."""

    file: str
    name: str
    role: str
    unit: str
    unit_is_stated: bool


@dataclass(frozen=True)
class Origins:
    """What the user said, and what the reader made of the rest."""

    mapping: Mapping
    columns: dict[str, Origin] = field(default_factory=dict)
    """By the Archive's names. Empty if it came from no file."""
    days_moved: int = 0
    """By which the observations were dated later than their file has them."""
    joined: bool = False
    """Whether the observations have a file of their own."""

    @classmethod
    def without_files(cls, mapping: Mapping) -> "Origins":
        """Of an Archive that a service or a program made."""
        return cls(mapping, days_moved=mapping.shift or 0)

    def name(self, ours: str) -> str:
        """The user's name for a column of the Archive."""
        return found.name if (found := self._source(ours)) else ours

    def is_vouched_for(self, ours: str) -> bool:
        """Whether the user has given this column its role, or has fitted a model on it."""
        if ours in (self.mapping.expected or ()):
            return True
        if not (found := self._source(ours)):
            return False
        given = {key.strip().casefold() for key, role in self.mapping.columns.items() if role}
        return bool(given & {found.name.casefold(), f"{found.file}:{found.name}".casefold()})

    def leave_out_or_keep(self, ours: str) -> tuple[Remedy, ...]:
        """The two answers to a warning about a column."""
        if not (found := self._source(ours)):
            return ()
        key = f"columns.{found.name}"
        return Remedy(key, "ignore", "Leave it out"), Remedy(key, found.role, "Keep it")

    def rain_unit(self, key: str, ours: str) -> tuple[str, bool]:
        """The unit of "obs" or "prcp" as read, and whether it was stated, as a service's is."""
        found = self.columns.get(ours)
        for text in (self.mapping.units.get(key, ""), found.unit if found else ""):
            if (unit := parsed(text)) and unit.variable == "prcp":
                period = f"@{unit.period:g}h" if unit.period else ""
                return f"{unit}{period}", found.unit_is_stated if found else True
        return "mm", key == "prcp" and not self.columns

    def _source(self, ours: str) -> Origin | None:
        """None for what a long table holds in rows."""
        found = self.columns.get(ours)
        return found if found and found.role != "value" else None
