"""Remedies in the dashboard's words: a button's label, or the control that makes the setting."""

from collections.abc import Iterable

from logitcore.archives.columns import variable
from logitcore.archives.files import UNITS
from logitcore.archives.findings import Note, Question, Remedy

SETTINGS = {
    "date_order": "Dates",
    "decimal": "Decimal mark",
    "accumulated": "Rain",
    "dry_gaps": "Gaps in observed rain",
    "observed": "What is observed",
    "event": "Value that is the event",
    "shift": "Days to move observations",
    "station": "Station, if none is named",
    "lead": "Lead in h, if none is named",
    "sheet": "Sheet",
    "encoding": "Encoding",
    # A long table holds its variables in rows, so the table of columns cannot offer these.
    **{f"units.{name}": f"{variable(name).label} forecasts: unit" for name in UNITS},
}
"""The label of each of the mapping's fields that has a control among the Data page's settings."""
_ELSEWHERE = {
    "era5": "Choose ERA5 as the outcome, under “Any place on Earth” on the Data page.",
    "download": "Download it with the button in the sidebar.",
}


def is_one_click(remedy: Remedy) -> bool:
    """Whether the remedy leaves nothing to the user, so that a button can apply it."""
    return remedy.value is not None and remedy.field not in ("columns", "units", *_ELSEWHERE)


def is_in_column_table(remedy: Remedy) -> bool:
    """Whether the table of columns is the place to make this setting."""
    name = remedy.field.partition(".")[0]
    return name in ("outcome", "columns", "units") and remedy.field not in SETTINGS


def button_label(remedy: Remedy) -> str:
    """What a button that applies the remedy says."""
    name, _, entry = remedy.field.partition(".")
    if remedy.meaning or name in ("outcome", "event", "sheet"):
        return remedy.meaning or str(remedy.value)
    if name == "columns" and remedy.value == "ignore":
        return f"Leave out {entry[:40]}"
    return f"{entry[:40] or SETTINGS.get(name, name)}: {remedy.value}"


def directions(remedies: Iterable[Remedy], opening: str = "Use", where: str = "") -> str:
    """Sentences that point to the controls for these remedies, or "" if there are none."""
    controls, sentences = [], []
    for remedy in remedies:
        if remedy.field in _ELSEWHERE:
            sentences.append(_ELSEWHERE[remedy.field])
        elif is_in_column_table(remedy):
            controls.append("the table of columns")
        elif label := SETTINGS.get(remedy.field):
            controls.append(f"the setting “{label}”")
        else:
            controls.append(f"“{remedy.field}” in a saved mapping")
    if controls:
        sentences.insert(0, f"{opening} {' or '.join(dict.fromkeys(controls))}{where}.")
    return " ".join(sentences)


def on_page(message: object) -> str:
    """A note or an error as any page shows it where no button is offered. It is not escaped."""
    if isinstance(message, Question):
        pointer = directions(message.remedies, "To settle it, use", " on the Data page")
    elif isinstance(message, Note):
        pointer = directions(message.remedies, "To change this, use")
    else:
        return str(message)
    return " ".join(filter(None, [message.finding, pointer, message.way_out]))
