"""The What-if page's controls: the day to start from, the dials to show, and their place."""

from collections.abc import Mapping, Sequence
from datetime import date
from functools import partial
from typing import Any
from urllib.parse import quote

import numpy as np
import pandas as pd
import streamlit as st

from logitcore.answers.what_if import board
from logitcore.archives import Archive
from logitcore.drawing.text import plain
from logitcore.errors import InputError
from logitcore.inputs.cases import Cases
from logitcore.inputs.setup import Setup
from logitcore.models.model import Model
from logitcore.studies import what_if
from logitcore.words import listed
from pages.shell import choices

PARTS = {"all": "Run and ensemble", "run": "Run only", "ensemble": "Ensemble only"}
PARTS_HELP = (
    "The *run* is the single most detailed weather forecast. The *ensemble* is many coarser ones, "
    "its members, whose spread shows how unsure the forecast is."
)


def starting_day(archive: Archive, setup: Setup, model: Model) -> tuple[pd.DataFrame, str]:
    """Show the choice of a day that the model can forecast.

    Returns that day as one row, and the key in `PARTS` of what the dials move.
    """
    rows = what_if.complete_rows(archive, setup, model)
    notable = what_if.starting_days(setup, model, rows)
    days = rows["date"].dt.date if archive.dated else pd.Series(rows.index + 1, rows.index)
    titles = {
        "highest": "Wettest" if archive.observed == "prcp" else "Highest",
        "miss": "Worst miss",
        "uncertain": "Most uncertain",
    }
    if archive.yes_or_no:
        del notable["highest"]
    shortcuts = {titles[key]: days[label] for key, label in notable.items()}
    with st.container(
        horizontal=True, vertical_alignment="center", gap="xsmall", key="what-if-day"
    ):
        st.markdown(f"**{archive.nouns.case.title()}**", width="content")
        box = {"width": 124, "label_visibility": "collapsed"}
        first, default, last = days.iloc[0], shortcuts["Most uncertain"], days.iloc[-1]
        _keep_default(archive, setup, default)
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
    if warning := board.off_season(setup, start):
        st.warning(warning)
    return start, part


def _keep_default(archive: Archive, setup: Setup, default: date | int) -> None:
    """Make the day shown by default the chosen one, once another model would replace it."""
    if choices.get("day"):
        return
    question = (archive.digest, setup.station, setup.lead, setup.event, setup.months)
    asked, shown = st.session_state.get("default-day", (None, None))
    if asked != question:
        st.session_state["default-day"] = question, default
    elif shown != default:
        choices.put("day", shown)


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
) -> list[what_if.Dial]:
    """Show the choice of dials for the one-row `day`, and return them.

    A plain dial comes only with a link that sets it, or that names it and no variable's dial.
    """
    if named := set(choices.get("dials").split(",")) - {""}:
        named -= {_linked(d.name) for d in what_if.variable_dials(archive, training.rows, part)}
    plain_dials = [
        dial
        for dial in what_if.dials(archive, model, part)
        if _is_moved(dial) or _linked(dial.name) in named
    ]
    offer = what_if.dial_offer(archive, model, training, day, part, plain_dials)
    by_name = {_linked(dial.name): dial for dial in (*offer.felt, *offer.idle)}
    offered, idle = list(by_name), {_linked(dial.name) for dial in offer.idle}
    moved = [name for name, dial in by_name.items() if _is_moved(dial)]
    shown = list(dict.fromkeys([*offered[: len(offer.first)], *moved]))

    def label(name: str) -> str:
        return f"{by_name[name].label} (no effect)" if name in idle else by_name[name].label

    if len(offered) > len(offer.first) or choices.get("dials"):
        shown = choices.several("Dials to show", "dials", offered, shown, format_func=label)
    used = {item.variable for item in what_if.active_inputs(model)}
    if unused := [d.label for d in offer.idle if d.name == d.variable and d.name not in used]:
        st.caption(plain(f"These have no effect in this model: {listed(unused, 5, '; ')}."))
    return what_if.with_families([by_name[n] for n in shown], [by_name[n] for n in offered])


def _linked(name: str) -> str:
    return quote(name, safe="")


def _is_moved(dial: what_if.Dial) -> bool:
    return bool(choices.get(f"set.{board.key_of(dial)}"))


def origin(setup: Setup, day: pd.DataFrame, part: str) -> str:
    """The name of the forecast that the dials change. Changes made to another are dropped.

    They are in absolute units, so they mean nothing on another day.
    """
    here = f"{setup.station} {setup.lead} {day['date'].iloc[0]:%Y-%m-%d} {part}"
    if choices.get("set.on", here) != here:
        choices.drop_prefixed("set.")
        choices.notify("The dials were reset, because they were set for another forecast.")
    return here


def read_position(dials: Sequence[what_if.Dial], dated: bool) -> dict[str, float]:
    """The link's changes to these `dials`, the spread and the date, in days since 1970.

    A value that its dial cannot take, or that has no dial, is reset with a notice.
    """
    levels = {board.key_of(dial): dial for dial in dials}

    def value(key: str, text: str) -> float:
        if key == "date" and dated:
            return (date.fromisoformat(text) - board.EPOCH).days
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
        choices.put(f"set.{key}", board.as_date(value) if key == "date" else value)
    if position:
        choices.put("set.on", on)
