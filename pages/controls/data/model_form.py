"""The choice of the leads and thresholds that go into a model file."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from logitcore.archives import Archive
from logitcore.drawing.text import plain
from logitcore.inputs.setup import Event, Setup
from logitcore.models import saved
from logitcore.models.model import Model
from logitcore.studies import saving
from logitcore.studies.forecast import usual_events
from logitcore.validation.tuning import Tuning
from logitcore.words import joined, with_unit
from pages.shell import bound, choices, progress


def model_file(archive: Archive, setup: Setup, model: Model) -> str:
    """Ask for the leads and thresholds to save. Returns the text of their file."""
    leads, tuning = archive.leads(setup.station), bound.tuning()
    scopes = {"one": f"{setup.lead} h only", "all": "Every lead time"}
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        scope = "one"
        if len(leads) > 1:
            label = "The model is for"
            scope = choices.one(label, "scope", list(scopes), buttons=True, format_func=scopes.get)
        events = [] if archive.yes_or_no else _further_events(archive, setup)
    # As on Forecast, the bound set on Explore is for the sidebar's event alone.
    more = tuple((event, Tuning(tuning.penalty)) for event in events)
    setups = [replace(setup, lead=lead) for lead in leads] if scope == "all" else [setup]
    records = [] if more else [saved.record(archive, setup, model)]
    if calls := [(one, tuning, more) for one in setups if more or one != setup]:
        found = progress.results("Fitting", saving.fit_place, archive, calls)
        places = [place for place, _ in found.values()]
        records += [record for place in places for record in place.records]
        _warn_of_others(archive, setup, places)
    return saved.to_json(sorted(records, key=lambda record: record["lead_h"]))


def _further_events(archive: Archive, setup: Setup) -> list[Event]:
    """Ask for thresholds to save beside the sidebar's, on the same side."""

    def parse(text: str) -> list[str]:
        return list(dict.fromkeys(f"{choices.finite(word):g}" for word in text.split(",") if word))

    def take() -> None:
        typed = (word.replace(",", ".") for word in st.session_state[key])
        kept = []
        for word in typed:
            try:
                kept += parse(word)
            except ValueError:
                choices.notify(f"{word[:40]} is not a number, so it is no threshold.")
        choices.put("thresholds", ",".join(kept))

    key, unit = "choice-thresholds", archive.about(archive.observed).unit
    chosen = st.session_state[key] = choices.parsed("thresholds", parse, list[str]())
    usual = [
        f"{e.threshold:g}" for e in usual_events(archive) if e.threshold != setup.event.threshold
    ]
    st.multiselect(
        with_unit(f"Further thresholds, beside {setup.event.threshold:g}", unit),
        list(dict.fromkeys([*usual, *chosen])),
        key=key,
        on_change=take,
        accept_new_options=True,
        placeholder="Choose or type a number",
        help="All go into one file. Their probabilities never cross, as on the Forecast page.",
        width=360,
    )
    events = (Event(float(word), setup.event.below) for word in chosen)
    return [event for event in events if event != setup.event]


def _warn_of_others(archive: Archive, setup: Setup, places: Sequence[saving.Fitted]) -> None:
    """Warn of the models that the page's heading does not stand for."""
    if turns := saving.turns_warning(archive, places, but=setup):
        st.warning(plain(turns))
    rough = {
        Event(entry["event"]["threshold"], entry["event"]["below"]).describe(archive): None
        for place in places
        for entry in place.records
        if "stand_in" in entry and "supporting" not in entry
    }
    if rough:
        st.warning(
            plain(
                f"There are too few events for a model of {joined(list(rough))}. Those chances are "
                "scaled from another threshold: they are rough, and their skill is unknown."
            )
        )
