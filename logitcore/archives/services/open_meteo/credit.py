"""Open-Meteo's credit, terms and links, which travel with the archive."""

from collections.abc import Sequence
from dataclasses import replace

from logitcore.archives.archive import Archive
from logitcore.archives.services.place import MODELS

HOME = "https://open-meteo.com/"
SUGGESTED_MM = 0.5
TERMS = (
    "The data is under CC BY 4.0, and the free service is for non-commercial use: up to 600 "
    "calls a minute, 5,000 an hour and 10,000 a day. A year of one model counts as about 55 calls."
)
ERA5_NOTE = (
    "ERA5 is a reanalysis, not a gauge: a model's estimate for a cell about 25 km wide, with "
    f"drizzle on many days that a gauge calls dry. Use a threshold above 0, such as "
    f"{SUGGESTED_MM} mm."
)
_NAME = "Open-Meteo.com"
_SOURCE = f"Weather data by {_NAME} (CC BY 4.0, doi:10.5281/zenodo.7970649)"
_FORECASTS = f"{_SOURCE}. Forecasts: "
_ERA5 = "Outcome: Copernicus ERA5, a reanalysis and not a gauge."


def credit(models: Sequence[str]) -> str:
    """The credit for forecasts of these models, given by their plain names."""
    return f"{_FORECASTS}{', '.join(models)}."


def outcome_credit(gauged: bool) -> str:
    """The credit for the user's own gauge, or else for ERA5."""
    return "Outcome: your gauge." if gauged else _ERA5


def is_credited(archive: Archive) -> bool:
    """Whether the archive's credit names Open-Meteo as its source."""
    return _SOURCE in archive.credit


def credited_models(archive: Archive) -> list[str]:
    """The plain names of the models in the archive's credit."""
    return list(filter(None, archive.credit.partition(_FORECASTS)[2].split(".")[0].split(", ")))


def labelled(archive: Archive) -> Archive:
    """The archive with its models' plain names, and the links and threshold of its credit.

    A saved file keeps only the credit.
    """
    runs = {
        c.name: replace(c, detail=MODELS[c.model]) for c in archive.columns if c.model in MODELS
    }
    archive = replace(archive, own_columns={**archive.own_columns, **runs})
    if is_credited(archive):
        archive = replace(archive, links={**archive.links, _NAME: HOME})  # the licence asks for it
    if _ERA5 in archive.credit:
        archive = replace(archive, usual_threshold=SUGGESTED_MM, threshold_note=ERA5_NOTE)
    return archive
