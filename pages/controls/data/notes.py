"""What reading did to the data: the table of lost rows, and the routine notes, folded."""

from collections.abc import Sequence

import streamlit as st

from logitcore.archives import Archive
from logitcore.archives.account import Step
from logitcore.archives.findings import WARNING
from logitcore.drawing.text import plain
from pages.controls.data import questions
from pages.shell import remedies, user_data

STEPS: dict[Step, str] = {  # In plainer words than the reader's own
    "reading the cells": "Reading the values",
    "summing the steps": "Adding up each day's amounts",
    "merging repeated rows": "Merging repeated rows",
    "joining": "Matching forecasts with observations",
}


def show_losses(archive: Archive) -> None:
    """Show how many rows were lost, at which step and why, unless none were."""
    if not (losses := [loss for loss in archive.account if loss.rows]) or not questions.is_new(
        archive
    ):
        return
    rows = (
        f"| {loss.rows:,} | {STEPS[loss.step]} | They {plain(loss.reason)}. |" for loss in losses
    )
    with st.container(key=f"losses-{id(archive)}"):
        st.markdown("\n".join(["| Rows lost | While | Why |", "|--:|---|---|", *rows]))


def show(archive: Archive, summary: Sequence[str] = ()) -> None:
    """Fold away the archive's routine notes, and the warnings that the visitor let stand."""
    accepted = user_data.current().accepted
    lines = [
        *(WARNING + doubt.finding for doubt in archive.doubts if doubt.finding in accepted),
        *map(remedies.on_page, archive.not_among_doubts(archive.notes)),
        *summary,
    ]
    if lines:
        with st.expander(f"Notes on {plain(archive.name)} ({len(lines)})"):
            st.markdown("\n".join(f"- {plain(line)}" for line in lines))
