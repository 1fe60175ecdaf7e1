"""The Data page's form for fetching a place's forecasts from Open-Meteo."""

from datetime import date, timedelta
from functools import partial
from typing import Any

import streamlit as st

from logitcore.archives import Archive
from logitcore.archives.files import checked_against_gauge, write_csv
from logitcore.archives.services import open_meteo
from logitcore.errors import InputError
from pages.drawing.text import plain
from pages.shell import choices, own, progress, sources
from pages.shell.upload import Upload
from pages.views.data import questions, uploads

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
        default="gauge" if "gauge" in own.mine().uploads else "era5",
        required=True,
        format_func=OUTCOMES.__getitem__,
        key="place-outcome",
        **KEPT,
    )
    if outcome == "gauge":
        label = "A file with a date and that UTC day's rain on each row. Only you can see it."
        uploads.show("gauge", label)
    else:
        st.caption(open_meteo.ERA5_NOTE)
    with st.container(horizontal=True):
        pressed = st.button("Fetch the forecasts", type="primary")
        if open_meteo.is_credited(loaded):
            _next_steps(loaded)
    if pressed:
        _fetch(wanted, outcome == "gauge")
    if own.mine().place:
        questions.of_loaded(loaded)


def follow(gauge: Upload) -> None:
    """Join a corrected gauge to the same forecasts, most of which are in the cache."""
    if gauge.archive is not None and not gauge.adopted:
        gauge.adopted = True
        _fetch(own.mine().place, gauged=True)


def _place() -> dict[str, Any]:
    before = own.mine().place  # A reload empties the form, but not this.
    name, north, east, first, last = st.columns([3, 2, 2, 2, 2])
    degrees: dict[str, Any] = {"step": 0.01, "format": "%g", **KEPT}
    latest = open_meteo.latest_day()
    days: dict[str, Any] = {"min_value": open_meteo.EARLIEST, "max_value": latest, **KEPT}
    days["format"] = "YYYY-MM-DD"
    return {
        "name": name.text_input(
            "Name", before.get("name", ""), placeholder="Optional", key="place-name", **KEPT
        ),
        "latitude": north.number_input(
            "Latitude, °N",
            value=before.get("latitude"),
            placeholder="South: minus",
            key="place-north",
            **degrees,
        ),
        "longitude": east.number_input(
            "Longitude, °E",
            value=before.get("longitude"),
            placeholder="West: minus",
            key="place-east",
            **degrees,
        ),
        "start": first.date_input(
            "First day", before.get("start", USUAL_START), key="place-start", **days
        ),
        "end": last.date_input(
            "Last day", before.get("end", latest - timedelta(days=5)), key="place-end", **days
        ),
        "models": tuple(
            st.multiselect(
                "Forecast models",
                list(open_meteo.MODELS),
                before.get("models", [open_meteo.DEFAULT_MODEL]),
                format_func=open_meteo.MODELS.__getitem__,
                help="Each becomes an input of its own. Most begin in early 2024, JMA in 2018 and "
                "AIFS in February 2025. A fit uses only the days that all of them have.",
                key="place-models",
                **KEPT,
            )
        ),
    }


def _fetch(wanted: dict[str, Any], gauged: bool) -> None:
    upload = own.mine().uploads.get("gauge") if gauged else None
    gauge = upload.archive if upload else None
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
    if upload:
        archive, upload.adopted = checked_against_gauge(archive, upload.mapping), True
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
