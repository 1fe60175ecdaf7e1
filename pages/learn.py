from functools import partial
from typing import Any

import streamlit as st

from logitcore.models.setup import Setup, gather
from logitcore.studies.lessons.landscape import plainest_pair
from pages.drawing import live
from pages.drawing.text import plain
from pages.shell import choices, jobs, sidebar, sources
from pages.views.learn import curves, landscapes
from pages.views.learn.words import INPUT_NAMES, STEPS

archive, setup = sidebar.show()
top = st.container(horizontal=True, vertical_alignment="center")
with top:
    number = choices.one(
        "Step",
        "step",
        list(STEPS),
        buttons=True,
        format_func=lambda n: f"{n} · {STEPS[n].short}",
        label_visibility="collapsed",
    )
    st.button(
        "Next →", disabled=number == len(STEPS), on_click=choices.put, args=("step", number + 1)
    )
step = STEPS[number]
if number == 7 and archive.truth is None:
    archive = sources.catalogued("simulated")
    setup = Setup(archive.stations[0], 48)
with st.container(key="lesson-text"):
    st.markdown(f"**{step.title}.** {step.text}")
bar = st.container(horizontal=True, vertical_alignment="center")
if number != 2:
    bar.markdown(sidebar.heading(archive, setup), width="stretch")


def second_of(name: str, titles: dict[str, str]) -> bool:
    with bar:
        options: dict[str, Any] = {
            "buttons": True,
            "format_func": titles.get,
            "label_visibility": "collapsed",
        }
        return choices.one(name.title(), name, list(titles), **options) == list(titles)[1]


def chosen_pair() -> tuple[int, int]:
    labels = {item.name: item.label for item in jobs.cached(gather, archive, setup).inputs}
    names, default = list(labels), jobs.cached(plainest_pair, archive, setup)
    options: dict[str, Any] = {
        "format_func": labels.get,
        "label_visibility": "collapsed",
        "width": 250,
    }
    with bar:
        first = choices.one(
            "First input", "first", names, names[default[0]], forget=["second"], **options
        )
        others = [name for name in names if name != first]
        partner = names[default[1]] if names[default[1]] != first else names[default[0]]
        second = choices.one("Second input", "second", others, partner, **options)
    return names.index(first), names.index(second)


with st.spinner("Computing the picture…"):
    match number:
        case 1:
            newton = second_of("search", {"hand": "By hand", "newton": "Newton's steps"})
            scene = jobs.cached(landscapes.first_fit_scene, archive, setup, newton)
        case 2:
            scene = curves.honesty_scene()
        case 3:
            scene = jobs.cached(curves.over_fitting_scene, archive, setup)
        case 4:
            scene = jobs.cached(landscapes.geometry_scene, archive, setup, chosen_pair())
        case 5:
            scene = jobs.cached(curves.twins_scene, archive, setup)
        case 6:
            few = second_of("case", {"many": "Many inputs", "few": "Few inputs"})
            scene = curves.choosing_scene(archive, setup, not few)
        case _:
            removing = second_of("limit", {"bound": "Tighten the bound", "count": "Remove inputs"})
            scene = jobs.cached(curves.terms_scene, archive, setup, not removing)
live.show(scene, "lesson")

with st.container(key="lesson-try"):
    st.markdown(f":blue-badge[Try this] {step.try_this}")
if number in (1, 4, 5):
    st.caption(INPUT_NAMES)
with st.expander("The formula"):
    st.latex(step.formula)
    st.markdown(plain(step.symbols))
with top:
    words = [text.replace("**", "") for text in (step.text, f"Try this: {step.try_this}")]
    about = [*words, *([] if number == 2 else sidebar.provenance(archive, setup))]
    build = partial(live.standalone, scene, step.title, about, archive.links)
    live.offer_download(build, f"lasso-step-{number}")
