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
from pages.shell import user_data
from pages.shell.upload import Upload
from pages.views.data import column_table, mapping_form, messages, questions


def set_files(key: str, sources: list[Source]) -> None:
    """Replace the visitor's files under `key`, and start with an empty mapping."""
    mine = user_data.current()
    mine.uploads[key] = Upload(sources, gauge=key == "gauge")
    if mine.origin == key:
        mine.origin = ""


def read_if_changed(upload: Upload) -> Archive | None:
    """Read the files if they or their mapping changed. Returns the archive, or None if refused."""
    if upload.outcome is None:
        with st.spinner("Reading…", show_time=True):
            upload.read()
            user_data.save()
    return upload.archive


def show(key: str, label: str, defaults: dict[str, Any] | None = None) -> Archive | None:
    """Show the uploader `key` with its column table and mapping. Returns the archive, if read.

    With `defaults` for the mapping, the files are new forecasts and need no observations.

    Under the key "gauge" they are the opposite: observations with no forecasts.
    """
    widget = user_data.uploader_key(key)

    def take_files() -> None:
        if files := st.session_state[widget]:
            set_files(key, [Source(file.name, file.getvalue()) for file in files])

    st.file_uploader(
        label, accept_multiple_files=True, key=widget, on_change=take_files, help=user_data.TERMS
    )
    if not (upload := user_data.current().uploads.get(key)):
        return None
    if upload.defaults != defaults:
        upload.defaults, upload.outcome = defaults, None
    archive = read_if_changed(upload)
    with st.container():
        if not st.session_state[widget]:  # The widget forgets its files when it is hidden.
            names = listed(source.name for source in upload.sources)
            st.caption(plain(f"Last given: {names}. New files replace these."))
        _show_outcome(key, upload)
    # A gauge and new forecasts are steps on the way to something else, so theirs is folded away.
    title = "What each column was taken for"
    with st.container() if key == "own" else st.expander(title, expanded=archive is None):
        if upload.columns:
            column_table.show(key, upload)
    refused = archive is None and not isinstance(upload.outcome, Ambiguous)
    with st.expander("Settings and mapping", expanded=refused):
        mapping_form.show(key, upload)
    return archive


def _show_outcome(key: str, upload: Upload) -> None:
    outcome = upload.outcome
    if isinstance(outcome, Ambiguous):
        st.warning(plain(messages.question(str(outcome))))
        with st.container(horizontal=True):
            questions.buttons(key, outcome.option, outcome.choices, upload.set)
    elif isinstance(outcome, InputError):
        message = messages.without_flags(str(outcome))
        st.error(plain(f"{message} The data that was loaded before is kept."))
    elif outcome is not None:
        questions.doubts(outcome, upload.set)
        say = st.markdown if user_data.open_doubts(outcome) else st.success
        say(plain(_summary(upload, outcome)))


def _summary(upload: Upload, archive: Archive) -> str:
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
