"""How the Archive's columns were read: all that the checks know of the files."""

from collections.abc import Sequence
from dataclasses import dataclass

from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.mapping import Mapping
from logitcore.archives.files.meaning.joining import days_moved
from logitcore.archives.files.measures import parsed
from logitcore.archives.findings import Remedy


@dataclass(frozen=True)
class Origins:
    mapping: Mapping
    """What the user said."""
    sheets: Sequence[Sheet]

    @property
    def days_moved(self) -> int:
        """By which the observations were dated later than their file has them."""
        return days_moved([*self.sheets]) if self.sheets else self.mapping.shift or 0

    @property
    def joined(self) -> bool:
        """Whether the observations have a file of their own."""
        return any(set(sheet.ours.values()) == {"obs"} for sheet in self.sheets)

    def name(self, ours: str) -> str:
        return found[1] if (found := self._source(ours)) else ours

    def is_vouched_for(self, ours: str) -> bool:
        """Whether the user has given this column its role."""
        if not (found := self._source(ours)):
            return False
        sheet, name = found
        given = {key.strip().casefold() for key, role in self.mapping.columns.items() if role}
        return bool(given & {name.casefold(), f"{sheet.name}:{name}".casefold()})

    def leave_out_or_keep(self, ours: str) -> tuple[Remedy, ...]:
        if not (found := self._source(ours)):
            return ()
        sheet, name = found
        return (
            Remedy(f"columns.{name}", "ignore", "Leave it out"),
            Remedy(f"columns.{name}", sheet.roles[name], "Keep it"),
        )

    def rain_unit(self, key: str, ours: str) -> tuple[str, bool]:
        """The unit of "obs" or "prcp" as read, and whether it was stated, as a service's is."""
        found = self._source(ours)
        guess = found[0].guesses.get((found[1], "unit")) if found else None
        for text in (self.mapping.units.get(key, ""), guess.value if guess else ""):
            if (unit := parsed(text)) and unit.variable == "prcp":
                period = f"@{unit.period:g}h" if unit.period else ""
                return f"{unit}{period}", guess.sure if guess else True
        return "mm", key == "prcp" and not self.sheets

    def _source(self, ours: str) -> tuple[Sheet, str] | None:
        """None for what a long table holds in rows. A category's inputs begin with its name."""
        same = [(s, old) for s in self.sheets for old, new in s.ours.items() if new == ours]
        begun = [
            (sheet, old)
            for sheet in self.sheets
            for old, role in sheet.roles.items()
            if role in ("input", "category") and ours.startswith(old)
        ]
        return same[0] if same else max(begun, key=lambda found: len(found[1]), default=None)
