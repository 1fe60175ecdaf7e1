"""The Forecast page's cards, one a day. A click on one opens its day in What if."""

from datetime import UTC, datetime
from html import escape

import numpy as np
import streamlit as st

from logitcore.archives import Archive
from logitcore.drawing.text import percent
from logitcore.studies import forecast
from logitcore.studies.forecast import Chance, Day
from logitcore.words import points, span
from pages.controls.forecast import what_if_link

FLAGS = {
    "no better": "No better than usual",
    "unclear": "Not clearly better than usual",
    "too few events": "Too few events",
}
MARKS = {"no better": "°", "unclear": "°", "too few events": "*"}
MEANINGS = {
    "°": "° marks a forecast that is not clearly better than the usual chance.",
    "*": "* marks a rough one, with too few events to learn from.",
}


def show(archive: Archive, day: Day, live: bool) -> None:
    """Show a day's card. `live` is whether it is a coming day, whose outcome is unknown."""
    with st.container(key=f"day-{day.setup.lead}", gap=None):
        st.html(_card(archive, day, live))
        if st.button(
            f"Open {day.date:%a} {_date(day.date)} in What if", key=f"open-{day.setup.lead}"
        ):
            what_if_link.open_day(day)


def show_blank(when: datetime, why: str) -> None:
    """Show the card of a day without a forecast. `why` is trusted HTML."""
    st.html(
        f'<div class="fc fc-missing"><div class="fc-day">{when:%a} {_date(when)}</div>'
        f'<div class="fc-soft">{why}</div></div>'
    )


def legend(archive: Archive, days: list[Day]) -> str:
    """How to read the cards of these days, as plain text."""
    amounts = forecast.usual_events(archive)
    marks = {MARKS.get(day.chances[event].verdict) for day in days for event in amounts}
    has_members = any(day.raw and day.raw.members.size for day in days)
    runs = "Of the weather model's many runs (its ensemble), those “saying yes” show the event."
    parts = [
        f"The large number is the chance of {days[0].setup.event.describe(archive)}.",
        "“Usual”, the tick on the bar, is its chance at this time of year.",
        runs if has_members else "",
        "Skill is the gain in score over the usual chance: 0 % is none, and 100 % is perfect. "
        "Below it stands its 95 % interval.",
        "Click a day to see its reasons.",
        *(meaning for mark, meaning in MEANINGS.items() if mark in marks),
    ]
    return " ".join(filter(None, parts))


def _card(archive: Archive, day: Day, live: bool) -> str:
    chance = day.chance
    name = f"{day.date:%a}"
    if live and day.date.date() == datetime.now(UTC).date():
        name = "Today"
    lead = f"{day.setup.lead} h" if archive.has_leads else ""
    flags = [FLAGS.get(chance.verdict), "Inputs more extreme than in training" * bool(day.beyond)]
    parts = [
        f'<div class="fc-day">{name} {_date(day.date)}</div>',
        f'<div class="fc-top"><b class="fc-big" data-testid="chance">'
        f"{escape(percent(chance.probability))}</b></div>",
        f'<div class="fc-bar"><i style="width:{100 * chance.probability:.1f}%"></i>'
        f'<u style="left:{100 * chance.usual:.1f}%"></u></div>',
        _line("Usual", percent(chance.usual)),
        _group(*_amounts(archive, day)),
        _group(*_raw(day), *_skill(chance, lead)),
        *(f'<div class="fc-flag">{flag}</div>' for flag in flags if flag),
        "" if live else _outcome(archive, day),
    ]
    tint = f"--tint:{0.22 * chance.probability:.3f}"
    return f'<div class="fc" data-testid="day-card" style="{tint}">{"".join(parts)}</div>'


def _date(when: datetime) -> str:
    return f"{when.day} {when:%b}" + (f" {when:%H:%M}" if when.hour or when.minute else "")


def _line(name: str, value: str, style: str = "") -> str:
    return f'<div class="fc-line {style}"><span>{escape(name)}</span><b>{escape(value)}</b></div>'


def _group(*lines: str) -> str:
    return f'<div class="fc-group">{"".join(lines)}</div>' if lines else ""


def _amounts(archive: Archive, day: Day) -> list[str]:
    """A wide card has room for each one's usual chance."""
    chances = {event: day.chances[event] for event in forecast.usual_events(archive)}
    return [
        f'<div class="fc-line"><span>&gt; {event.threshold:g} mm{MARKS.get(chance.verdict, "")}'
        f"</span><small>usual {escape(percent(chance.usual))}</small>"
        f"<b>{escape(percent(chance.probability))}</b></div>"
        for event, chance in chances.items()
    ]


def _raw(day: Day) -> list[str]:
    if not day.raw:
        return []
    share = day.raw.share(day.setup.event)
    size = len(day.raw.members)
    members = [_line("Runs saying yes", f"{share * size:.0f} of {size}", "fc-soft")] if size else []
    return [_line("Raw", _amount(day.raw.value, day.raw.unit)), *members]


def _skill(chance: Chance, lead: str) -> list[str]:
    value, low, high = chance.skill
    if np.isnan(value):
        return [_line("Skill", "unknown"), _line(lead, "", "fc-soft")]
    interval = span(low, high) if high > low else "no inputs"
    return [_line("Skill vs usual", points(value)), _line(lead, interval, "fc-soft")]


def _amount(value: float, unit: str) -> str:
    digits = f"{value:z.1f}" if abs(value) < 100 else f"{value:,.0f}"
    return f"{digits} {unit}".strip().replace("-", "−")


def _outcome(archive: Archive, day: Day) -> str:
    if np.isnan(day.obs):
        return '<div class="fc-outcome"><span>Happened?</span><b>Not observed</b></div>'
    happened = bool(day.setup.event.happens(np.array([day.obs]))[0])
    # As measured: rounding could put it on the other side of the threshold.
    amount = f", {float(f'{day.obs:.4g}'):g} {archive.about(archive.observed).unit}".rstrip()
    said = ("Yes" if happened else "No") + amount.replace("-", "−") * (not archive.yes_or_no)
    return (
        f'<div class="fc-outcome{" fc-yes" * happened}"><span>Happened?</span>'
        f"<b>{escape(said)}</b></div>"
    )
