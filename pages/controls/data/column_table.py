"""The table of columns: what each was taken for, in which unit and why, to be corrected there."""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any

import streamlit as st

from logitcore.archives.columns import model_of, parse_columns, variable
from logitcore.archives.files import ROLES, UNITS
from logitcore.archives.files.column_report import Row, in_families
from logitcore.drawing.text import plain
from logitcore.inputs.features import PRODUCTS
from logitcore.words import listed
from pages.shell.upload import Upload

HEADINGS = {"Column": 2.8, "First values": 3.4, "Taken for": 4.2, "Unit": 2.1, "Why": 7.5}
ROWS_A_PAGE = 20
GUESS = ":orange-badge[Guess]"
_LEAD_UNITS = {"h": "hours", "d": "days"}


def show(key: str, upload: Upload) -> None:
    """Show the upload's columns with their roles and units. `key` names its uploader."""
    rows = families = in_families(upload.columns)
    split = f"split-{key}"
    if st.session_state.get(split):
        rows = upload.columns
    pages = range(0, len(rows), ROWS_A_PAGE)
    start = st.session_state.get(f"page-{key}-{len(rows)}") or 0
    with st.container(border=True, key=f"columns-{key}"):
        several = len({row.files for row in rows}) > 1
        for cell, heading in zip(_cells(), HEADINGS, strict=True):
            cell.markdown(f"**{heading}**")
        numbered = list(enumerate(rows))[start : start + ROWS_A_PAGE]
        for files, of_file in groupby(numbered, lambda entry: entry[1].files):
            if several:
                st.markdown(f":material/description: **{plain(listed(files, 3))}**")
            for number, row in of_file:
                _row(f"{key}-{number}", upload, row)
    with st.container(horizontal=True, vertical_alignment="center"):
        if len(pages) > 1:
            st.selectbox(
                "Part of the table",
                pages,
                format_func=lambda n: (
                    f"{n + 1} to {min(n + ROWS_A_PAGE, len(rows))} of {len(rows)}"
                ),
                key=f"page-{key}-{len(rows)}",
                label_visibility="collapsed",
                width=200,
            )
        if len(families) < len(upload.columns):
            st.toggle("A row for each column of a family", key=split)


def _cells() -> list[Any]:
    return st.columns(list(HEADINGS.values()), gap="xsmall", vertical_alignment="center")


def _row(key: str, upload: Upload, row: Row) -> None:
    name, values, role, unit, why = _cells()
    family = len(row.names) > 1
    title = f"{row.names[0][:40]} … {row.names[-1][:40]}" if family else row.names[0][:80]
    name.markdown(plain(title) + (f" :gray[({len(row.names)})]" if family else ""))
    values.caption(plain(_first(row.first_values)))
    with role:
        roles = {name: role_name(name) for name in _roles(row)}
        _select(f"{title} is taken for", f"role-{key}", roles, row.role, upload.assign, row)
    with unit:
        _unit(f"Unit of {title}", f"unit-{key}", upload, row)
    reasons = (
        ("" if guess.sure else f"{GUESS} ") + plain(_reason(topic, guess.value, guess.evidence))
        for topic, guess in row.guesses
    )
    why.caption("  \n".join(reasons))


def _first(values: Sequence[str]) -> str:
    """As many as fit on a line."""
    fitting = [n for n in range(2, len(values) + 1) if len(" · ".join(values[:n])) <= 24]
    return " · ".join(values[: max(fitting, default=1)]) or "(empty)"


def _reason(topic: str, value: str, evidence: str) -> str:
    about = f"{value} ({evidence})" if topic == "period" else evidence
    return f"{'Ignored' if value == 'ignore' else topic.capitalize()}: {about}"


def _roles(row: Row) -> list[str]:
    if len(row.names) > 1:
        offered = [*(f"{name}_e" for name in UNITS), "input", "rival", "ignore"]
    else:
        products = ("", "_h", "_c", *(f"_e{number}" for number in range(1, 51)))
        offered = [*ROLES, *(name + product for product in products for name in UNITS)]
    return list(dict.fromkeys([*offered, row.role] if row.role else offered))


def role_name(role: str) -> str:
    """The plain name of a column's role, such as "Rain, ensemble members" for "prcp_e"."""
    if role in ROLES:
        return ROLES[role]
    # Where reading stopped early, a run does not know its variable yet.
    name = role.partition("_")[0] or "Forecast"
    if role.endswith("_e"):
        return f"{variable(role.removesuffix('_e') or name).label}, ensemble members"
    (column,) = parse_columns([f"prcp{role.removeprefix(name)}"])
    member = f"member {role.rpartition('_e')[2]}" if column.product == "e" else ""
    product = column.detail if column.product == "other" else PRODUCTS[column.product]
    return ", ".join(filter(None, [variable(name).label, model_of(role) or member or product]))


def _unit(label: str, key: str, upload: Upload, row: Row) -> None:
    observed = upload.archive.observed if upload.archive else upload.mapping.observed
    if row.unit_key == "lead":
        units = _LEAD_UNITS
    elif row.unit_key == "obs" and not observed:
        units = {unit: unit for units in UNITS.values() for unit in units}
    else:
        measures = observed if row.unit_key == "obs" else row.unit_key
        units = {unit: unit for unit in UNITS.get(measures or "", ())}
    if not units:
        st.caption(plain(row.unit[:30]))
        return
    unit = upload.mapping.units.get(row.unit_key) or row.unit
    units = units | {unit: units.get(unit, unit)} if unit else units
    _select(label, key, units, unit, upload.set, f"units.{row.unit_key}")


def _select(
    label: str, key: str, names: dict[str, str], value: str, change: Callable[..., None], what: Any
) -> None:
    st.session_state[key] = value or None
    st.selectbox(
        plain(label),
        list(names),
        index=0 if value else None,
        format_func=names.__getitem__,
        key=key,
        on_change=lambda: change(what, st.session_state[key]),
        placeholder="–",
        label_visibility="collapsed",
    )
