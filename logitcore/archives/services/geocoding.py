"""From a place's name to its coordinates, by Open-Meteo's search of GeoNames."""

import math
import re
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


def search(name: str, count: int = 10) -> list[Match]:
    """Up to `count` places of that name, best first; none if it is unknown. Never cached."""
    name = _text(name)
    if not SHORTEST <= len(name) <= LONGEST:
        raise InputError(
            f"{name[:20]!r} is too {'short' if len(name) < SHORTEST else 'long'} to search for. "
            f"Type {SHORTEST} to {LONGEST} letters of the place's name, or give its coordinates."
        )
    request = client.Request(SERVICE, "/v1/search", {"name": name, "count": count})
    try:
        return client.ask(request, _matches)
    except client.Refused as refusal:
        if refusal.status != 400:
            raise
        raise InputError(
            f"{SERVICE.name} refused {name[:60]!r} ({refusal.reason}). "
            "Try another spelling, or give the coordinates."
        ) from refusal


def _matches(content: bytes) -> list[Match]:
    answer = client.from_json(content)
    if answer.get("error"):
        raise ValueError
    found = [match for entry in answer.get("results") or [] if (match := _match(entry))]
    found = list({(m.label, coordinates(m.latitude, m.longitude)): m for m in found}.values())
    labels = Counter(match.label for match in found)
    return [
        replace(m, label=f"{m.label} ({coordinates(m.latitude, m.longitude)})")
        if labels[m.label] > 1
        else m
        for m in found
    ]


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
