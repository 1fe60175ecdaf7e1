"""A visitor's files: upload them, see how they were read, and correct it.

Everything here lives in the server's memory, and no name is ever opened as a path.
"""

import re
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from logitcore.archives import Archive
from logitcore.archives.columns import model_of, parse_columns, variable
from logitcore.archives.files import (
    ROLES,
    UNITS,
    Ambiguous,
    Mapping,
    Source,
    read,
    read_gauge,
    survey,
)
from logitcore.errors import InputError
from logitcore.models.inputs import PRODUCTS
from logitcore.words import listed
from pages.drawing.text import plain
from pages.shell import own
from pages.shell.upload import Upload

SETTINGS: dict[str, tuple[str, dict[Any, str]]] = {
    "date_order": ("Dates", {"dmy": "Day first", "mdy": "Month first"}),
    "decimal": ("Decimal mark", {".": "Point", ",": "Comma"}),
    "accumulated": ("Rain", {True: "Adds up over leads", False: "Per period"}),
    "observed": ("What is observed", {name: variable(name).label for name in UNITS}),
}


def give(key: str, sources: list[Source]) -> None:
    own.mine().uploads[key] = Upload(sources)


def show(
    key: str, label: str, defaults: dict[str, Any] | None = None, gauge: bool = False
) -> Archive | None:
    """With `defaults` for the mapping, the files are new forecasts and need no observations.

    A `gauge` is the opposite: observations with no forecasts.
    """
    widget = f"files-{key}-{own.times_forgotten()}"

    def take_files() -> None:
        if files := st.session_state[widget]:
            give(key, [Source(file.name, file.getvalue()) for file in files])

    st.file_uploader(
        label,
        accept_multiple_files=True,
        key=widget,
        on_change=take_files,
    )
    if not (upload := own.mine().uploads.get(key)):
        return None
    if not st.session_state[widget]:  # The widget forgets its files when it is hidden.
        names = listed(source.name for source in upload.sources)
        st.caption(plain(f"Last given: {names}. New files replace these."))
    if upload.defaults != defaults:
        upload.defaults, upload.outcome = defaults, None
    if upload.outcome is None:
        with st.spinner("Reading…", show_time=True):
            _read(upload, gauge)
        own.keep()
    if isinstance(upload.outcome, Ambiguous):
        _ask(key, upload, upload.outcome)
    elif isinstance(upload.outcome, InputError):
        st.error(
            plain(f"{_without_flags(upload.outcome)} The data that was loaded before is kept.")
        )
    failed = not isinstance(upload.outcome, Archive)
    with st.expander(
        "What each column was taken for, and how to correct it",
        expanded=failed and upload.columns is not None,
    ):
        if upload.columns is not None:
            _correct_columns(key, upload, upload.columns)
        _settings(key, upload)
    return upload.outcome if isinstance(upload.outcome, Archive) else None


def _read(upload: Upload, gauge: bool) -> None:
    columns, mapping = None, upload.mapping.with_defaults(upload.defaults or {})
    try:
        columns = survey(upload.sources, mapping, gauges_only=gauge)
        reader = partial(read, need_observations=upload.defaults is None)
        upload.outcome = (read_gauge if gauge else reader)(upload.sources, mapping)
    except InputError as error:
        upload.outcome = error.with_traceback(None)
    upload.columns, upload.adopted = columns, False


def _without_flags(error: InputError) -> str:
    """The readers' messages name the command's options. The page has buttons and a form."""
    if isinstance(error, Ambiguous):
        return re.sub(r"(?s)(.*\.) [A-Z].* --[a-z].*", r"\1", str(error))
    text = str(error).replace("use --mapping", "use the form below")
    text = text.replace("--date-order", "the order of day and month")
    return re.sub(r"(with|in a) --[a-z]+( COLUMN| file)?", "in the form below", text)


def _ask(key: str, upload: Upload, question: Ambiguous) -> None:
    st.warning(plain(_without_flags(question)))
    with st.container(horizontal=True):
        for value, meaning in question.choices.items():
            answer = (question.option, value)
            st.button(plain(meaning), f"answer-{key}-{value}", on_click=upload.set, args=answer)


def _role_name(role: str) -> str:
    if role in ROLES:
        return ROLES[role]
    (column,) = parse_columns([role])
    if column.product == "other":
        return variable(role).label
    product = (
        f"member {role.rpartition('_e')[2]}" if column.product == "e" else PRODUCTS[column.product]
    )
    return f"{variable(column.variable).label}, {model_of(role) or product}"


def _correct_columns(key: str, upload: Upload, columns: pd.DataFrame) -> None:
    shown = columns.assign(role=columns["role"].map(_role_name)).rename(
        columns={"role": "taken for"}
    )
    st.dataframe(shown, hide_index=True, height=min(260, 36 * (len(shown) + 1)))
    roles = dict(zip(columns["column"], columns["role"], strict=True))
    products = ("", "_h", "_c", *(f"_e{number}" for number in range(1, 51)))
    offered = [*ROLES, *(name + product for product in products for name in UNITS), *roles.values()]
    offered = list(dict.fromkeys(offered))
    left, right = st.columns(2)
    column = left.selectbox("The column", list(roles), key=f"column-{key}")
    st.session_state[f"role-{key}"] = roles[column]
    right.selectbox(
        "is to be taken for",
        offered,
        format_func=_role_name,
        key=f"role-{key}",
        on_change=lambda: upload.set(f"columns.{column}", st.session_state[f"role-{key}"]),
    )


def _settings(key: str, upload: Upload) -> None:
    def setting(widget: Any, label: str, option: str, value: Any, **more: Any) -> None:
        state = f"{option}-{key}"
        st.session_state[state] = value

        def changed() -> None:
            upload.set(option, None if st.session_state[state] == "" else st.session_state[state])

        widget(label, key=state, on_change=changed, placeholder="Recognise", width=185, **more)

    mapping = upload.mapping
    every_unit = list(dict.fromkeys(unit for units in UNITS.values() for unit in units))
    with st.container(horizontal=True):
        for option, (label, names) in SETTINGS.items():
            value = getattr(mapping, option)
            names = names if value is None else {value: str(value)} | names
            setting(
                st.selectbox, label, option, value, options=names, format_func=names.get, index=None
            )
        for name, units in {**UNITS, "obs": every_unit}.items():
            label, unit = (
                "Observed" if name == "obs" else variable(name).label,
                mapping.units.get(name),
            )
            options = dict.fromkeys([*units, *filter(None, [unit])])
            setting(
                st.selectbox, f"{label}: unit", f"units.{name}", unit, options=options, index=None
            )
        for option, label in [
            ("station", "Station, if none is named"),
            ("sheet", "Sheet"),
            ("encoding", "Encoding"),
        ]:
            setting(st.text_input, label, option, getattr(mapping, option) or "")
        hours = partial(st.number_input, value=None, min_value=0, step=24)
        setting(hours, "Lead in h, if none is named", "lead", mapping.lead)

    def take_mapping() -> None:
        if file := st.session_state[f"mapping-{key}"]:
            try:
                upload.change(**vars(Mapping.from_json(file.getvalue())))
            except InputError as error:
                st.toast(plain(str(error)), duration="long")

    left, right = st.columns([2, 1], vertical_alignment="bottom")
    left.file_uploader("Use a saved mapping", "json", key=f"mapping-{key}", on_change=take_mapping)
    right.download_button(
        "Save this mapping",
        mapping.to_json(),
        "mapping.json",
        "application/json",
        key=f"save-mapping-{key}",
        on_click="ignore",
        help="For another day, or for `logitcore fit FILES --mapping mapping.json`.",
    )
