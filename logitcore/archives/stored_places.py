"""Fetched places on this computer's disk: one zip file each, whole or not at all."""

import io
import json
import re
import secrets
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, fields
from datetime import date
from pathlib import Path
from typing import Any

import pandas as pd

from logitcore.archives import cache
from logitcore.archives.archive import Archive
from logitcore.archives.columns import Column, Variable
from logitcore.archives.fetched import Fetched
from logitcore.archives.fetching import SOURCES
from logitcore.archives.files import Mapping
from logitcore.archives.findings import WARNING, Doubt, Remedy
from logitcore.archives.services.meteostat import Gauge
from logitcore.archives.services.outcome import Outcome
from logitcore.archives.services.place import Place
from logitcore.errors import InputError

VERSION = 1
PREFIX = "place-"
_FILE = re.compile(r"(?P<name>.*)-(?P<number>[0-9a-f]{8})\.zip")


@dataclass(frozen=True)
class StoredPlace:
    """A stored place as it is listed, without its tables. `load` reads those."""

    path: Path
    key: str
    """Random, so that a link which holds it tells nothing of the place."""
    name: str
    changed_ns: int = 0
    place: Place | None = None
    source: str = ""
    description: str = ""
    fault: str = ""
    """Why it cannot be opened, and what to do."""

    def is_at(self, place: Place) -> bool:
        """Whether it has the coordinates of `place`."""
        return self.place is not None and self.place.coordinates == place.coordinates


def folder() -> Path:
    """Where the zip files are, within the cache's folder."""
    return cache.folder() / "places"


def list_all() -> dict[str, StoredPlace]:
    """Every stored place by key, in order of name. Reads none of their tables."""
    found = [
        _listed(path, m) for path in folder().glob("*.zip") if (m := _FILE.fullmatch(path.name))
    ]
    return {s.key: s for s in sorted(found, key=lambda s: (s.name.casefold(), s.description))}


def _listed(path: Path, named: re.Match[str]) -> StoredPlace:
    key = PREFIX + named["number"]
    try:
        with _opened(path, named["name"]) as (_, about):
            place, changed = _place(about["place"]), path.stat().st_mtime_ns
            return StoredPlace(
                path, key, place.station, changed, place, about["source"], about["recipe"]
            )
    except InputError as error:
        return StoredPlace(path, key, named["name"], fault=str(error))


def save(fetched: Fetched) -> str:
    """Store a fetched place, and return its key.

    It replaces an earlier fetch of the same place, name, source and kind of outcome.
    """
    place, outcome, forecasts = fetched.place, fetched.outcome, fetched.forecasts
    about = {
        "format": "logitcore place",
        "version": VERSION,
        "place": asdict(place) | {"start": str(place.start), "end": str(place.end)},
        "source": fetched.source,
        "recipe": fetched.description,
        "mapping": fetched.mapping.to_json(),
        "outcome": _plain(outcome, "rain"),
        "forecasts": _plain(forecasts, "table", "truth", "run", "account", "plan", "files"),
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as bundle:
        bundle.writestr("place.json", json.dumps(about, indent=1, default=asdict))
        bundle.writestr("forecasts.parquet", forecasts.table.to_parquet())
        bundle.writestr("outcome.parquet", outcome.rain.to_frame("rain").to_parquet())
    same = (
        saved.path
        for saved in list_all().values()
        if saved.is_at(place)
        and (saved.name, saved.description) == (place.station, fetched.description)
    )
    stem = re.sub(r"\W+", " ", place.station).strip()[:40]
    path = next(same, folder() / f"{stem}-{secrets.token_hex(4)}.zip")
    cache.write(path, content.getvalue())
    return PREFIX + path.stem[-8:]


def load(saved: StoredPlace) -> Fetched:
    """The place as it was stored. A damaged file or a newer format is an InputError."""
    with _opened(saved.path, saved.name) as (bundle, about):
        table, rain = (
            pd.read_parquet(io.BytesIO(bundle.read(f"{name}.parquet")))
            for name in ("forecasts", "outcome")
        )
        said, outcome = _with_tuples(about["forecasts"]), _with_tuples(about["outcome"])
        said["own_columns"] = {name: Column(**c) for name, c in said["own_columns"].items()}
        said["own_variables"] = {name: Variable(**v) for name, v in said["own_variables"].items()}
        doubts = map(_doubt, said.pop("doubts"))
        said["notes"] = tuple(note for note in said["notes"] if not note.startswith(WARNING))
        forecasts = Archive(table=table.assign(date=table["date"].dt.as_unit("s")), **said)
        outcome["gauge"] = outcome["gauge"] and Gauge(**outcome["gauge"])
        fetched = Fetched(
            _place(about["place"]),
            about["source"],
            forecasts.with_doubts(*doubts),
            Outcome(rain=rain["rain"], **outcome),
            Mapping.from_json(about["mapping"]),
        )
        if fetched.source not in SOURCES or not fetched.archive.digest:
            raise ValueError(fetched.source)
        return fetched


def remove(saved: StoredPlace) -> None:
    """Delete a stored place's file, if it is still there."""
    try:
        with suppress(FileNotFoundError):
            saved.path.unlink()
    except OSError as error:
        raise InputError(f"Could not remove {saved.path}: {error.strerror}.") from error


@contextmanager
def _opened(path: Path, name: str) -> Iterator[tuple[zipfile.ZipFile, dict[str, Any]]]:
    version = VERSION
    try:
        with zipfile.ZipFile(path) as bundle:
            about = json.loads(bundle.read("place.json"))
            if (version := int(about["version"])) == VERSION:
                yield bundle, about
                return
    except Exception as error:  # Damage can surface as almost any error of zip, JSON or Parquet.
        raise InputError(
            f"The stored place {name} is damaged or unreadable ({path.name}). Remove it, and "
            "fetch it again on the Data page."
        ) from error
    raise InputError(
        f"The stored place {name} has format version {version}, and this logitcore reads "
        f"{VERSION}. Upgrade logitcore, or fetch it again on the Data page."
    )


def _plain(thing: Any, *left_out: str) -> dict[str, Any]:
    return {f.name: getattr(thing, f.name) for f in fields(thing) if f.name not in left_out}


def _with_tuples(said: dict[str, Any]) -> dict[str, Any]:
    return {name: tuple(v) if isinstance(v, list) else v for name, v in said.items()}


def _doubt(said: dict[str, Any]) -> Doubt:
    remedies = [Remedy(**remedy) for remedy in said.pop("remedies", ())]
    # An earlier release stored one option with its choices, which JSON turned into text, and a way
    # out that spelt them as flags.
    option = said.pop("option", "")
    for value, meaning in said.pop("choices", {}).items():
        is_text = option not in ("shift", "lead", "accumulated")
        remedies.append(Remedy(option, value if is_text else json.loads(value), meaning))
        said["way_out"] = ""
    return Doubt(**_with_tuples(said), remedies=tuple(remedies))


def _place(said: dict[str, Any]) -> Place:
    days: dict[str, Any] = {name: date.fromisoformat(said[name]) for name in ("start", "end")}
    return Place(**_with_tuples(said) | days)
