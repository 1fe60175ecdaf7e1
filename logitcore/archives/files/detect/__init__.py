"""Detectors: cells in, proposals out. They change nothing, and each sees what is settled so far.

Here they stand in the order in which they run. Which proposal wins is not decided by that order,
but by its `Strength`.
"""

from collections.abc import Callable, Sequence

from logitcore.archives.files.detect import (
    codes,
    columns,
    dates,
    families,
    gauges,
    given,
    keys,
    layouts,
    observed,
    outcomes,
    places,
    plain_tables,
    shift,
    spelling,
    sums,
    totals,
    units,
)
from logitcore.archives.files.detect.table import Proposals, Tables
from logitcore.archives.files.plan.plan import Plan

Detector = Callable[..., Proposals]
"""It takes the `Table`s. After the cells are parsed, it also takes them as read, and the plan."""


def _each(*detectors: Detector) -> list[Detector]:
    """Detectors of one file, as detectors of all."""

    def for_all(detector: Detector) -> Detector:
        def run(tables: Tables, read: Sequence = (), plan: Plan | None = None) -> Proposals:
            for table in tables:
                yield from detector(table, read[table.number], plan) if plan else detector(table)

        return run

    return list(map(for_all, detectors))


_SAID = [given.by_user, given.by_saved_plan, *_each(layouts.stated), given.by_model]
_OF_ONE_FILE = _each(
    layouts.published,
    layouts.previous_runs,
    columns.by_kind,
    dates.date_parts,
    columns.by_name,
    columns.counters,
    dates.issue_and_valid,
    columns.runners_up,
    keys.repeats,
    columns.bare_variables,
    families.members,
    families.summaries,
)
_SPELLING = [
    *_each(spelling.decimal_mark, spelling.date_order, spelling.lead_unit),
    dates.by_observations,
    *_each(spelling.clocks_and_zones),
]


def roles(need_observations: bool) -> list[Detector]:
    """What each column is for, and how its cells are written."""
    return [
        *_SAID,
        *_OF_ONE_FILE,
        families.of_the_observed,  # If that succeeds, its file holds forecasts.
        gauges.which_files,
        gauges.measurements,
        outcomes.by_name,
        *[outcomes.by_values] * need_observations,
        *_each(outcomes.hindsight, columns.labels),
        gauges.lone_gauge,
        outcomes.event,
        families.of_the_observed,  # Again, now that the outcome is known.
        plain_tables.ordinary_inputs,
        observed.variable,
        given.by_user_for_groups,
        plain_tables.categories,
        *[outcomes.still_open] * need_observations,
        *_SPELLING,
    ]


GAUGE_ROLES = [
    gauges.all_files,
    *_SAID,
    *_OF_ONE_FILE,
    gauges.measurements,
    given.by_user_for_groups,
    outcomes.still_open,
    *_SPELLING,
]
CODES_AND_PLACES = [*_each(codes.codes), places.stations, places.one_place, places.leads]
UNITS = _each(units.units, units.rates_and_limits, units.unlike_the_model)
TOTALS = [totals.extra_reports, totals.gauge_totals, totals.forecast_totals, totals.other_totals]
FORECAST_SUMS = [sums.of_forecasts, sums.as_the_models]
GAUGE_SUMS = [sums.of_gauges]
JOIN = [shift.days, shift.time_of_day]
