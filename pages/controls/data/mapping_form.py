"""The form for a mapping's settings, which hold for whole files, and for saving and loading it."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import streamlit as st

from logitcore.archives.columns import variable
from logitcore.archives.files import UNITS, Mapping
from logitcore.drawing.text import plain
from logitcore.errors import InputError
from pages.shell.remedies import SETTINGS
from pages.shell.upload import Upload

CHOICES: dict[str, dict[Any, str]] = {
    "date_order": {"dmy": "Day first", "mdy": "Month first"},
    "decimal": {".": "Point", ",": "Comma"},
    "accumulated": {True: "Adds up over leads", False: "Per period"},
    "dry_gaps": {True: "Are dry days", False: "Are missing"},
    "observed": {name: variable(name).label for name in UNITS},
    **{f"units.{name}": {unit: unit for unit in units} for name, units in UNITS.items()},
}
NUMBERS: dict[str, dict[str, Any]] = {
    "shift": {"min_value": -366, "max_value": 366, "help": "1 is a day later, −1 a day earlier."},
    "lead": {"min_value": 0, "max_value": 100_000, "step": 24},
}


def show(key: str, upload: Upload) -> None:
    """Show every setting of the upload's mapping, and the mapping as a file."""
    with st.container(horizontal=True):
        show_settings(key, upload, SETTINGS)
    _as_file(key, upload)


def show_settings(key: str, upload: Upload, options: Iterable[str]) -> None:
    """Show a control for each of these fields that has one. `key` names the place on the page."""
    for option in dict.fromkeys(options):
        if option in SETTINGS:
            _setting(f"{option}-{key}", upload, option)


def _setting(key: str, upload: Upload, option: str) -> None:
    def changed() -> None:
        upload.set(option, None if st.session_state[key] == "" else st.session_state[key])

    name, _, entry = option.partition(".")
    value = getattr(upload.mapping, name)
    value = value.get(entry) if entry else value
    widget: Any
    if option in CHOICES:
        names = CHOICES[option] if value is None else {value: str(value)} | CHOICES[option]
        widget = partial(st.selectbox, options=names, format_func=names.__getitem__, index=None)
    elif option in NUMBERS:
        widget = partial(st.number_input, value=None, **NUMBERS[option])
    else:
        widget, value = st.text_input, value or ""
    st.session_state[key] = value
    widget(SETTINGS[option], key=key, on_change=changed, placeholder="Recognise", width=188)


def _as_file(key: str, upload: Upload) -> None:
    def take_mapping() -> None:
        if file := st.session_state[f"mapping-{key}"]:
            try:
                upload.use(Mapping.from_json(file.getvalue()))
            except InputError as error:
                st.toast(plain(str(error)), duration="long")

    left, middle, right = st.columns([2, 1, 1], vertical_alignment="bottom")
    left.file_uploader("Use a saved mapping", "json", key=f"mapping-{key}", on_change=take_mapping)
    middle.download_button(
        "Save this mapping",
        (upload.archive and upload.archive.plan) or upload.mapping.to_json(),
        "mapping.json",
        "application/json",
        key=f"save-mapping-{key}",
        on_click="ignore",
        width="stretch",
        help="The complete plan by which these files were read, with your corrections: for another "
        "day, or for the `logitcore` command.",
    )
    right.button(
        "Undo all corrections",
        f"undo-{key}",
        on_click=lambda: upload.use(Mapping()),
        disabled=upload.mapping == Mapping(),
        width="stretch",
    )
