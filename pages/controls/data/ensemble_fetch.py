"""The ensemble's fetch on the Data page: the time left, Stop, and what has come."""

import threading
from typing import NoReturn

import streamlit as st

from logitcore.archives import fetching
from logitcore.archives.fetched import Fetched
from logitcore.archives.services import ensemble
from logitcore.drawing.text import plain
from logitcore.errors import InputError
from pages.shell import choices, data_source, progress, user_data
from pages.shell.fetch import Fetch, Work
from pages.shell.remedies import on_page

ABOUT = (
    "The control and 50 members of rain, pressure and temperature, 1 to 10 days ahead, since April "
    f"2024. From [dynamical.org]({ensemble.HOME}), a beta that may take a minute for ten days: "
    "you can stop at any time, and work with what has come."
)
REDRAW_S = 1.0


def is_busy() -> bool:
    """Whether the visitor has a fetch running."""
    return (job := user_data.current().fetching) is not None and not job.result.done()


def start(name: str, work: Work, updates: Fetched | None = None, stopped: bool = False) -> NoReturn:
    """Begin in the background, and rerun. If `stopped`, it only gathers what has come."""
    mine, stop = user_data.current(), threading.Event()
    if stopped:
        stop.set()
    mine.fetching = Fetch(name, work, mine.archive, updates, stop)
    user_data.save()
    st.rerun()


def show_status() -> None:
    """Show the visitor's fetch, if there is one, and make its result their data."""
    if (job := user_data.current().fetching) is None:
        return
    with st.container(border=True):
        if not job.result.done():
            _running(job)
        elif isinstance(error := job.result.exception(), InputError):
            _failed(job, error)
        else:
            _finished(job)


@st.fragment(run_every=REDRAW_S)
def _running(job: Fetch) -> None:
    if job.result.done():
        st.rerun()
    stopping = job.stop.is_set()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**Fetching the ensemble for {plain(job.name)}**", width="stretch")
        st.button(
            "Stop, and use what has come",
            icon=":material/stop_circle:",
            on_click=job.stop.set,
            disabled=stopping,
        )
    done, doing = job.state
    progress.advance(st.empty(), done, "Stopping…" if stopping else doing)
    st.caption(
        "The newest days come first. It goes on while you use other pages, and after a stop you "
        "can fetch the rest later."
    )


def _failed(job: Fetch, error: InputError) -> None:
    show = st.info if job.stop.is_set() else st.error
    show(plain(f"{on_page(error)} The data that was loaded before is kept."))
    with st.container(horizontal=True):
        if st.button("Try again"):
            start(job.name, job.work, job.updates)
        if isinstance(error, ensemble.Unfinished) and st.button("Use what has come"):
            start(job.name, job.work, job.updates, stopped=True)
        st.button("Close", on_click=_close, type="tertiary")


def _finished(job: Fetch) -> None:
    if user_data.current().archive is not job.held:  # Other data was loaded meanwhile.
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"The ensemble for **{plain(job.name)}** has come.", width="stretch")
            wanted = st.button("Use it in place of my data", type="primary")
            st.button("Close", on_click=_close, type="tertiary")
        if not wanted:
            return
    _close()
    fetched = job.result.result()
    if job.updates:
        choices.notify(fetching.update_summary(job.updates, fetched))
    shown = data_source.chosen_place()
    same = bool(job.updates and shown and shown.place == job.updates.place)
    choices.put("task", "place")
    data_source.use_place(fetched, same_place=same)


def _close() -> None:
    user_data.current().fetching = None
