from pages.shell import choices, sidebar
from pages.views.data import any_place, sections

TASKS = {
    "files": "Load your files",
    "place": "Any place on Earth",
    "save": "Save, report and predict",
}

archive, setup = sidebar.show()
task = choices.one(
    "Task", "task", list(TASKS), buttons=True, format_func=TASKS.get, label_visibility="collapsed"
)
if task == "save":
    sections.take_away(archive, setup)
else:
    if task == "place":
        any_place.show(archive)
    else:
        sections.own_files()
    sections.contents(archive, setup)
