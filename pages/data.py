import streamlit as st

from pages.shell import choices, sidebar
from pages.views.data import any_place, ensemble, questions, sections

TASKS = {
    "files": "Load your files",
    "place": "Any place on Earth",
    "save": "Save, report and predict",
}

archive, setup = sidebar.show(warn_of_doubts=False)
task = choices.one(
    "Task", "task", list(TASKS), buttons=True, format_func=TASKS.get, label_visibility="collapsed"
)
ensemble.follow()
questions.begin()
top = st.container()
sections.follow_corrections()
if task == "place":
    any_place.show(archive)
elif task == "files":
    sections.own_files()
with top:
    questions.of_loaded(archive)
if task == "save":
    sections.take_away(archive, setup)
else:
    sections.contents(archive, setup)
