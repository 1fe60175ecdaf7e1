"""The Data page's form for fetching a place's forecasts from Open-Meteo."""

from datetime import date, timedelta
from functools import partial
from typing import Any

import streamlit as st

from logitcore.archives import Archive
from logitcore.archives.files import write_csv
from logitcore.archives.services import open_meteo
from logitcore.errors import InputError
from pages.drawing.text import plain
from pages.shell import choices, progress, sources
from pages.views.data import uploads

OUTCOMES = {"era5": "ERA5 reanalysis", "gauge": "My own gauge"}
USUAL_START = date(2024, 2, 15)  # ECMWF's archive is then a week old, and so has every lead.
# Kept for the session, and not in the address: a link must not tell where a visitor lives.
KEPT: dict[str, Any] = {"persist_state": "session"}


def show(loaded: Archive) -> None:
    st.caption(
        "Past forecasts of rain, pressure and temperature, 1 to 7 days ahead. "
        f"[Weather data by Open-Meteo.com]({open_meteo.HOME}). {open_meteo.TERMS}"
    )
    wanted = _place()
    outcome = st.segmented_control(
        "What really fell",
        list(OUTCOMES),
        default="era5",
        required=True,
        format_func=OUTCOMES.__getitem__,
        key="place-outcome",
        **KEPT,
    )
    gauge = None
    if outcome == "gauge":
        label = "A file with a date and that UTC day's rain on each row. Only you can see it."
        gauge = uploads.show("gauge", label, gauge=True)
    else:
        st.caption(open_meteo.ERA5_NOTE)
    with st.container(horizontal=True):
        pressed = st.button("Fetch the forecasts", type="primary")
        if open_meteo.is_credited(loaded):
            _next_steps(loaded)
    if pressed:
        _fetch(wanted, outcome == "gauge", gauge)


def _place() -> dict[str, Any]:
    name, north, east, first, last = st.columns([3, 2, 2, 2, 2])
    degrees: dict[str, Any] = {"value": None, "step": 0.01, "format": "%g", **KEPT}
    latest = open_meteo.latest_day()
    days: dict[str, Any] = {"min_value": open_meteo.EARLIEST, "max_value": latest, **KEPT}
    days["format"] = "YYYY-MM-DD"
    return {
        "name": name.text_input("Name", placeholder="Optional", key="place-name", **KEPT),
        "latitude": north.number_input(
            "Latitude, °N", placeholder="South: minus", key="place-north", **degrees
        ),
        "longitude": east.number_input(
            "Longitude, °E", placeholder="West: minus", key="place-east", **degrees
        ),
        "start": first.date_input("First day", USUAL_START, key="place-start", **days),
        "end": last.date_input("Last day", latest - timedelta(days=5), key="place-end", **days),
        "models": tuple(
            st.multiselect(
                "Forecast models",
                list(open_meteo.MODELS),
                [open_meteo.DEFAULT_MODEL],
                format_func=open_meteo.MODELS.__getitem__,
                help="Each becomes an input of its own. Most begin in early 2024, JMA in 2018 and "
                "AIFS in February 2025. A fit uses only the days that all of them have.",
                key="place-models",
                **KEPT,
            )
        ),
    }


def _fetch(wanted: dict[str, Any], gauged: bool, gauge: Archive | None) -> None:
    bar = st.empty()
    try:
        if lacking := [field for field, value in wanted.items() if value is None]:
            raise InputError(f"Fill in the {' and the '.join(lacking)} first.")
        if gauged and gauge is None:
            raise InputError("No gauge file is read yet. Upload one, or choose ERA5.")
        archive = open_meteo.fetch(
            open_meteo.Place(**wanted), gauge, partial(progress.advance, bar)
        )
    except InputError as error:
        bar.error(plain(f"{error} The data that was loaded before is kept."))
        return
    sources.adopt(archive, "gauge" if gauged else "", wanted)


def _next_steps(archive: Archive) -> None:
    if st.button("Is rain alone enough? See the skill"):
        choices.put("sets", ["I", "II"])
        choices.put("against", "previous")
        st.switch_page("pages/skill.py")
    st.download_button(
        "Save as CSV",
        lambda: write_csv(archive),
        "open-meteo.csv",
        "text/csv",
        on_click="ignore",
        icon=":material/download:",
        help="Fetched data is kept for this browser for a day. Load the file on a later one.",
    )
