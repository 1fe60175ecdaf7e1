"""The Data page's form for fetching a place, and what can be done with one that was fetched."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from logitcore.archives import Archive, fetching
from logitcore.archives.fetched import Fetched
from logitcore.archives.files import Mapping, write_csv
from logitcore.archives.services import ensemble, gauge_search, meteostat, open_meteo
from logitcore.archives.services.outcome import Choice, fetch_outcome
from logitcore.archives.services.place import DEFAULT_MODEL, EARLIEST, MODELS, latest_day
from logitcore.drawing.text import plain
from logitcore.errors import InputError
from pages.controls import place_search
from pages.controls.data import ensemble_fetch, file_form, questions
from pages.controls.place_search import KEPT
from pages.shell import choices, data_source, local_places, progress, user_data
from pages.shell.remedies import on_page
from pages.shell.upload import Upload

OUTCOMES = {"nearest": "Nearest gauge", "era5": "ERA5 reanalysis", "own": "My own gauge"}
NEAREST = (
    f"The nearest of [Meteostat]({meteostat.HOME})'s gauges, within {gauge_search.FARTHEST_KM} km "
    f"and {gauge_search.MOST_METRES} m of height, that measured enough days and passes the checks "
    "against the forecasts. Else ERA5."
)
OPEN_METEO = (
    "Past forecasts of rain, pressure and temperature, 1 to 7 days ahead. "
    f"[Weather data by Open-Meteo.com]({open_meteo.HOME}), free for non-commercial use."
)

Work = Callable[[fetching.Progress], Fetched]


def show(loaded: Archive) -> None:
    """Show the form, and the details of the `loaded` archive if that is a fetched place."""
    fetched = data_source.chosen_place()
    place_search.show()
    left, right = st.columns(2)
    with left:
        source = _segmented(
            "Forecasts", "source", fetching.SOURCES, fetched.source if fetched else None
        )
        about = (
            (ensemble_fetch.ABOUT, None) if source == "ensemble" else (OPEN_METEO, open_meteo.TERMS)
        )
        st.caption(about[0], help=about[1])
    with right:
        uploaded = "own" if "gauge" in user_data.current().uploads else None
        usual = fetched.outcome.asked_for if fetched else uploaded
        outcome = _segmented("What really fell", "outcome", OUTCOMES, usual)
        if outcome != "own":
            st.caption(NEAREST if outcome == "nearest" else open_meteo.ERA5_NOTE)
    if outcome == "own":
        label = "A file with a date and that UTC day's rain on each row. Only you can see it."
        file_form.show("gauge", label)
    with st.container(horizontal=True, vertical_alignment="center"):
        pressed = st.button(
            "Fetch the forecasts", type="primary", disabled=ensemble_fetch.is_busy()
        )
        details = _period_and_models(source, fetched)
        st.caption(place_search.UNTRIED, width=640)
    if pressed:
        _run(partial(_fetch, source, outcome, details))
    if fetched:
        _show_fetched(fetched, loaded)
        questions.loaded_doubts(loaded)


def rejoin_gauge(gauge: Upload) -> None:
    """Join a corrected gauge to the same forecasts."""
    if (
        (old := user_data.current().fetched)
        and (rain := gauge.archive) is not None
        and not gauge.adopted
    ):
        gauge.adopted = True
        _run(lambda _: replace(old, outcome=fetch_outcome(old.place, rain), mapping=gauge.mapping))


def _segmented(label: str, key: str, options: dict[str, str], default: str | None) -> str:
    return st.segmented_control(
        label,
        list(options),
        default=st.session_state.setdefault(f"first-{key}", default or next(iter(options))),
        required=True,
        format_func=options.__getitem__,
        key=f"place-{key}",
        **KEPT,
    )


def _period_and_models(source: str, fetched: Fetched | None) -> dict[str, Any]:
    days: dict[str, Any] = {"min_value": EARLIEST, "max_value": latest_day(), **KEPT}
    days["format"] = "YYYY-MM-DD"
    with st.popover("Period" if source == "ensemble" else "Period and models"):
        details: dict[str, Any] = {
            "start": st.date_input("First day", fetching.DEFAULT_START, key="place-start", **days),
            "end": st.date_input("Last day", latest_day(), key="place-end", **days),
        }
        if source != "ensemble":
            used = [model for model in fetched.place.models if model in MODELS] if fetched else []
            models = st.multiselect(
                "Forecast models",
                list(MODELS),
                st.session_state.setdefault("first-models", used or [DEFAULT_MODEL]),
                format_func=MODELS.__getitem__,
                help="Each becomes an input of its own. Most begin in early 2024, JMA in 2018 and "
                "AIFS in February 2025. A fit uses only the days that all of them have.",
                key="place-models",
                **KEPT,
            )
            details["models"] = tuple(models)
    return details


def _fetch(source: str, kind: Any, details: dict[str, Any], tell: fetching.Progress) -> Fetched:
    if None in details.values():
        raise InputError("Fill in the first and the last day, under Period.")
    place, mapping = replace(place_search.place(), **details), Mapping()
    outcome: Choice = kind
    if kind == "own":
        if not (upload := user_data.current().uploads.get("gauge")) or upload.archive is None:
            raise InputError("No gauge file is read yet. Upload one, or choose another outcome.")
        outcome, mapping, upload.adopted = upload.archive, upload.mapping, True
    work = partial(fetching.fetch_place, place, source, outcome, mapping=mapping)
    if source == "ensemble":
        ensemble_fetch.start(place.station, work)
    return work(tell)


def _run(work: Work, same_place: bool = False) -> None:
    bar = st.empty()
    try:
        fetched = work(partial(progress.advance, bar))
    except InputError as error:
        bar.error(plain(f"{on_page(error)} The data that was loaded before is kept."))
        return
    data_source.use_place(fetched, same_place=same_place)


def _show_fetched(fetched: Fetched, archive: Archive) -> None:
    place, outcome, work = fetched.place, fetched.outcome, None
    with st.container(border=True):
        kept = (
            "Kept on this computer"
            if data_source.is_stored()
            else "Kept for this browser for a day"
        )
        days = f"{fetched.archive.table['date'].min():%Y-%m-%d} to {place.end}"
        last = archive.table["date"][archive.table["obs"].notna()].max()
        if last < pd.Timestamp(place.end):
            days += f", observed until {last:%Y-%m-%d}"
        st.markdown(f"**{plain(place.station)}**, {days}. {plain(outcome.summary)}")
        if outcome.setbacks:
            st.caption(plain(outcome.setbacks))
        if fetched.corrected or (outcome.gauge and fetched.mapping.shift is not None):
            work = _shift(fetched)
        if lacking := " ".join(ensemble.notes_on_missing_runs(archive)):
            st.info(plain(lacking))
        with st.container(horizontal=True, vertical_alignment="center"):
            if st.button(
                "Fetch the rest" if lacking else "Update",
                icon=":material/refresh:",
                help="Fetches only the days that are lacking.",
                disabled=ensemble_fetch.is_busy(),
            ):
                work = partial(_updated, fetched)
            _next_steps(archive, fetched.source)
            st.caption(
                f"{kept}.",
                width="content",
                help=None if local_places.is_enabled() else user_data.TERMS,
            )
        if work:
            _run(work, same_place=True)


def _shift(fetched: Fetched) -> Work | None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if fetched.corrected:
            st.info(plain(fetched.corrected))
        else:
            st.warning("The gauge keeps Meteostat's dates, as you chose, though they fit worse.")
        if not st.button("Undo" if fetched.corrected else "Correct them"):
            return None
    return lambda _: replace(fetched, mapping=Mapping(shift=0 if fetched.corrected else None))


def _updated(old: Fetched, tell: fetching.Progress) -> Fetched:
    if old.source == "ensemble":
        end = old.place.end if ensemble.notes_on_missing_runs(old.archive) else None
        ensemble_fetch.start(old.place.station, partial(fetching.updated, old, end=end), old)
    new = fetching.updated(old, tell)
    choices.notify(fetching.update_summary(old, new))
    return new


def _next_steps(archive: Archive, source: str) -> None:
    if st.button("Is rain alone enough? See the skill"):
        choices.put("sets", ["I", "II", "III", "IV"] if source == "ensemble" else ["I", "II"])
        choices.put("against", "previous", forget=["question"])
        st.switch_page("pages/skill.py")
    st.download_button(
        "Save as CSV",
        lambda: write_csv(archive),
        f"{source}.csv",
        "text/csv",
        on_click="ignore",
        icon=":material/download:",
    )
