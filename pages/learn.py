"""The Learn page: seven lessons on logistic regression and the lasso."""

from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from logitcore.answers.learn import contour_scenes, curve_scenes, lesson_text, skill_scenes
from logitcore.answers.learn.lesson_text import INPUT_NAMES, STEPS, strip_markdown
from logitcore.drawing import live
from logitcore.drawing.text import plain
from logitcore.inputs.setup import Setup
from logitcore.studies.cache import cached
from pages.controls.learn import navigation, pair_picker
from pages.shell import choices, data_source, sidebar
from pages.shell.figures import offer_download, set_source
from pages.shell.figures import scene as live_scene

archive, setup = sidebar.show()
st.html(Path(pair_picker.__file__).with_name("page.css"))
top = st.container(key="lesson-steps", horizontal=True, vertical_alignment="center")
number, part = navigation.choose(top)
moved = ""
if number == 7 and archive.truth is None:
    left = setup.station if archive.has_leads else "your data"
    archive = data_source.load_public("simulated")
    setup = Setup(archive.stations[0], 48)
    moved = lesson_text.why_simulated(left, setup.station)
if number in (3, 5, 6):  # These take the data's own columns, whatever is picked.
    setup = setup.with_set(setup.inputs)
step = STEPS[number].parts[part - 1].told(archive.nouns)
with st.container(key="lesson-title"):
    st.markdown(f"**{step.title}**")
words_above = st.container(key="lesson-text")
words_above.markdown(f"**{step.title}.** {step.text}")
bar = st.container(key="lesson-options", horizontal=True, vertical_alignment="center")
if number != 2:
    bar.markdown(sidebar.heading(archive, setup), width="stretch")


def second_of(name: str, titles: dict[str, str]) -> bool:
    """Show two buttons for the choice `name`. Returns whether the second is chosen."""
    with bar:
        options: dict[str, Any] = {
            "buttons": True,
            "format_func": titles.get,
            "label_visibility": "collapsed",
        }
        return choices.one(name.title(), name, list(titles), **options) == list(titles)[1]


def two_of_three(hidden: dict[str, int]) -> None:
    """Offer the chart to stand beside the lasso's, where the window has room for only two.

    `hidden` has, for each button, the number of the chart that gives way. `page.css` hides it.
    """
    with bar, st.container(key="lesson-beside", width="content"):
        name = choices.one(
            "Beside the lasso",
            f"beside{number}",
            list(hidden),
            buttons=True,
            format_func=lambda name: f"With {name}",
            label_visibility="collapsed",
        )
    st.html(f"<style>:root {{ --lesson-chart-{hidden[name]}: var(--lesson-third-chart); }}</style>")


with st.spinner("Computing the picture…"):
    match number:
        case 1:
            newton = second_of("search", {"hand": "By hand", "newton": "Newton's steps"})
            lesson = cached(contour_scenes.first_fit_scene, archive, setup, newton)
        case 2:
            lesson = curve_scenes.proper_score_scene()
        case 3:
            lesson = cached(curve_scenes.over_fitting_scene, archive, setup)
        case 4:
            two_of_three({"ridge": 3, "weights": 2})
            with bar:
                chosen = pair_picker.choose(archive, setup)
            lesson = cached(contour_scenes.geometry_scene, archive, setup, chosen)
        case 5:
            two_of_three({"no bound": 3, "ridge": 1})
            lesson = cached(curve_scenes.collinearity_scene, archive, setup)
        case 6:
            few = part > 2 and second_of("case", {"many": "Many inputs", "few": "Few inputs"})
            lesson = curve_scenes.choosing_scene(archive, setup, part, not few)
        case 7 if part == 1:
            lesson = skill_scenes.skill_scene(archive, setup)
        case 7 if part in (2, 3):
            lesson = skill_scenes.loss_scene(
                archive, setup, "lost" if part == 2 else "miscalibration"
            )
        case _:
            removing = second_of("limit", {"bound": "Tighten the bound", "count": "Remove inputs"})
            lesson = skill_scenes.terms_scene(archive, setup, not removing)
if preface := moved or lesson.preface:
    words_above.caption(plain(preface))
source = [] if number == 2 else sidebar.provenance(archive, setup)
set_source(source)
live_scene.show(lesson.scene, "lesson")

try_this = step.try_this or lesson.try_this
with st.container(key="lesson-try"):
    st.markdown(f":blue-badge[Try this] {try_this}")
with st.container(key="lesson-more"):
    if lesson.aside:
        st.caption(plain(lesson.aside))
    if number in (1, 4, 5) and any(column.product in ("h", "c", "e") for column in archive.columns):
        with st.expander("What the inputs' names mean"):
            st.markdown(INPUT_NAMES)
    with st.expander("The formula and the fine print"):
        st.latex(step.formula)
        st.markdown(step.details)
with top:
    words = [
        strip_markdown(step.text),
        preface,
        f"Try this: {strip_markdown(try_this)}",
        lesson.aside,
    ]
    about = [*filter(None, words), *source]
    title = step.title + " (simulated data)" * (archive.simulated and number != 2)
    build = partial(live.standalone, lesson.scene, title, about, archive.links, source=source)
    offer_download(build, f"lasso-step-{number}" + f"-{part}" * (len(STEPS[number].parts) > 1))
