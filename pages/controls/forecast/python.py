"""The Forecast page's Python code."""

from dataclasses import replace
from datetime import date

from logitcore.archives import Archive
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.studies import forecast
from logitcore.studies.cache import cached
from pages.shell import data_source, python_code


def show(archive: Archive, setup: Setup, first: date | None) -> None:
    """Show the script for the week from `first`, or with None for the archive's coming days."""
    event, usual = setup.event, forecast.usual_events(archive)
    # A place's CSV forgets that its amounts start higher.
    name_them = bool(data_source.chosen_place()) and usual != forecast.AMOUNTS
    studied = setup
    try:
        cached(select_cases, archive, setup)
    except InputError:  # An event too rare for a Study of its own can still be forecast.
        common = float(f"{archive.rows(setup.station, setup.lead)['obs'].mean():.3g}")
        studied, name_them = replace(setup, event=replace(event, threshold=common)), True
    amounts = [one.threshold for one in dict.fromkeys([event, *usual]) if one.below == event.below]
    day = first or (archive.run and archive.run.issued.date())
    named = amounts if name_them else None
    python_code.show(
        archive, studied, "forecast", summary=studied is setup, day=day, thresholds=named
    )
