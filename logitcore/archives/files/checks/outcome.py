"""Can the outcome be what the forecasts are for?"""

from collections.abc import Sequence

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.archives.columns import VARIABLES
from logitcore.archives.files import thresholds
from logitcore.archives.files.checks import sample
from logitcore.archives.files.checks.origins import Origins
from logitcore.archives.files.checks.sample import Station
from logitcore.archives.files.measures import parsed
from logitcore.archives.files.plan.plan import UNITS
from logitcore.archives.findings import Doubt, Remedy

_ANOTHER = (Remedy("outcome", None, "Choose another outcome"),)


def no_measurement(archive: Archive, stations: Sequence[Station]) -> Doubt | None:
    """A doubt if the outcome is constant, or counts the rows."""
    obs = sample.values(archive, ["obs"], sample.longest(archive, stations))[:, 0]
    if len(obs) < thresholds.FEWEST_CHECKED:
        return None
    if archive.table["obs"].min() == archive.table["obs"].max():
        sign = f"is {obs[0]:g} on every {archive.nouns.case}, so it is always or never the event"
    # A table without dates may be sorted by its outcome.
    elif sample.moves_one_way(obs) if archive.dated else sample.is_consecutive(obs):
        sign = f"runs from {obs[0]:g} to {obs[-1]:g}, as a count of rows or a running total does"
    else:
        return None
    finding = f"The outcome {sign}. It may be the wrong column."
    return Doubt(finding, remedies=_ANOTHER, kind="outcome")


def never_dry(archive: Archive, stations: Sequence[Station]) -> list[Doubt]:
    """A record of wet days alone, which shows even where the others' forecasts are gone too."""
    rows = sample.longest(archive, stations)
    if archive.observed != "prcp" or len(rows) < thresholds.FEWEST_CHECKED:
        return []
    steps = np.diff(sample.dates(archive, rows)) / sample.DAY
    if archive.table["obs"].min() <= 0 or steps.min() != 1:
        return []
    finding = (
        f"No observation is dry, and {steps.sum() - len(steps):,.0f} of {steps.sum() + 1:,.0f} "
        "days have none. If dry days were left out, the base rate of rain comes out too high."
    )
    doubt = Doubt(finding, "Add the dry days, with 0 for their rain.", kind="lost days")
    return [doubt] if (steps > 1).mean() > thresholds.SKIPPED_DAYS else []


def in_another_unit(archive: Archive, stations: Sequence[Station], origins: Origins) -> list[Doubt]:
    """A doubt if the outcome is close to a forecast of ours only once it is converted."""
    runs = {c.name: c.variable for c in archive.columns if c.variable in ("t2m", "mslp")}
    read = origins.columns.get("obs")
    if not (runs and read) or archive.observed == "prcp" or "obs" in origins.mapping.units:
        return []
    name, fit, _ = sample.best_forecast(archive, stations, list(runs))
    pair = sample.values(archive, ["obs", name], sample.longest(archive, stations))
    obs, forecast = pair[np.isfinite(pair).all(axis=1)].T
    ours, *others = UNITS[runs[name]]
    if read.unit not in ("", ours) or len(obs) < thresholds.FEWEST_CHECKED:
        return []
    units = {text: unit for text in (ours, *others) if (unit := parsed(text))}
    errors = {text: np.abs(unit.converted(obs) - forecast).mean() for text, unit in units.items()}
    best = min(errors, key=errors.__getitem__)
    close = fit > thresholds.CLOSE_FIT and errors[best] < forecast.std()
    if not close or errors[ours] < thresholds.UNIT_GAIN * errors[best] or best == ours:
        return []
    finding = (
        f"{read.name!r} averages {obs.mean():.4g} and {origins.name(name)!r} {forecast.mean():.4g} "
        f"{ours}, but they agree if the observations are in {units[best].words}."
    )
    convert = Remedy("units.obs", best, f"They are in {units[best].words}")
    return [Doubt(finding, remedies=(convert, Remedy("units.obs", ours, "Keep them")), kind="size")]


def unrelated(archive: Archive, stations: Sequence[Station], origins: Origins) -> list[Doubt]:
    """A doubt if the record shows no relation, and is long enough to rule out a skilful one."""
    names = sample.forecasts_of_outcome(archive)
    if not names and (origins.joined or (archive.has_leads and not origins.is_vouched_for("obs"))):
        names = [column.name for column in archive.columns if column.variable not in VARIABLES]
    if not names or archive.table["lead_h"].iloc[stations[0].rows[0]] > thresholds.SKILFUL_LEAD:
        return []
    name, fit, _ = sample.best_forecast(archive, stations, names)
    pair = sample.values(archive, ["obs", name], sample.longest(archive, stations))
    pair = sample.ranks(pair[np.isfinite(pair).all(axis=1)])
    persistence = np.prod([sample.correlation(x[1:], x[:-1]) for x in pair.T]).clip(0)
    worth = min(map(sample.telling, pair.T)) * (1 - persistence) / (1 + persistence)
    chance = thresholds.RELATED_Z / np.sqrt(worth)
    if abs(fit) > max(thresholds.NO_FIT, chance) or abs(fit) + chance > thresholds.SKILFUL_FIT:
        return []
    finding = (
        f"The observations in {origins.name('obs')!r} are unrelated to the forecasts: the best "
        f"rank correlation is {fit:z.2f}. They may be of another quantity, place or date."
    )
    return [Doubt(finding, remedies=_ANOTHER, kind="outcome")]
