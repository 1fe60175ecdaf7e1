"""The view "forecast": a week's probabilities."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from logitcore.answers.forecast import week
from logitcore.answers.view import View
from logitcore.archives import Archive
from logitcore.arguments import as_day
from logitcore.errors import InputError
from logitcore.inputs.setup import Setup
from logitcore.studies import forecast
from logitcore.studies.cache import cached
from logitcore.validation.tuning import Tuning


def view(
    archive: Archive,
    setup: Setup,
    tuning: Tuning,
    *,
    day: date | str | None = None,
    thresholds: Iterable[float] | float | None = None,
) -> View:
    """The week from `day`, as forecast then, for these `thresholds`. See `Study.forecast`."""
    events, first = forecast.events_of(archive, setup.event, thresholds), as_day(day, "day")
    live = archive.run is not None and not first
    planned, about = forecast.plan_with_notes(archive, replace(setup, event=events[0]), first)
    more = () if thresholds is None else (tuple(events),)  # else the page's own cached call
    days, refusals = [], []
    for one, when in planned:
        try:
            days.append(cached(forecast.forecast_day, archive, one, when, tuning, *more))
        except InputError as error:
            refusals.append(error)
    if not days:
        raise refusals[0]
    warnings = [
        *(doubt.finding for doubt in archive.doubts),
        forecast.drizzle_warning(archive, events),
        *archive.not_among_doubts(warning for one in days for warning in one.warnings),
        *map(str, refusals),
        *week.cautions(archive, days, events),
    ]
    return View(
        "Forecast",
        [week.answer(archive, days, events, tuning, live)],
        warnings=list(dict.fromkeys(filter(None, warnings))),
        about=about,
        notes=[week.training(archive, days, tuning, days[0].notes)],
        links=archive.links,
    )
