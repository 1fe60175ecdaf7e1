"""The one sidebar of every page."""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any, TypeVar
from urllib.parse import quote, unquote

import streamlit as st

from logitcore.archives import Archive
from logitcore.archives.findings import Doubt
from logitcore.drawing.text import linked_markdown, plain
from logitcore.inputs import input_selection, sets
from logitcore.inputs.cases import NO_SEASON, PICKED_SEASON
from logitcore.inputs.features import PRODUCTS, TRANSFORMS
from logitcore.inputs.periods import date_range, period_label, six_months
from logitcore.inputs.setup import Event, Setup
from logitcore.studies.cache import cached
from logitcore.studies.describe import season_note
from pages.shell import (
    choices,
    data_source,
    excluded_inputs,
    frame,
    grouping,
    jobs,
    measure,
    months,
    user_data,
)

T = TypeVar("T")
PERIODS = {"all": "All days", "six-months": "Six months only", "dates": "Choose dates…"}
INPUTS_HELP = (
    "The inputs are the forecast values that the model turns into a probability. If in doubt, keep "
    "*recommended*.\n\n"
    "- A *run* is the single high-resolution forecast. An *ensemble* is many forecasts of the same "
    "day: a control run, and *members* that start from slightly different weather. Their *spread* "
    "is how much they disagree.\n"
    "- *recommended* uses the cube roots of the rain forecasts, and the shares of members with "
    "rain. For other variables it uses the run, and the ensemble's mean and spread.\n"
    "- I to IV and *summary* are the sets that the paper compares.\n"
    "- Every set also includes the time of year (the season). *recommended* does so only if the "
    "days cover most of a year."
)
TABLE_INPUTS_HELP = (
    "The inputs are the columns that the model may forecast from. Choose “Your own mix” to add "
    "their squares and roots."
)
EVENT_HELP = (
    "The event is what the model gives a probability for: an observed value above, or below, the "
    "threshold beside it."
)


def show(warn_of_doubts: bool = True) -> tuple[Archive, Setup]:
    """Start a page: draw the sidebar, and return the archive and set-up chosen in it.

    `warn_of_doubts` points to the Data page if the archive has open doubts or a fetch is running.
    """
    frame.enter()
    jobs.limit_blas()
    choices.put("inputs", choices.get("inputs", sets.RECOMMENDED))
    with st.sidebar:
        archive = data_source.choose()
        if warn_of_doubts and (
            fetching := user_data.current().fetching
        ):  # The Data page says more.
            st.info(plain(fetching.news))
        station = _select_if_several("Station", "station", archive.stations)
        leads = archive.leads(station)
        lead = _select_if_several(
            "Lead time",
            "lead",
            leads,
            48 if 48 in leads else leads[0],
            format_func="{} h".format,
            help="How far ahead the forecast looks: 48 h is a forecast made two days before.",
        )
        in_months = months.chosen(archive)
        start, end = _period(archive, station, in_months)
        event = _event(archive)
        inputs = _inputs(archive)
        for_measure = st.container()
        in_use = in_months or excluded_inputs.picked_words() or st.session_state.get("own-months")
        more = "Months and single inputs" if archive.dated else "Single inputs"
        with st.expander(more, expanded=bool(in_use)):
            if archive.dated:
                months.show(in_months)
            only = excluded_inputs.show_picker(archive, inputs)
        without = excluded_inputs.show(archive, inputs)
        setup = Setup(
            station, lead, inputs, event, start, end, without=without, only=only, months=in_months
        )
        with for_measure:
            measure.show(archive, setup)
        grouping.chosen(archive)
        choices.write_address()
        for note in sets.absences(archive, setup.inputs):
            st.caption(plain(note))
        if note := cached(season_note, archive, setup):
            st.caption(note)
        if caution := archive.threshold_warning(event.threshold):
            st.warning(plain(caution))
        st.caption(linked_markdown(archive.credit, archive.links))
    data_source.show_missing_data_notice()
    data_source.show_foreign_link_notice(archive)
    if warn_of_doubts and (doubts := user_data.open_doubts(archive)):
        _show_doubts(doubts)
    return archive, setup


def _select_if_several(
    label: str, name: str, options: Sequence[T], default: T | None = None, **more: Any
) -> T:
    if len(options) > 1:
        return choices.one(label, name, options, default, **more)
    return choices.parsed(name, {str(options[0]): options[0]}.__getitem__, options[0])


def _show_doubts(doubts: list[Doubt]) -> None:
    first = re.split(r"(?<=[.:]) (?=[A-Z]|the )", doubts[0].finding)[0].rstrip(".:")
    more = f" (and {len(doubts) - 1} more)" if len(doubts) > 1 else ""
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.warning(plain(f"These results may mislead. {first}{more}."))
        st.page_link("pages/data.py", label="Settle it on Data", icon=":material/arrow_forward:")


