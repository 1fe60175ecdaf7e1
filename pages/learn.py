"""The Learn page: seven lessons on logistic regression and the lasso."""

from collections.abc import Hashable, Mapping
from functools import partial
from pathlib import Path

import streamlit as st

from logitcore.answers.learn import course, lesson_text
from logitcore.answers.learn.steps import PAIR, PARTS
from logitcore.drawing.text import plain
from pages.controls.learn import navigation, pair_picker
from pages.shell import choices, measure, progress, sidebar
from pages.shell.figures import offer_download
from pages.shell.figures import scene as live_scene

own = sidebar.show()
st.html(Path(pair_picker.__file__).with_name("page.css"))
top = st.container(key="lesson-steps", horizontal=True, vertical_alignment="center")
number = navigation.choose(top)
part = PARTS[number]
archive, setup, _ = source = part.source(*own)
words = part.words.told(archive.nouns)
with st.container(key="lesson-title"):
    st.markdown(f"**{words.title}**")
words_above = st.container(key="lesson-text")
words_above.markdown(f"**{words.title}.** {words.text}")


def buttons(label: str, name: str, titles: Mapping[str, str]) -> str:
    """Show a button for each value of the choice `name`. Returns the chosen one."""
    return choices.one(
        label,
        name,
        list(titles),
        buttons=True,
        format_func=titles.get,
        label_visibility="collapsed",
    )


chosen: Hashable = None
with st.container(key="lesson-options", horizontal=True, vertical_alignment="center"):
    if part.uses != "nothing":
        st.markdown(sidebar.heading(archive, setup), width="stretch")
    if part.beside:  # `page.css` hides the chart that gives way, where only two fit.
        with st.container(key="lesson-beside", width="content"):
            titles = {name: f"With {name}" for name in part.beside}
            hidden = part.beside[buttons("Beside the lasso", f"beside{number}", titles)]
        st.html(f"<style>:root {{ --lesson-chart-{hidden}: var(--lesson-third-chart); }}</style>")
    if part.switch is PAIR:
        chosen = pair_picker.choose(archive, setup)
    elif part.switch:
        chosen = buttons(part.switch.name.title(), part.switch.name, part.switch.titles)

with st.spinner("Computing the picture…"):
    if part.slow:
        doing, function, calls = part.slow(archive, setup, chosen)
        progress.results(doing, function, archive, calls)
    lesson = part.lesson(source, chosen)
if lesson.preface:
    words_above.caption(plain(lesson.preface))
live_scene.show(lesson.answer, "lesson")

with st.container(key="lesson-try"):
    st.markdown(f":blue-badge[Try this] {plain(lesson.task) or words.try_this}")
with st.container(key="lesson-more"):
    if part.uses != "nothing":
        measure.say_if_unused(archive.nouns.reference)
    # Its key closes it again in the next part.
    with st.expander(lesson_text.SOLUTION, key=f"solution-{number}"):
        st.markdown(plain(lesson.solution))
    if lesson.aside:
        st.caption(plain(lesson.aside))
    if part.glossary(archive):
        names = [f"- **{name}:** {meaning}" for name, meaning in lesson_text.INPUT_NAMES.items()]
        with st.expander(lesson_text.GLOSSARY):
            st.markdown("\n".join([lesson_text.ENSEMBLE, "", *names]))
    with st.expander(lesson_text.FINE_PRINT):
        st.latex(words.formula)
        st.markdown(words.details)
    st.download_button(
        "Download the whole course",
        partial(course.zipped, *own),
        "lasso-course.zip",
        "application/zip",
        on_click="ignore",
        icon=":material/folder_zip:",
        help="Every step on this data, as web pages that need no server. It takes a while to make.",
    )
with top:
    name = course.file_name(number).removesuffix(".html")
    offer_download(partial(course.handout, *own, number, chosen), f"lasso-{name}")
