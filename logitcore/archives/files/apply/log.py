"""What a reading has to tell: notes, warnings and losses."""

from dataclasses import dataclass, field

import pandas as pd

from logitcore.archives.account import Loss, Step
from logitcore.archives.findings import Doubt, prefixed
from logitcore.words import listed

KEYS = ["station", "date", "lead_h"]
DAY_KEYS = KEYS[:2]
READING: Step = "reading the cells"
SUMMING: Step = "summing the steps"


@dataclass
class Log:
    """Collects what the steps tell. The days of a loss are dated as in the files."""

    about: dict[str, list[str]] = field(default_factory=dict)
    """Each note, with the files that it is about."""
    doubts: list[Doubt] = field(default_factory=list)
    losses: list[Loss] = field(default_factory=list)

    def note(self, sentence: str, file: str = "") -> None:
        """Add a note on one file, or on all."""
        self.about.setdefault(sentence, []).extend([file] if file else [])

    def warn(self, finding: str, way_out: str, kind: str = "") -> None:
        """Add a warning."""
        self.doubts.append(Doubt(finding, way_out, kind=kind))

    def lose(self, step: Step, reason: str, rows: int | pd.DataFrame) -> None:
        """Enter rows in the account: their count, or the rows themselves if they were observed."""
        days = rows[DAY_KEYS] if isinstance(rows, pd.DataFrame) else None
        if count := len(rows) if isinstance(rows, pd.DataFrame) else int(rows):
            self.losses.append(Loss(step, reason, count, days))

    def leave_out(self, step: Step, reason: str, rows: int, file: str = "") -> None:
        """Enter rows that are left out in the account, and in the notes."""
        if rows:
            self.lose(step, reason, rows)
            self.note(f"Left out {rows:,} rows that {reason}.", file)

    def notes(self, file_count: int) -> list[str]:
        """Each note once, after the names of its files unless it is about all."""
        files = {note: list(dict.fromkeys(names)) for note, names in self.about.items()}
        return [
            prefixed(f"{listed(names, 2)}: ", note) if 0 < len(names) < file_count else note
            for note, names in files.items()
        ]
