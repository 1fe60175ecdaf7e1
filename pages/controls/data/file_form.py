"""A visitor's files: upload them, see how they were read, and correct it.

Everything here lives in the server's memory, and no name is ever opened as a path.
"""

from collections.abc import Sequence

import streamlit as st

from logitcore.archives import Archive
from logitcore.archives.files import Source
from logitcore.archives.files.column_report import in_families
from logitcore.archives.findings import Question
from logitcore.drawing.text import plain
from logitcore.errors import InputError
from logitcore.models import saved
from logitcore.words import listed
from pages.controls.data import column_table, mapping_form, notes, questions
from pages.shell import remedies, user_data
from pages.shell.upload import Upload, name_on_disk

Outcome = Archive | InputError | None
KEPT = "The data that was loaded before is kept."
USE_TEMPLATE = "Or fill in the template above, which has just what this model needs."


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


def show(key: str, label: str, models: Sequence[saved.SavedModel] = ()) -> Archive | None:
    """Show the uploader `key` with its column table and mapping. Returns the archive, if read.

    With `models`, the files are new forecasts for them. They need no observations, and are refused
    unless the models can use them.

    Under the key "gauge" they are the opposite: observations with no forecasts.
    """
    widget = user_data.uploader_key(key)

    def take_files() -> None:
        if files := st.session_state[widget]:
            set_files(key, [Source(name_on_disk(file.name), file.getvalue()) for file in files])

    st.file_uploader(
        label, accept_multiple_files=True, key=widget, on_change=take_files, help=user_data.TERMS
    )
    if not (upload := user_data.current().uploads.get(key)):
        return None
    defaults = saved.defaults(models) if models else None
    if upload.defaults != defaults:
        upload.defaults, upload.outcome = defaults, None
    read_if_changed(upload)
    outcome = _usable(upload.outcome, models)
    with st.container():
        if not st.session_state[widget]:  # The widget forgets its files when it is hidden.
            names = listed(source.name for source in upload.sources)
            st.caption(plain(f"Last given: {names}. New files replace these."))
        _show_outcome(key, upload, outcome)
    # A gauge and new forecasts are steps on the way to something else, so theirs is folded away.
    title = "What each column was taken for"
    offered = upload.outcome.remedies if isinstance(upload.outcome, Question) else ()
    needed = any(map(remedies.is_in_column_table, offered))
    with st.container() if key == "own" else st.expander(title, expanded=needed):
        if upload.columns:
            column_table.show(key, upload)
    with st.expander("Settings and mapping"):
        mapping_form.show(key, upload)
    return outcome if isinstance(outcome, Archive) else None


def _usable(outcome: Outcome, models: Sequence[saved.SavedModel]) -> Outcome:
    """What was read, or the models' refusal of it."""
    if models and isinstance(outcome, Archive):
        try:
            table, _ = saved.predictions(models, outcome)
        except InputError as error:
            return error
        if table["probability"].isna().all() and not outcome.doubts:  # A doubt tells the cause.
            return InputError("Every row lacks a value that the model needs. Add the missing ones.")
    return outcome


def _show_outcome(key: str, upload: Upload, outcome: Outcome) -> None:
    is_new = upload.defaults is not None
    if isinstance(outcome, Archive):
        questions.doubts(outcome, upload)
        say = st.markdown if user_data.open_doubts(outcome) else st.success
        say(plain(_summary(upload, outcome)))
        notes.show_losses(outcome)
        return
    if isinstance(outcome, Question):
        questions.ask(outcome, upload, f"question-{key}")
        if is_new:
            st.caption(USE_TEMPLATE)
    else:
        st.error(plain(f"{outcome} {USE_TEMPLATE if is_new else KEPT}"))
    if upload.previous is not None:
        label, icon = "Undo the last change", ":material/undo:"
        st.button(label, f"back-{key}", on_click=upload.undo, type="tertiary", icon=icon)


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
    if ignored := dict.fromkeys(row.names[0] for row in upload.columns if row.role == "ignore"):
        text += f" Ignored: {listed(map(repr, ignored), 3)}."
    if guessed := sum(row.guessed for row in in_families(upload.columns)):
        text += f" Check the {'row' if guessed == 1 else f'{guessed} rows'} marked “Guess” below."
    return text
