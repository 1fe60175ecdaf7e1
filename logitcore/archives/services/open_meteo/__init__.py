"""Past forecasts for any place, from Open-Meteo's Previous Runs service."""

from logitcore.archives.services.open_meteo.assembling import fetch
from logitcore.archives.services.open_meteo.credit import (
    ERA5_NOTE,
    HOME,
    SUGGESTED_MM,
    TERMS,
    is_credited,
    linked,
    scores_era5,
)
from logitcore.archives.services.open_meteo.place import DEFAULT_MODEL, EARLIEST, Place, latest_day

__all__ = [
    "DEFAULT_MODEL",
    "EARLIEST",
    "ERA5_NOTE",
    "HOME",
    "SUGGESTED_MM",
    "TERMS",
    "Place",
    "fetch",
    "is_credited",
    "latest_day",
    "linked",
    "scores_era5",
]
