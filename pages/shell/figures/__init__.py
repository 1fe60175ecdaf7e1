"""Answers on a page."""

import re
from collections.abc import Callable, Iterable

import streamlit as st

from logitcore.answers.answer import FINE_PRINT, Answer, Term
from logitcore.drawing import pictures
from logitcore.drawing.live import Still, still
from logitcore.drawing.live.encoding import as_json
from logitcore.drawing.responsive import for_narrow_screen
from logitcore.drawing.text import plain
from logitcore.tables import to_csv
from pages.shell import javascript


def show(answer: Answer, version: int = 0) -> None:
    """Show an answer whose figure has no control, above its folded fine print.

    `version` tells apart the drawings of one answer within a run.
    """
    name = re.sub(r"\W+", "-", answer.question.lower()).strip("-")
    key = f"{name}-{version}"
    tools = pictures.tools_html(
        answer.question, answer.sentence, answer.caption, to_csv(answer.table)
    )
    with st.container(key=f"figure-{key}", gap=None):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            st.markdown(f"**{plain(answer.question)}**", width="stretch")
            st.html(tools, width="content")
        st.markdown(plain(answer.sentence))
        _draw(answer, f"chart-{key}")
    show_fine_print(answer.fine_print)


def _draw(answer: Answer, key: str) -> None:
    figure = answer.figure
    if isinstance(figure, str):
        st.html(figure)
    elif isinstance(figure, Still):
        javascript.component("still", still.ENTRY, *still.STYLES)(key=key, data=as_json(figure))
    else:
        figure = for_narrow_screen(figure) if st.session_state.get("narrow") else figure
        alt = f"{answer.question} {answer.sentence}"
        st.plotly_chart(figure, key=key, config={"displayModeBar": False}, alt=alt)


def show_side_by_side(*answers: Answer) -> None:
    """Show these answers in one row."""
    for place, answer in zip(st.columns(len(answers), gap="medium"), answers, strict=True):
        with place:
            show(answer)


def show_fine_print(paragraphs: Iterable[str | Term], title: str = FINE_PRINT) -> None:
    """Show these paragraphs, if there are any, as a list in a closed expander."""
    items = [
        f"- **{plain(one.term)}** {plain(one.rest)}" if isinstance(one, Term) else f"- {plain(one)}"
        for one in paragraphs
        if one
    ]
    if items:
        with st.expander(title):
            st.markdown("\n".join(items))


def mount() -> None:
    """Load the script and the style of the charts' buttons. The frame does so on every page."""
    javascript.component("pictures", pictures.HERE / "component.js", pictures.STYLE)(key="pictures")


def offer_download(build: Callable[[], str], name: str) -> None:
    """Show a button that saves the text from `build`, called on the click, as `name`.html."""
    st.download_button(
        "Download for a class",
        build,
        f"{name}.html",
        "text/html",
        on_click="ignore",
        icon=":material/download:",
        help="One HTML file that still drags, with no server and no network.",
    )
