"""A visitor's files, with what they said about them and how the files were then read."""

import re
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import unquote

from logitcore.archives import Archive
from logitcore.archives.files import Mapping, Source
from logitcore.archives.files.column_report import Row
from logitcore.archives.files.reader import understand
from logitcore.archives.findings import Remedy
from logitcore.errors import InputError

_SINGLE = ("station", "date", "issue", "lead", "member", "obs")


def name_on_disk(sent: str) -> str:
    """An uploaded file's own name. Browsers send a quotation mark or a line break as an escape."""
    return re.sub("%22|%0D|%0A", lambda escape: unquote(escape[0]), sent)


@dataclass
class Upload:
    """The files of one uploader, their mapping, and the archive or refusal that they gave."""

    sources: list[Source] = field(default_factory=list)
    gauge: bool = False
    mapping: Mapping = field(default_factory=Mapping)
    previous: Mapping | None = None
    """The mapping before its last change."""
    defaults: dict[str, Any] | None = None
    columns: list[Row] = field(default_factory=list)
    outcome: Archive | InputError | None = None
    """None until the files are read under the present mapping."""
    adopted: bool = False
    """Whether this outcome has been made the visitor's data."""

    @property
    def archive(self) -> Archive | None:
        """What the files were read as, or None if they are unread or refused."""
        return self.outcome if isinstance(self.outcome, Archive) else None

    def read(self) -> None:
        """Read the files under the mapping, and set `outcome` and `columns`."""
        self.outcome, self.columns = understand(
            self.sources,
            self.mapping.with_defaults(self.defaults or {}),
            need_observations=self.defaults is None,
            gauge=self.gauge,
        )
        self.adopted = False

    def assign(self, row: Row, role: str) -> None:
        """Give columns a role. If a file has only one such, its former holder is let go."""
        rivals = {
            key
            for other in self.columns
            if role in _SINGLE and other.role == role and other.files == row.files
            for key in other.given(role)
        }
        kept = {key: said for key, said in self.mapping.columns.items() if key not in rivals}
        self.change(columns=kept | row.given(role))

    def change(self, **fields: Any) -> None:
        """Replace these fields of the mapping."""
        self.use(replace(self.mapping, **fields))

    def set(self, option: str, value: Any) -> None:
        """Set one option of the mapping: a field, an entry such as "units.prcp", or "outcome"."""
        self.use(Remedy(option, value).applied_to(self.mapping))

    def use(self, mapping: Mapping) -> None:
        """Take this mapping, and mark the files as unread."""
        self.previous, self.mapping, self.outcome = self.mapping, mapping, None

    def undo(self) -> None:
        """Go back to the mapping before the last change."""
        self.mapping, self.previous, self.outcome = self.previous or self.mapping, None, None
