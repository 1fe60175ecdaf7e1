"""The Data page: load files, fetch a place, and save a model, a report or predictions."""

import streamlit as st

from pages.controls.data import ensemble_fetch, place_form, questions, sections
from pages.shell import choices, sidebar

TASKS = {
    "files": "Load your files",
    "place": "Any place on Earth",
    "save": "Save, report and predict",
}

archive, setup = sidebar.show(warn_of_doubts=False)
task = choices.one(
    "Task", "task", list(TASKS), buttons=True, format_func=TASKS.get, label_visibility="collapsed"
)
ensemble_fetch.show_status()
questions.reset_shown()
top = st.container()
sections.apply_corrections()
if task == "place":
    place_form.show(archive)
# Above new files that are not read, the old data's warnings would seem to be theirs.
with top:
    if task == "save":
        questions.loaded_doubts(archive)
    elif task == "place" or not sections.has_pending_upload():
        questions.loaded_warnings(archive, setup)
if task == "files":
    sections.upload_section()
if task == "save":
    sections.export_section(archive, setup)
else:
    sections.summary_section(archive, setup)
