"""The reader's messages reworded for the page, which has settings in place of command options."""

import re

SETTINGS = {
    "date_order": "Dates",
    "decimal": "Decimal mark",
    "accumulated": "Rain",
    "observed": "What is observed",
    "event": "Value that is the event",
    "shift": "Days to move observations",
    "station": "Station, if none is named",
    "lead": "Lead in h, if none is named",
    "sheet": "Sheet",
    "encoding": "Encoding",
}
_NAMES = "|".join(["mapping", "outcome", "ignore", "role", "units", *SETTINGS]).replace("_", "-")
_VALUE = r"[A-Z]+\b|-?\d+|\w+=\S*[^\s.,;]|[dm]{2}y|[.,](?= |$)"
_FLAG = rf"--(?:not-)?({_NAMES})\b(?: (?:{_VALUE}))?"


def without_flags(text: str) -> str:
    """`text` with each command option replaced by the place on the page that sets it."""

    def place(match: re.Match[str]) -> str:
        if label := SETTINGS.get(match[2].replace("-", "_")):
            return f"{match[1] or ''}the setting “{label}”"
        return f"{'in ' if match[1] else ''}the table of columns"

    text = text.replace("in a --mapping file", "in the settings")
    return re.sub(rf"(with )?{_FLAG}(?: or {_FLAG})*", place, text)


def question(text: str) -> str:
    """The reader's question, reworded to stand above buttons.

    Buttons replace what the last sentence says about the command, but not its other way out.
    """
    if last := re.fullmatch(r"(?s)(.*[.?]) [A-Z].* --[a-z].*?(, or (?!.*--).*)?", text):
        text = f"{last[1]} Choose below{last[2] or '.'}"
    return without_flags(text)
