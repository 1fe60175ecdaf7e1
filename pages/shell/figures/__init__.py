"""Answers on a page."""

import re
from collections.abc import Callable, Iterable

import pandas as pd
import plotly.graph_objects as go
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
    set_source(answer.caption.splitlines())
    show_chart(answer.question, answer.sentence, answer.figure, answer.table, version)
    show_fine_print(answer.fine_print)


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


def set_source(lines: Iterable[str]) -> None:
    """Set the small print, such as set-up and credit, of the pictures of all charts further down.

    The sidebar sets its own. A page calls this above a chart that shows something else.
    """
    st.html(pictures.source_html(lines))


def show_chart(
    question: str, answer: str, fig: go.Figure | Still | str, table: pd.DataFrame, version: int = 0
) -> None:
    """Show a `Chart`: its plain question and answer, its figure or HTML, and its buttons.

    They save its table as CSV and its picture as SVG or PNG, and enlarge it. HTML must have the
    role "table". `version` tells apart the drawings of one chart within a run.
    """
    name = re.sub(r"\W+", "-", question.lower()).strip("-")
    key = f"{name}-{version}"
    with st.container(key=f"figure-{key}", gap=None):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            st.markdown(f"**{plain(question)}**", width="stretch")
            st.download_button(
                "CSV",
                lambda: to_csv(table).encode("utf-8-sig"),
                f"{name}.csv",
                "text/csv",
                key=f"csv-{key}",
                on_click="ignore",
                type="tertiary",
                icon=":material/download:",
            )
            st.html(pictures.buttons_html(question, answer), width="content")
        st.markdown(plain(answer))
        if isinstance(fig, str):
            st.html(fig)
            return
        if isinstance(fig, Still):
            mount = javascript.component("still", still.ENTRY, *still.STYLES)
            mount(key=f"chart-{key}", data=as_json(fig))
            return
        fig = for_narrow_screen(fig) if st.session_state.get("narrow") else fig
        config = {"displayModeBar": False}
        st.plotly_chart(fig, key=f"chart-{key}", config=config, alt=f"{question} {answer}")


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
