"""Charts whose method and small print wait in an expander, so that the answer stays short."""

from collections.abc import Iterable
from typing import NamedTuple

import streamlit as st

from logitcore.drawing.charts import Chart
from logitcore.drawing.text import plain
from pages.shell.figures import show_chart

TITLE = "How to read this, and the fine print"


class Explained(NamedTuple):
    """A chart, and its fine print as short paragraphs of plain text."""

    chart: Chart
    fine_print: list[str]


def show(*row: Explained) -> None:
    """Show the charts side by side, each above its fine print."""
    places = st.columns(len(row), gap="medium") if len(row) > 1 else [st.container()]
    for place, (chart, fine_print) in zip(places, row, strict=True):
        with place:
            show_chart(*chart)
            expander(fine_print)


def expander(paragraphs: Iterable[str], title: str = TITLE) -> None:
    """Show these paragraphs of plain text as a list in a closed expander."""
    with st.expander(title):
        st.markdown("\n".join(f"- {plain(paragraph)}" for paragraph in paragraphs if paragraph))