def notes_not_shown(notes: Iterable[str]) -> list[str]:
    """The notes that the sidebar does not show already."""
    return [note for note in notes if note not in (NO_SEASON, PICKED_SEASON)]


def link_named_no_inputs() -> bool:
    """Whether this run follows a link without `inputs`, which keeps its released meaning."""
    return bool(st.session_state["unnamed-inputs"])


def heading(archive: Archive, setup: Setup, with_lead: bool = True, event_days: str = "") -> str:
    """What a page is showing, as Markdown: place, event, days, and what is picked or left out.

    `event_days` is text to follow the event, such as " on 40 of 180 days".
    """
    place = _place(archive, setup) if with_lead else setup.station
    badge = ":orange-badge[Simulated data] " if archive.simulated else ""
    event = setup.event.describe(archive) + event_days
    parts = [event, period_label(setup), excluded_inputs.summary(archive, setup)]
    return " · ".join([f"{badge}**{plain(place)}**", *map(plain, filter(None, parts))])


def _place(archive: Archive, setup: Setup) -> str:
    return f"{setup.station}, {setup.lead} h" if archive.has_leads else setup.station


def _period(
    archive: Archive, station: str, in_months: tuple[int, ...]
) -> tuple[date | None, date | None]:
    if not archive.dated:
        return None, None
    period = choices.one(
        "Period",
        "period",
        list(PERIODS),
        format_func=PERIODS.get,
        help="The days that the model learns from and is tested on. The paper also tries six "
        "months only: with so few days a model easily learns noise (over-fits), so the bound μ "
        "matters more.",
    )
    if period == "all":
        return None, None
    if period == "six-months":
        return cached(six_months, archive, station, in_months)
    first, last = cached(date_range, archive, station)
    return (
        choices.day("From", "start", first, first, last),
        choices.day("To", "end", last, first, last),
    )


def _event(archive: Archive) -> Event:
    if archive.yes_or_no:
        events = {"above": Event(), "below": Event(0.5, below=True)}
        names = {side: event.describe(archive) for side, event in events.items()}
        return events[choices.one("Event", "side", list(events), format_func=names.get)]
    observed = archive.about(archive.observed)
    left, right = st.columns(2, vertical_alignment="bottom", gap="xsmall")
    with left:
        side = choices.one("Event", "side", ["above", "below"], help=EVENT_HELP)
    with right:
        name = f"{observed.label}, {observed.unit}" if observed.unit else "Threshold"
        threshold = choices.number(
            name, "threshold", archive.usual_threshold, step=0.5, format="%g"
        )
    return Event(threshold, side == "below")


def _inputs(archive: Archive) -> str:
    def title(name: str) -> str:
        return "Your own mix…" if name == "mix" else sets.set_title(archive, name)

    if choices.get("inputs") == choices.UNNAMED and (only := excluded_inputs.picked_words()):
        usual = [sets.RECOMMENDED, sets.released_default(archive)]  # No older link has a pick.
        choices.put("inputs", input_selection.set_to_pick_from(archive, usual, only))
    st.session_state["unnamed-inputs"] = choices.get("inputs", sets.RECOMMENDED) == choices.UNNAMED
    if link_named_no_inputs():
        choices.put("inputs", sets.released_default(archive))
    linked = [name for name in sets.available_sets(archive) if name == choices.get("inputs")]
    names = list(dict.fromkeys([*sets.offered_sets(archive), *linked, "mix"]))
    name = choices.one(
        "Inputs",
        "inputs",
        names,
        format_func=title,
        help=INPUTS_HELP if archive.dated else TABLE_INPUTS_HELP,
        forget=["first", "second", "effect", "dials", "only"],
    )
    choices.put("inputs", name)
    if name != "mix":
        return name
    known = [quote(v, safe="") for v in archive.variables]  # a name may hold a comma
    variables = choices.several(
        "Variables",
        "variables",
        known,
        known[:3],
        format_func=lambda v: archive.about(unquote(v)).label,
    )
    offered = sets.available_products(archive)
    usual = [product for product in offered if product in ("h", "mean", "other")]
    products = choices.several("Products", "products", offered, usual, format_func=PRODUCTS.get)
    transforms = choices.several(
        "Transforms", "transforms", list(TRANSFORMS), ["plain"], format_func=TRANSFORMS.get
    )
    return str(sets.Mix(tuple(map(unquote, variables)), tuple(products), tuple(transforms)))
