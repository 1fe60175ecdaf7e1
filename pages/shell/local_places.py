"""The fetched places stored on this computer, offered only if its user is the sole visitor."""

from contextlib import suppress
from ipaddress import ip_address

import streamlit as st

from logitcore.archives import stored_places
from logitcore.archives.fetched import Fetched
from logitcore.archives.stored_places import StoredPlace

_PROXIED = ("Forwarded", "X-Forwarded-For", "X-Real-IP")


def is_enabled() -> bool:
    """Whether places are stored and listed: only if the server listens on loopback, unproxied.

    On a server that others can reach, the list would tell where each visitor lives.
    """
    address = st.get_option("server.address") or ""
    if any(header in st.context.headers for header in _PROXIED):
        return False
    with suppress(ValueError):
        return ip_address(address).is_loopback
    return address.lower() == "localhost"


def by_key() -> dict[str, StoredPlace]:
    """The stored places by their keys in links, or none where storing is not enabled."""
    return stored_places.list_all() if is_enabled() else {}


@st.cache_resource(max_entries=4, show_spinner="Reading the place…", hash_funcs={StoredPlace: repr})
def load(saved: StoredPlace) -> Fetched:
    """A stored place's forecasts and outcome, cached. Raises InputError if it is unreadable."""
    return stored_places.load(saved)


def titles(places: dict[str, StoredPlace]) -> dict[str, str]:
    """Menu titles by key: a name alone, with more detail if two places share it."""

    def title(saved: StoredPlace) -> str:
        if saved.place is None:
            return f"{saved.name} (unreadable)"
        namesakes = [other for other in places.values() if other.name == saved.name]
        details = [saved.description] * any(
            other.description != saved.description for other in namesakes
        )
        if not all(other.fault or other.is_at(saved.place) for other in namesakes):
            details.append(saved.place.coordinates)
        return f"{saved.name} ({', '.join(details)})" if details else saved.name

    return {key: title(saved) for key, saved in places.items()}
