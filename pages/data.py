from pages.parts import any_place, choices, data_views, sidebar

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
    data_views.take_away(archive, setup)
else:
    if task == "place":
        any_place.show(archive)
    else:
        data_views.own_files()
    data_views.contents(archive, setup)
