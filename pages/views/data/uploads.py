"""A visitor's files: upload them, see how they were read, and correct it.

Everything here lives in the server's memory, and no name is ever opened as a path.
"""

from typing import Any

import streamlit as st

from logitcore.archives import Archive
from logitcore.archives.files import Ambiguous, Source
from logitcore.archives.files.understanding import in_families
from logitcore.errors import InputError
from logitcore.words import listed
from pages.drawing.text import plain
from pages.shell import own
from pages.shell.upload import Upload
from pages.views.data import columns, questions, settings, wording


def give(key: str, sources: list[Source]) -> None:
    mine = own.mine()
    mine.uploads[key] = Upload(sources, gauge=key == "gauge")
    if mine.origin == key:
        mine.origin = ""


def up_to_date(upload: Upload) -> Archive | None:
    if upload.outcome is None:
        with st.spinner("Reading…", show_time=True):
            upload.read()
            own.keep()
    return upload.archive


def show(key: str, label: str, defaults: dict[str, Any] | None = None) -> Archive | None:
    """With `defaults` for the mapping, the files are new forecasts and need no observations.

    Under the key "gauge" they are the opposite: observations with no forecasts.
    """
    widget = own.uploader_key(key)

    def take_files() -> None:
        if files := st.session_state[widget]:
            give(key, [Source(file.name, file.getvalue()) for file in files])

    st.file_uploader(
        label, accept_multiple_files=True, key=widget, on_change=take_files, help=own.TERMS
    )
    if not (upload := own.mine().uploads.get(key)):
        return None
    if upload.defaults != defaults:
        upload.defaults, upload.outcome = defaults, None
    archive = up_to_date(upload)
    with st.container():
        if not st.session_state[widget]:  # The widget forgets its files when it is hidden.
            names = listed(source.name for source in upload.sources)
            st.caption(plain(f"Last given: {names}. New files replace these."))
        _verdict(key, upload)
    # A gauge and new forecasts are steps on the way to something else, so theirs is folded away.
    title = "What each column was taken for"
    with st.container() if key == "own" else st.expander(title, expanded=archive is None):
        if upload.columns:
            columns.show(key, upload)
    refused = archive is None and not isinstance(upload.outcome, Ambiguous)
    with st.expander("Settings and mapping", expanded=refused):
        settings.show(key, upload)
    return archive


def _verdict(key: str, upload: Upload) -> None:
    outcome = upload.outcome
    if isinstance(outcome, Ambiguous):
        st.warning(plain(wording.question(str(outcome))))
        with st.container(horizontal=True):
            questions.buttons(key, outcome.option, outcome.choices, upload.set)
    elif isinstance(outcome, InputError):
        message = wording.without_flags(str(outcome))
        st.error(plain(f"{message} The data that was loaded before is kept."))
    elif outcome is not None:
        questions.doubts(outcome, upload.set)
        say = st.markdown if own.unanswered(outcome) else st.success
        say(plain(_understood(upload, outcome)))


def _understood(upload: Upload, archive: Archive) -> str:
    table = archive.table
    text = f"Read {len(table):,} rows"
    if archive.dated:
        text += f", {table['date'].min():%Y-%m-%d} to {table['date'].max():%Y-%m-%d}"
    if len(archive.stations) > 1:
        text += f", at {len(archive.stations):,} stations"
    text += "."
    if outcomes := dict.fromkeys(row.names[0] for row in upload.columns if row.role == "obs"):
        text += f" The outcome is {listed(map(repr, outcomes), 3)}."
    if guessed := sum(row.guessed for row in in_families(upload.columns)):
        text += f" Check the {'row' if guessed == 1 else f'{guessed} rows'} marked “Guess” below."
    return text
