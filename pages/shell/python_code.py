"""A page's `Python code`: a short script, from public names, that prints the view's numbers.

Users' text enters a script only through `_literal`, and never a comment, so it stays text.
"""

import json
import os
from datetime import date
from pathlib import Path
from typing import Any

import streamlit as st

from logitcore import showing
from logitcore.archives import CATALOGUE, Archive, files
from logitcore.inputs import input_selection
from logitcore.inputs.setup import Setup
from logitcore.validation.measure import Measure
from logitcore.validation.tuning import Tuning
from pages.shell import bound, choices, data_source, grouping, local_places, measure, user_data

WIDTH = 88
SUMMARY = "print(study.summary().to_string())  # skill is a fraction: 0.5 is 50 %"
ANSWERS = (
    "for answer in view.answers:",
    '    print("", answer.question, answer.sentence, answer.caption, sep="\\n")',
    "    print(answer.table.to_string(index=False))",
)


def show(
    archive: Archive,
    setup: Setup,
    view: str,
    /,
    *,
    tuning: Tuning | None = None,
    data: str = "",
    summary: bool = True,
    **options: Any,
) -> None:
    """Show the script that prints every answer of `logitcore.show(study, view, **options)`.

    `tuning` and `data` replace the visitor's. An option that is None is left out. Without
    `summary`, the Study's own figures are not printed.
    """
    given = {name: value for name, value in options.items() if value is not None}
    _show(
        archive,
        _study(archive, setup, tuning or bound.tuning(), view),
        *([SUMMARY] if summary else []),
        _call("view = logitcore.show", _Name("study"), view, **given),
        *ANSWERS,
        data=data,
    )


def comparison(archive: Archive, a: tuple[Setup, Tuning], b: tuple[Setup, Tuning]) -> None:
    """Show the script for the skill of set-up B over set-up A."""
    _show(
        archive,
        _study(archive, *a, "what-if", name="a"),
        _study(archive, *b, "what-if", name="b"),
        "print(b.compare(a).to_string())  # skill is the share by which B's error is smaller",
        'view = logitcore.show(b, "what-if", compare=a)',
        *ANSWERS,
    )


def _show(archive: Archive, *lines: str, data: str = "") -> None:
    loading = _loading(archive, data or choices.get("data"))
    with st.expander("Python code"):
        st.code("\n".join(["import logitcore", "", *loading, *lines]), "python")


def _loading(archive: Archive, name: str) -> list[str]:
    """The lines that load the data of this `name` in a link, and say where it has to be."""
    start = "archive = logitcore.load"
    if name in CATALOGUE:
        fetch = f"# On another computer, first run: logitcore fetch {name}"
        return [_call(start, name)] if archive.simulated else [fetch, _call(start, name)]
    if place := data_source.chosen_place():
        return [
            '# First press "Save as CSV" under Data, "Any place on Earth", and run this beside it.',
            _call(start, f"{place.source}.csv"),
        ]
    names, mapping = _files(archive)
    options, advice = mapping.settings(), ["# Run this in the folder that holds your files."]
    if mapping.plan:
        advice.append('# Save mapping.json there too, from "Settings and mapping" on Data.')
        options = {"mapping": "mapping.json"}
    return [*advice, _call(start, *(f"./{n}" if n in CATALOGUE else n for n in names), **options)]


def _files(archive: Archive) -> tuple[list[str], files.Mapping]:
    """The names of the user's files, and what they said about reading them."""
    if choices.get("data") == "given":
        given = json.loads(os.environ["LOGITCORE_OPEN"])
        # Other visitors are not told the server's folders.
        names = [n if local_places.is_enabled() else Path(n).name for n in given["names"]]
        return names, files.Mapping.from_json(given["mapping"] or "{}")
    return user_data.current().read_from or ([archive.name], files.Mapping())


def _study(archive: Archive, setup: Setup, tuning: Tuning, view: str, name: str = "study") -> str:
    """The line that makes a Study, with the measure and groups if the `view` uses them."""
    options: dict[str, Any] = {"station": setup.station} if len(archive.stations) > 1 else {}
    if archive.has_leads:
        options["lead"] = setup.lead
    options |= {"inputs": setup.inputs, "threshold": setup.event.threshold}
    options |= _unusual(
        below=(setup.event.below, False),
        start=(setup.start, None),
        end=(setup.end, None),
        months=(setup.months, ()),
        only=(setup.only, ()),
        without=(input_selection.left_out_of(archive, setup, [setup.set_name]), ()),
    )
    options |= {"penalty": tuning.penalty, "mu": tuning.bound}
    uses = showing.uses(view)
    measured = measure.chosen() if "measure" in uses else Measure()
    options |= _unusual(
        reference=(measured.reference, Measure.reference),
        score=(measured.score, Measure.score),
        groups=(dict(grouping.chosen(archive)) if "groups" in uses else {}, {}),
    )
    return _call(f"{name} = logitcore.Study", _Name("archive"), **options)


def _unusual(**pairs: tuple[Any, Any]) -> dict[str, Any]:
    """Of pairs of a value and its default, the values that differ."""
    return {name: value for name, (value, default) in pairs.items() if value != default}


class _Name(str):
    """A variable of the script, which is not quoted."""


def _call(start: str, /, *values: Any, **options: Any) -> str:
    parts = [*map(_literal, values), *(f"{k}={_literal(v)}" for k, v in options.items())]
    if len(line := f"{start}({', '.join(parts)})") <= WIDTH:
        return line
    rows = ["   "]
    for part in parts:
        if len(rows[-1]) + len(part) + 2 > WIDTH and rows[-1].strip():
            rows.append("   ")
        rows[-1] += f" {part},"
    return "\n".join([f"{start}(", *rows, ")"])


def _literal(value: Any) -> str:
    if isinstance(value, _Name):
        return value
    if isinstance(value, str | date):
        text = repr(str(value))
        return text if '"' in text else f'"{text[1:-1]}"'
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_literal(k)}: {_literal(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_literal, value))}]"
    return str(value)
