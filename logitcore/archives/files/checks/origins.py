"""From a column of the Archive back to the user's column, and the offer to leave that out."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass

from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.mapping import Mapping
from logitcore.archives.findings import Doubt


@dataclass(frozen=True)
class Origins:
    mapping: Mapping
    sheets: Sequence[Sheet]

    def of(self, ours: str) -> tuple[Sheet, str] | None:
        """None for what a long table holds in rows. A category's inputs begin with its name."""
        pairs = [(sheet, old, new) for sheet in self.sheets for old, new in sheet.ours.items()]
        same = [(sheet, old) for sheet, old, new in pairs if new == ours]
        begun = [
            (sheet, old)
            for sheet in self.sheets
            for old, role in sheet.roles.items()
            if role in ("input", "category") and ours.startswith(old)
        ]
        return same[0] if same else max(begun, key=lambda found: len(found[1]), default=None)

    def name(self, ours: str) -> str:
        return found[1] if (found := self.of(ours)) else ours

    def is_vouched_for(self, ours: str) -> bool:
        """Whether the user has given this column its role."""
        if not (found := self.of(ours)):
            return False
        sheet, name = found
        given = {key.strip().casefold() for key, role in self.mapping.columns.items() if role}
        return bool(given & {name.casefold(), f"{sheet.name}:{name}".casefold()})

    def offer(self, ours: str, finding: str, keep: str, gives_away: bool = False) -> Doubt:
        leaks = (ours,) if gives_away else ()
        if not (found := self.of(ours)):
            return Doubt(finding, "Take it out of the file.", leaks=leaks)
        sheet, name = found
        return Doubt(
            finding,
            f"Leave it out with --ignore {shlex.quote(name)}.",
            f"columns.{name}",
            {"ignore": f"Leave out {name[:40]}", sheet.roles[name]: keep},
            leaks,
        )
