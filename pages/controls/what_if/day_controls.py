"""The What-if page's controls: the day to start from, the dials to show, and their place."""

from collections.abc import Mapping
from datetime import date, timedelta
from functools import partial
from typing import Any
from urllib.parse import quote

import numpy as np
import pandas as pd
import streamlit as st

from logitcore.archives import Archive
from logitcore.drawing.text import plain
from logitcore.errors import InputError
from logitcore.inputs.cases import Cases
from logitcore.inputs.periods import in_months, months_label
from logitcore.inputs.setup import Setup
from logitcore.models.model import Model
from logitcore.studies import what_if
from logitcore.words import listed
from pages.shell import choices

MOST_DIALS = 6
PARTS = {"all": "Run and ensemble", "run": "Run only", "ensemble": "Ensemble only"}
PARTS_HELP = (
    "The *run* is the single most detailed weather forecast. The *ensemble* is many coarser ones, "
    "its members, whose spread shows how unsure the forecast is."
)
EPOCH = date(1970, 1, 1)


def starting_day(archive: Archive, setup: Setup, model: Model) -> tuple[pd.DataFrame, str]:
    """Show the choice of a day that the model can forecast.

    Returns that day as one row, and the key in `PARTS` of what the dials move.
    """
    rows = archive.rows(setup.station, setup.lead)
    rows = rows[np.isfinite(model.log_odds_of(rows))]
    seen = rows[rows["obs"].notna() & in_months(rows["date"], setup.months)]
    notable = what_if.notable_days(
        model, seen, setup.event.happens(seen["obs"].to_numpy()).astype(float)
    )
    days = rows["date"].dt.date if archive.dated else pd.Series(rows.index + 1, rows.index)
    titles = {
        "highest": "Wettest" if archive.observed == "prcp" else "Highest",
        "miss": "Worst miss",
        "uncertain": "Most uncertain",
    }
    if archive.yes_or_no:
        del notable["highest"]
    shortcuts = {titles[key]: days[seen.index[position]] for key, position in notable.items()}
    with st.container(
        horizontal=True, vertical_alignment="center", gap="xsmall", key="what-if-day"
    ):
        st.markdown(f"**{archive.nouns.case.title()}**", width="content")
        box = {"width": 124, "label_visibility": "collapsed"}
        first, default, last = days.iloc[0], shortcuts["Most uncertain"], days.iloc[-1]
        if archive.dated:
            wanted = choices.day("Start from the day", "day", default, first, last, **box)
            distance = (days.map(date.toordinal) - wanted.toordinal()).abs()
        else:
            number = choices.number(
                "Start from row", "day", float(default), step=1.0, format="%g", **box
            )
            distance = (days - np.clip(number, first - 1, last + 1)).abs()
        for title, day in shortcuts.items():
            st.button(title, on_click=choices.put, args=("day", day))
        part = _part(model)
        if distance.to_numpy().min():
            lack = "day has no forecast" if archive.dated else "row is absent or incomplete"
            st.caption(f"That {lack}. The nearest is {days.iloc[int(distance.argmin())]}.")
    start = rows.loc[[distance.idxmin()]]
    if not in_months(start["date"], setup.months).all():
        st.warning(
            f"The model learned from {months_label(setup.months)} only, and may be far off on "
            "this day."
        )
    return start, part


def _part(model: Model) -> str:
    products = {item.product for item in model.inputs}
    if "h" not in products or not products & {"e", "mean", "share"}:
        return "all"
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        st.markdown("**Dials move**", width="content", help=PARTS_HELP)
        box: dict[str, Any] = {"label_visibility": "collapsed", "width": 175}
        return choices.one("Dials move", "move", list(PARTS), format_func=PARTS.get, **box)


def shown_dials(
    archive: Archive, model: Model, training: Cases, day: pd.DataFrame, part: str
) -> dict[str, what_if.Dial]:
    """Show the choice of dials for the one-row `day`. Returns them by their keys in a position.

    A dial that does not affect the model comes only with a link.
    """
    every = [d for d in what_if.dials(archive, model, part) if np.isfinite(d.level(day)[0])]
    felt = what_if.ranked_dials(model, training, every)
    by_name = {quote(dial.name, safe=""): dial for dial in (*felt, *every)}
    names = list(by_name)
    seasonal = any(not item.sources for item in what_if.active_inputs(model))
    first = names[: min(len(felt), MOST_DIALS - seasonal - what_if.responds_to_spread(model))]
    moved = [name for name in names if choices.get(f"set.level.{name}")]
    linked = {*choices.get("dials").split(","), *moved}
    offered = names[: len(felt)] + [name for name in names[len(felt) :] if name in linked]
    shown = list(dict.fromkeys([*first, *moved]))
    if len(felt) > len(first) or choices.get("dials"):
        shown = choices.several(
            "Dials to show", "dials", offered, shown, format_func=lambda name: by_name[name].label
        )
    if unused := [by_name[name].label for name in names[len(felt) :] if name not in shown]:
        st.caption(
            plain(f"The model ignores these, so they have no dial: {listed(unused, 5, '; ')}.")
        )
    # A category's switches come together, since one turns the others off.
    families = {by_name[name].family for name in shown} - {None}
    kin = [name for name in offered if name in shown or by_name[name].family in families]
    places = {by_name[name].family or name: kin.index(name) for name in reversed(kin)}
    kin.sort(key=lambda name: places[by_name[name].family or name])
    return {f"level.{name}": by_name[name] for name in kin}


def origin(setup: Setup, day: pd.DataFrame, part: str) -> str:
    """The name of the forecast that the dials change. Changes made to another are dropped.

    They are in absolute units, so they mean nothing on another day.
    """
    here = f"{setup.station} {setup.lead} {day['date'].iloc[0]:%Y-%m-%d} {part}"
    if choices.get("set.on", here) != here:
        choices.drop_prefixed("set.")
        choices.notify("The dials were reset, because they were set for another forecast.")
    return here


def read_position(levels: Mapping[str, what_if.Dial], dated: bool) -> dict[str, float]:
    """The link's changes to the dials in `levels`, the spread and the date, in days since 1970.

    A value that its dial cannot take, or that has no dial, is reset with a notice.
    """

    def value(key: str, text: str) -> float:
        if key == "date" and dated:
            return (date.fromisoformat(text) - EPOCH).days
        if key != "spread" and key not in levels:
            raise InputError("No such dial is shown.")
        dial = levels.get(key)
        if dial and dial.family and float(text) not in (0, 1):
            raise InputError(f"{dial.label} is a switch. Give 0 or 1.")
        return what_if.check_setting(dial, float(text))

    keys = [name[4:] for name in choices.names() if name.startswith("set.") and name != "set.on"]
    found = {key: choices.parsed(f"set.{key}", partial(value, key), np.nan) for key in keys}
    return {key: number for key, number in found.items() if np.isfinite(number)}


def write_position(on: str, position: Mapping[str, float]) -> None:
    """Put the dials' `position` into the link, for the forecast that `origin` named `on`."""
    choices.drop_prefixed("set.")
    for key, value in position.items():
        choices.put(f"set.{key}", as_date(value) if key == "date" else value)
    if position:
        choices.put("set.on", on)


def as_date(days: float) -> date:
    """The date this many days after 1 January 1970."""
    return EPOCH + timedelta(days=days)
