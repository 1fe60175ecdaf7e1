"""A visitor's files, with what they said about them and how the files were then read."""

from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from logitcore.archives import Archive
from logitcore.archives.files import Mapping, Source
from logitcore.errors import InputError


@dataclass
class Upload:
    sources: list[Source] = field(default_factory=list)
    mapping: Mapping = field(default_factory=Mapping)
    defaults: dict[str, Any] | None = None
    columns: pd.DataFrame | None = None
    outcome: Archive | InputError | None = None
    """None until the files are read under the present mapping."""
    adopted: bool = False
    """Whether this outcome has been made the visitor's data."""

    @property
    def archive(self) -> Archive | None:
        return self.outcome if isinstance(self.outcome, Archive) else None

    def change(self, **fields: Any) -> None:
        self.mapping, self.outcome = replace(self.mapping, **fields), None

    def set(self, option: str, value: Any) -> None:
        """`option` is a field of the mapping, or an entry such as "units.prcp"."""
        name, _, entry = option.partition(".")
        if entry:
            entries = getattr(self.mapping, name) | {entry: value}
            value = {key: kept for key, kept in entries.items() if kept is not None}
        self.change(**{name: value})
