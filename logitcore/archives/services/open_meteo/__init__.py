"""Past and coming forecasts for any place, from Open-Meteo's Previous Runs service."""

from logitcore.archives.services.open_meteo.credit import (
    ERA5_NOTE,
    HOME,
    TERMS,
    is_credited,
    labelled,
)
from logitcore.archives.services.open_meteo.latest_run import with_latest_run
from logitcore.archives.services.open_meteo.past_runs import era5, forecasts
from logitcore.archives.services.place import (
    DEFAULT_MODEL,
    EARLIEST,
    MODELS,
    Place,
    latest_day,
)

__all__ = [
    "DEFAULT_MODEL",
    "EARLIEST",
    "ERA5_NOTE",
    "HOME",
    "MODELS",
    "TERMS",
    "Place",
    "with_latest_run",
    "era5",
    "forecasts",
    "is_credited",
    "latest_day",
    "labelled",
]
