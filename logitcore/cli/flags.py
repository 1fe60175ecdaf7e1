"""Remedies spelt as the command's flags, ready to paste into a shell."""

import json

from logitcore.archives.files.mapping import SETTINGS, Mapping
from logitcore.archives.findings import Remedy, worded
from logitcore.errors import InputError
from logitcore.quoting import command_line

PLAIN_FIELDS = ("date_order", "decimal", "encoding", "accumulated", "sheet", "shift", "event")
"""The mapping's fields that have a flag of the same name."""
_TO_SUPPLY = {
    "outcome": "COLUMN",
    "columns": "ROLE",
    "units": "UNIT",
    "date_order": "dmy|mdy",
    "shift": "DAYS",
    "lead": "HOURS",
    "sheet": "NAME",
    "encoding": "NAME",
}


def in_flags(message: object) -> str:
    """A note or an error as the command prints it."""
    return worded(message, as_flag)


def as_flag(remedy: Remedy) -> str:
    """A remedy as the command takes it. A word in capitals is for the user to supply."""
    name, _, entry = remedy.field.partition(".")
    value = _TO_SUPPLY.get(name, "VALUE") if remedy.value is None else remedy.value
    match name:
        case "download":
            words = ["logitcore", "fetch", value]
        case "without":
            words = [word for one in value for word in ("--without", one)]
        case "era5":
            words = ["--era5"]
        case "accumulated":
            words = ["--accumulated" if value else "--not-accumulated"]
        case "columns" if value == "ignore":
            words = ["--ignore", entry or "COLUMN"]
        case "columns":
            words = ["--role", f"{entry or 'COLUMN'}={value}"]
        case "units":
            words = ["--units", f"{entry or 'NAME'}={value}"]
        case _ if name in ("outcome", "inputs", *PLAIN_FIELDS):
            words = [f"--{name.replace('_', '-')}", value]
        case _:
            is_plain = isinstance(value, str) and json_or_text(value) == value and "=" not in value
            text = value if is_plain else json.dumps(value).replace("=", r"\u003d")
            words = ["--set", f"{remedy.field}={text}"]
    return command_line(words)


def parse_setting(setting: str) -> Remedy:
    """What `--set FIELD=VALUE` says. The value is read as JSON if it is JSON, and else as text."""
    field, _, value = setting.rpartition("=")
    name, _, entry = field.partition(".")
    if name not in SETTINGS or (entry and not isinstance(getattr(Mapping(), name), dict)):
        raise InputError(
            f"--set {setting} names no field of a mapping. Write it as in --set lead=24, with one "
            f"of {', '.join(SETTINGS)}."
        )
    return Remedy(field, json_or_text(value))


def json_or_text(text: str) -> object:
    """The value that `text` is in JSON, or else the text itself."""
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return text
