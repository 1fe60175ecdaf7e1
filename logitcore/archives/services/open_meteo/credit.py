"""What must be said beside Open-Meteo's data. It travels with an archive, in its credit."""

from collections.abc import Sequence

from logitcore.archives.archive import Archive

HOME = "https://open-meteo.com/"
SUGGESTED_MM = 0.5
TERMS = (
    "The data is under CC BY 4.0, and the free service is for non-commercial use: up to 600 "
    "calls a minute, 5,000 an hour and 10,000 a day. A year of one model counts as about 55 calls."
)
ERA5_NOTE = (
    "ERA5 is a reanalysis, not a gauge: a model's estimate for a cell about 25 km wide, with a "
    f"little rain on many days that a gauge calls dry. Use a threshold above 0, such as "
    f"{SUGGESTED_MM} mm."
)
_NAME = "Open-Meteo.com"
_SOURCE = f"Weather data by {_NAME} (CC BY 4.0, doi:10.5281/zenodo.7970649)"
_ERA5 = "Outcome: Copernicus ERA5, a reanalysis and not a gauge."


def credit(models: Sequence[str], gauged: bool) -> str:
    outcome = "Outcome: your gauge." if gauged else _ERA5
    return f"{_SOURCE}. Forecasts: {', '.join(models)}. {outcome}"


def linked(escaped: str, markup: str) -> str:
    """The licence asks for a link wherever the data is shown."""
    return escaped.replace(_NAME, markup.format(name=_NAME, home=HOME))


def is_credited(archive: Archive) -> bool:
    return _SOURCE in archive.credit


def scores_era5(archive: Archive) -> bool:
    return _ERA5 in archive.credit
