"""The ensemble's credit, terms and links, which travel with the archive."""

from dataclasses import replace

from logitcore.archives.archive import Archive
from logitcore.archives.services import open_meteo

HOME = "https://dynamical.org/"
TERMS = (
    "dynamical.org's service is a beta, and may take a minute for each ten days. logitcore has "
    "not yet been run against it live: `logitcore fetch check` tries it."
)
_SOURCE = (
    "Forecasts: ECMWF IFS ENS, from ECMWF Open Data, processed by dynamical.org (CC BY 4.0, and "
    "ECMWF's terms of use)."
)
_ERA5 = "ERA5 comes by Open-Meteo.com (CC BY 4.0)."


def credit(with_era5: bool) -> str:
    """The credit for the forecasts, and for ERA5 if that is the outcome."""
    return f"{_SOURCE} {_ERA5}" if with_era5 else _SOURCE


def with_era5_credit(archive: Archive) -> Archive:
    """The forecasts, credited for an outcome that has become ERA5 since they were fetched."""
    return labelled(replace(archive, credit=credit(with_era5=True)))


def is_credited(archive: Archive) -> bool:
    """Whether the archive's credit says that its forecasts are the ensemble's."""
    return _SOURCE in archive.credit


def labelled(archive: Archive) -> Archive:
    """The archive with the links that its credit implies."""
    if not is_credited(archive):
        return archive
    era5 = {"Open-Meteo.com": open_meteo.HOME} if _ERA5 in archive.credit else {}
    return replace(archive, links={**archive.links, "dynamical.org": HOME, **era5})
