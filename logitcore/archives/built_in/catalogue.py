"""The archives known by name, as listed in data/catalogue.toml."""

import tomllib
from dataclasses import dataclass

from logitcore.errors import InputError
from logitcore.locations import DATA


@dataclass(frozen=True)
class File:
    """One file of a built-in archive, with its size in bytes."""

    name: str
    size: int
    sha256: str


@dataclass(frozen=True)
class Entry:
    """What is known of an archive before it is read. A built-in one has no address or files."""

    name: str
    title: str
    summary: str
    credit: str
    address: str = ""
    files: tuple[File, ...] = ()

    @property
    def megabytes(self) -> float:
        return round(sum(file.size for file in self.files) / 1e6, 1)


def _read_catalogue() -> dict[str, Entry]:
    entries = {}
    for name, fields in tomllib.loads((DATA / "catalogue.toml").read_text("utf-8")).items():
        files = tuple(File(file, **facts) for file, facts in fields.pop("files", {}).items())
        entries[name] = Entry(name, files=files, **fields)
    return entries


CATALOGUE = _read_catalogue()


def look_up(name: str) -> Entry:
    """The catalogue's entry of that name, or an InputError that lists the names."""
    if name not in CATALOGUE:
        raise InputError(f"There is no archive named {name!r}. Choose from {', '.join(CATALOGUE)}.")
    return CATALOGUE[name]
