from pages.parts import choices, data_views, sidebar

TASKS = {"files": "Load your files", "save": "Save, report and predict"}

archive, setup = sidebar.show()
task = choices.one(
    "Task", "task", list(TASKS), buttons=True, format_func=TASKS.get, label_visibility="collapsed"
)
if task == "save":
    data_views.take_away(archive, setup)
else:
    data_views.own_files()
    data_views.contents(archive, setup)
