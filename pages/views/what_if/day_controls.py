"""The What-if page's controls: the day to start from, and the changes to it."""

from urllib.parse import quote

import numpy as np
import pandas as pd
import streamlit as st

from logitcore.archives import Archive
from logitcore.models.inputs import OF_MEMBERS
from logitcore.models.model import Model
from logitcore.models.setup import Setup
from logitcore.studies import what_if
from pages.drawing.text import plain
from pages.shell import choices

MOST_DIALS = 4
PARTS = {"all": "All", "run": "Run only", "ensemble": "Ensemble only"}


def starting_day(archive: Archive, setup: Setup, model: Model) -> pd.DataFrame:
    """One row, of any day of the station that the model can forecast."""
    rows = archive.rows(setup.station, setup.lead)
    rows = rows[np.isfinite(model.log_odds_of(rows))]
    seen = rows[rows["obs"].notna()]
    notable = what_if.notable_days(
        model, seen, setup.event.happens(seen["obs"].to_numpy()).astype(float)
    )
    days = rows["date"].dt.date if archive.dated else pd.Series(rows.index + 1, rows.index)
    titles = {
        "highest": "Wettest" if archive.observed == "prcp" else "Highest",
        "miss": "Worst miss",
        "uncertain": "Most uncertain",
    }
    shortcuts = {titles[key]: days[seen.index[position]] for key, position in notable.items()}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        first, default, last = days.iloc[0], shortcuts["Most uncertain"], days.iloc[-1]
        if archive.dated:
            wanted = choices.day("Start from the day", "day", default, first, last, width=140)
            distance = (rows["date"] - pd.Timestamp(wanted)).abs()
        else:
            number = choices.number(
                "Start from row", "day", float(default), step=1.0, format="%g", width=140
            )
            distance = (days - number).abs()
        for title, day in shortcuts.items():
            st.button(title, on_click=choices.put, args=("day", day))
        st.markdown("[Compare two set-ups ↓](#compare-two-set-ups)", width="content")
        if distance.to_numpy().min():
            st.caption(
                f"That day has no forecast. The nearest is {days.iloc[int(distance.argmin())]}."
            )
    return rows.loc[[distance.idxmin()]]


def changes(archive: Archive, setup: Setup, model: Model, day: pd.DataFrame) -> pd.DataFrame:
    products = {item.product for item in model.inputs}
    part = "all"
    if "h" in products and products & {"e", "mean", "share"}:
        part = choices.one("Move", "move", list(PARTS), buttons=True, format_func=PARTS.get)
    # The changes are in absolute units, so they belong to one day's forecast.
    origin = f"{setup.station} {setup.lead} {day['date'].iloc[0]:%Y-%m-%d} {part}"
    if choices.get("set.on", origin) != origin:
        choices.forget_all("set.")

    dials = {quote(dial.name, safe=""): dial for dial in what_if.dials(archive, model, part)}
    shown = sorted(
        list(dials)[:MOST_DIALS], key=lambda key: archive.forecasts.index(dials[key].columns[0])
    )
    if len(dials) > MOST_DIALS:
        shown = choices.several(
            "Change", "dials", list(dials), shown, format_func=lambda key: dials[key].label
        )
    rows, levels = archive.rows(setup.station, setup.lead), {}
    for key in shown:
        dial = dials[key]
        issued = float(dial.level(day)[0])
        level = _level(dial, f"set.level.{key}", issued, rows)
        if level != issued:
            levels[dial] = level
    spread, when = 1.0, None
    if products & {"e", *OF_MEMBERS}:
        spread = choices.slider("Ensemble spread, times as wide", "set.spread", 1.0, 0.0, 3.0, 0.05)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if "cos" in products:
            today = day["date"].iloc[0].date()
            year = pd.Timedelta(days=366)
            when = choices.day("Date (season)", "set.date", today, today - year, today + year)
        st.button("Undo changes", on_click=choices.forget_all, args=("set.",))
    if levels or spread != 1 or choices.get("set.date"):
        choices.put("set.on", origin)
    choices.write_address()
    return what_if.changed(archive, day, levels, spread, when)


def _level(dial: what_if.Dial, name: str, issued: float, rows: pd.DataFrame) -> float:
    """A slider for the level, and a box for the same as a change from the issued forecast."""
    (low, high, step), box = dial.reach(rows), f"by-{name}"

    def typed() -> None:
        level = issued + st.session_state[box]
        choices.put(name, max(level, 0) if dial.non_negative else level)

    left, right = st.columns([2.4, 1], vertical_alignment="center")
    with left:
        title = plain(f"{dial.label}, {dial.unit}".strip(", "))
        level = choices.slider(title, name, issued, low, high, step)
    st.session_state[box] = float(f"{level - issued:.4g}")
    right.number_input("Change by", step=step, format="%g", key=box, on_change=typed)
    return level
