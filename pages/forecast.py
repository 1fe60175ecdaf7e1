"""The Forecast page: the probabilities of the coming days, or of a past week."""

from dataclasses import replace
from pathlib import Path

import streamlit as st

from logitcore.answers.forecast import week
from logitcore.drawing.text import plain
from logitcore.errors import InputError
from logitcore.inputs.sets import RECOMMENDED
from logitcore.studies import forecast
from pages.controls.forecast import cards, place_controls, python, week_picker, what_if_link
from pages.shell import bound, choices, figures, frame, jobs, measure, sidebar
from pages.shell.remedies import on_page

frame.enter()
what_if_link.restore_sidebar()
archive, setup = sidebar.show()
if sidebar.link_named_no_inputs():  # No link to this page is older than that set.
    choices.put("inputs", RECOMMENDED)
    st.rerun()
st.html(Path(cards.__file__).with_name("page.css"))
place_controls.show_search()

live, tuning = week_picker.is_live(archive), bound.tuning()
title = sidebar.heading(archive, setup, with_lead=False)
with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
    heading = st.container(width="stretch", key="week-heading")
    if live:
        heading.markdown(f"{title}  \n{place_controls.run_line(archive)}")
        week_picker.past_week_button(archive, setup)
    else:
        first = week_picker.choose_past(archive, setup)
        heading.markdown(f"{title}  \n{week_picker.past_line(archive, setup, first)}")
    update = place_controls.wants_update(archive)
if update:
    place_controls.update()
place_controls.show_sources(archive)
choices.write_address()
planned = forecast.coming(archive, setup) if live else forecast.plan(archive, setup, first)

warnings = st.container()
events = forecast.events_of(archive, setup.event, None)
if drizzle := forecast.drizzle_warning(archive, events):
    warnings.warning(plain(drizzle))
with st.container(key="week"):
    slots = {one: (when, st.empty()) for one, when in planned}
for when, slot in slots.values():
    with slot:
        cards.show_blank(when, "Fitting…")
days, refusals = [], []
for batch in jobs.as_ready(forecast.forecast_day, archive, [(*day, tuning) for day in planned]):
    for one, day in batch:
        when, slot = slots[one]
        with slot:
            if isinstance(day, InputError):
                cards.show_blank(when, "No forecast: see below")
                refusals.append(on_page(day))
            else:
                cards.show(archive, day, live)
                days.append(day)
if not days:
    raise InputError(min(refusals))
days.sort(key=lambda day: day.setup.lead)
for warning in dict.fromkeys(warning for day in days for warning in day.warnings):
    warnings.warning(plain(warning))
st.caption(plain(cards.legend(archive, days)))
measure.say_if_unused("the usual chance")
answer = week.answer(archive, days, events, tuning, live)
figures.show(replace(answer, fine_print=()))  # The cautions come first.
gaps = [] if live else forecast.gaps(archive, planned)
sentences = [*sorted(refusals), *gaps, *week.cautions(archive, days, events)]
st.markdown("\n".join(f"- {plain(sentence)}" for sentence in sentences))
st.caption(plain(week.training(archive, days, tuning, sidebar.notes_not_shown(days[0].notes))))
figures.show_fine_print(answer.fine_print)
with st.expander("Every threshold's usual chance and skill"):
    digits = {name: 1 for name in answer.table.columns if name.endswith("%")}
    st.dataframe(answer.table.round(digits), hide_index=True)
python.show(archive, setup, None if live else first)
