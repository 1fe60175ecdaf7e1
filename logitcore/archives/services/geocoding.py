"""From a place's name to its coordinates, by Open-Meteo's search of GeoNames."""

import heapq
import locale
import math
import os
import re
import sys
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

from logitcore.archives.services import client
from logitcore.archives.services.place import coordinates
from logitcore.errors import InputError

SERVICE = client.Service(
    "Open-Meteo's place search",
    "https://geocoding-api.open-meteo.com",
    "LOGITCORE_OPEN_METEO_URL",
    "open-meteo",
    answer_s=10.0,
)
CREDIT = "Place names by GeoNames (CC BY 4.0), through Open-Meteo."
HOME = "https://www.geonames.org/"
SHORTEST, LONGEST = 2, 200
ENGLISH = "en"  # What the service searches if it is sent no language.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\ud800-\udfff]")


@dataclass(frozen=True)
class Match:
    """One place that a search found, in degrees north and east, and metres above the sea.

    Its texts come from outside: escape them wherever markup is read.
    """

    name: str
    label: str
    """With region and country, and unlike that of any other match of the same search."""
    latitude: float
    longitude: float
    elevation: float | None = None
    timezone: str = ""
    country: str = ""
    region: str = ""
    population: int | None = None

    @property
    def size(self) -> str:
        """The population in words, which tells a city from a hamlet of its name."""
        return f"population {self.population:,}" if self.population else "population unknown"


def search(name: str, count: int = 10, language: str | None = None) -> list[Match]:
    """Up to `count` places of that name, best first; none if it is unknown. Never cached.

    The service searches one language at a time, so it is asked in English and in the user's
    `language`, which is a locale such as "pl", "de-AT" or "nb_NO.UTF-8".
    """
    name = _text(name)
    if not SHORTEST <= len(name) <= LONGEST:
        raise InputError(
            f"{name[:20]!r} is too {'short' if len(name) < SHORTEST else 'long'} to search for. "
            f"Type {SHORTEST} to {LONGEST} letters of the place's name, or give its coordinates."
        )
    code = re.match(r"[a-z]{2,3}(?![a-z])", (language or "").lower())
    languages = dict.fromkeys([ENGLISH, code[0] if code else ENGLISH])
    answers = [_ask(name, count, one) for one in languages]
    return _told_apart(_merged(answers, name)[:count])


def system_language() -> str:
    """The locale of this computer's user, or "" if none is set."""
    for setting in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(setting):
            return value
    if sys.platform == "win32":
        import ctypes

        return locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    return ""


def _ask(name: str, count: int, language: str) -> list[Match]:
    query = {"name": name, "count": count} | ({} if language == ENGLISH else {"language": language})
    try:
        return client.ask(client.Request(SERVICE, "/v1/search", query), _matches)
    except client.Refused as refusal:
        if refusal.status != 400:
            raise
        raise InputError(
            f"{SERVICE.name} refused {name[:60]!r} ({refusal.reason}). "
            "Try another spelling, or give the coordinates."
        ) from refusal


def _merged(answers: list[list[Match]], typed: str) -> list[Match]:
    """Each place once, under the name that was typed if a language has it.

    Each answer keeps its order. Where they disagree on what comes next, the larger place does.
    """
    start = typed.partition(",")[0].strip().casefold()
    spellings: dict[tuple[float, float], list[Match]] = {}
    for match in heapq.merge(*answers, key=lambda match: -(match.population or 0)):
        spellings.setdefault((match.latitude, match.longitude), []).append(match)
    return [
        max(same, key=lambda match: match.name.casefold().startswith(start))
        for same in spellings.values()
    ]


def _told_apart(found: list[Match]) -> list[Match]:
    found = list({(m.label, coordinates(m.latitude, m.longitude)): m for m in found}.values())
    labels = Counter(match.label for match in found)
    return [
        replace(m, label=f"{m.label} ({coordinates(m.latitude, m.longitude)})")
        if labels[m.label] > 1
        else m
        for m in found
    ]


def _matches(content: bytes) -> list[Match]:
    answer = client.from_json(content)
    if answer.get("error"):
        raise ValueError
    return [match for entry in answer.get("results") or [] if (match := _match(entry))]


def _match(entry: dict[str, Any]) -> Match | None:
    """The service leaves out whatever is empty, and so a coordinate of exactly 0."""
    latitude, longitude = _number(entry.get("latitude", 0)), _number(entry.get("longitude", 0))
    if latitude is None or longitude is None or abs(latitude) > 90 or abs(longitude) > 180:
        return None
    # A name that starts with # would be a comment in a saved file.
    name = _text(entry.get("name")).lstrip("# ") or coordinates(latitude, longitude)
    region = _text(entry.get("admin1"))
    country = _text(entry.get("country") or entry.get("country_code"))
    elevation, population = _number(entry.get("elevation")), _number(entry.get("population"))
    return Match(
        name,
        ", ".join(dict.fromkeys(filter(None, (name, region, country)))),
        latitude,
        longitude,
        elevation if elevation is not None and abs(elevation) < 9000 else None,
        _text(entry.get("timezone")),
        country,
        region,
        int(population) if population else None,
    )


def _number(value: object) -> float | None:
    return float(value) if isinstance(value, int | float) and math.isfinite(value) else None


def _text(value: object) -> str:
    """Without control characters, which a terminal would obey."""
    return " ".join(_CONTROLS.sub(" ", value).split()) if isinstance(value, str) else ""
