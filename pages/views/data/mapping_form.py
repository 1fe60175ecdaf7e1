"""The form for a mapping's settings, which hold for whole files, and for saving and loading it."""

from functools import partial
from typing import Any

import streamlit as st

from logitcore.archives.columns import variable
from logitcore.archives.files import UNITS, Mapping
from logitcore.errors import InputError
from pages.drawing.text import plain
from pages.shell.upload import Upload
from pages.views.data.messages import SETTINGS

CHOICES: dict[str, dict[Any, str]] = {
    "date_order": {"dmy": "Day first", "mdy": "Month first"},
    "decimal": {".": "Point", ",": "Comma"},
    "accumulated": {True: "Adds up over leads", False: "Per period"},
    "observed": {name: variable(name).label for name in UNITS},
}
NUMBERS: dict[str, dict[str, Any]] = {
    "shift": {"min_value": -366, "max_value": 366, "help": "1 is a day later, −1 a day earlier."},
    "lead": {"min_value": 0, "max_value": 100_000, "step": 24},
}


def show(key: str, upload: Upload) -> None:
    """Show the settings of the upload's mapping. `key` names its uploader."""

    def setting(widget: Any, label: str, option: str, value: Any) -> None:
        state = f"{option}-{key}"
        st.session_state[state] = value

        def changed() -> None:
            upload.set(option, None if st.session_state[state] == "" else st.session_state[state])

        widget(label, key=state, on_change=changed, placeholder="Recognise", width=188)

    def one_of(names: dict[Any, str], value: Any) -> Any:
        names = names if value is None else {value: str(value)} | names
        return partial(st.selectbox, options=names, format_func=names.__getitem__, index=None)

    mapping = upload.mapping
    with st.container(horizontal=True):
        for option, label in SETTINGS.items():
            value = getattr(mapping, option)
            if option in CHOICES:
                setting(one_of(CHOICES[option], value), label, option, value)
            elif option in NUMBERS:
                number = partial(st.number_input, value=None, **NUMBERS[option])
                setting(number, label, option, value)
            else:
                setting(st.text_input, label, option, value or "")
        # A long table holds its variables in rows, so the table of columns cannot offer these.
        for name, units in UNITS.items():
            unit = mapping.units.get(name)
            label = f"{variable(name).label} forecasts: unit"
            setting(one_of({unit: unit for unit in units}, unit), label, f"units.{name}", unit)
    _as_file(key, upload)


def _as_file(key: str, upload: Upload) -> None:
    def take_mapping() -> None:
        if file := st.session_state[f"mapping-{key}"]:
            try:
                upload.change(**vars(Mapping.from_json(file.getvalue())))
            except InputError as error:
                st.toast(plain(str(error)), duration="long")

    left, middle, right = st.columns([2, 1, 1], vertical_alignment="bottom")
    left.file_uploader("Use a saved mapping", "json", key=f"mapping-{key}", on_change=take_mapping)
    middle.download_button(
        "Save this mapping",
        upload.mapping.to_json(),
        "mapping.json",
        "application/json",
        key=f"save-mapping-{key}",
        on_click="ignore",
        width="stretch",
        help="Your answers and corrections: for another day, or for the `logitcore` command.",
    )
    right.button(
        "Undo all corrections",
        f"undo-{key}",
        on_click=lambda: upload.change(**vars(Mapping())),
        disabled=upload.mapping == Mapping(),
        width="stretch",
    )
