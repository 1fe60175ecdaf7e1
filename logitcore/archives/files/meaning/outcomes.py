"""The outcome of a table that has no column called obs, and which of its values is the event."""

import re

import numpy as np

from logitcore.archives.files import names
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.mapping import Ambiguous, Mapping
from logitcore.archives.files.meaning import cells
from logitcore.archives.files.meaning.gauges import has_forecasts, value_columns
from logitcore.archives.files.meaning.keys import is_dated
from logitcore.words import listed

_MOST_CLASSES = 30
_DENIAL = re.compile(r"(no|non|not)(\b|_)|neg|normal|healthy|absent|dry|false")


def measurements(sheet: Sheet, free: list[str]) -> list[str]:
    """Columns such as `wind.obs`, which are observations of something."""
    values = set(value_columns(sheet)) & set(free)
    return [name for name in free if name in values and names.is_measured(name)]


def find_outcome(sheet: Sheet, free: list[str], guess: bool) -> None:
    """Leaves `sheet.candidates` where several columns could be it."""
    values = [name for name in value_columns(sheet) if name in free]
    words = [n for n in free if sheet.roles[n] in ("ignore", "input") and _are_classes(sheet, n)]
    usable = [name for name in free if name in values or name in words]
    found = [name for word in names.OUTCOMES for name in usable if names.plain(name) == word][:1]
    why, sure = "its name", True
    if not found and (found := measurements(sheet, free)):
        rain = [name for name in found if names.quantity_in(name) == "prcp"]
        found, why, sure = rain or found, "its name says observed", len(found) == 1
    if not found and guess and usable and not (has_forecasts(sheet) or sheet.having("variable")):
        found = [name for name in usable if _is_two_valued(sheet, name, name in words)]
        why, sure = "the only column with two values", False
        ahead = [name for name in found if {"tomorrow", "next"} & set(names.words(name))]
        last = usable[-1]
        if len(ahead) == 1:
            found, why = ahead, "it has two values, and is about the next day"
        elif last not in found and (
            last in words or (found and len(cells.kinds(sheet.columns[last])) == 2)
        ):
            sheet.candidates = [*found, last]  # Tables often end with their classes.
            return
        elif (
            len(found) == 1 and found[0] in words and (found[0] != last or _has_rain(sheet, values))
        ):
            sheet.candidates = list(dict.fromkeys([*found, *usable]))
            return
    if len(found) == 1:
        sheet.decide(found[0], "role", "obs", why, sure)
    else:
        sheet.candidates = found


def _has_rain(sheet: Sheet, values: list[str]) -> bool:
    """Then it may be a gauge's file, and its words may be flags."""
    return is_dated(sheet) and any(names.variable_of(name) == "prcp" for name in values)


def _are_classes(sheet: Sheet, name: str) -> bool:
    values = sheet.columns[name]
    return cells.are_words(values) and 1 < len(cells.kinds(values)) <= _MOST_CLASSES


def _is_two_valued(sheet: Sheet, name: str, words: bool) -> bool:
    values = sheet.columns[name]
    if len(set(values.iloc[:20].dropna())) > 5:
        return False
    return len(cells.kinds(values)) == 2 if words else cells.are_yes_or_no(values)


def code_event(sheets: list[Sheet], mapping: Mapping) -> None:
    """An outcome of words, or any whose event is named, becomes 1 for the event and else 0."""
    outcomes = [(sheet, name) for sheet in sheets if (name := sheet.having("obs"))]
    worded = [sheet.columns[n] for sheet, n in outcomes if cells.are_words(sheet.columns[n])]
    # "3 mm" is a number badly typed, and is refused as such.
    worded = [v for v in worded if not cells.sample(v).str.match(r"[\d.,]+ ?[a-z]{1,2}$").any()]
    if not outcomes or (not worded and mapping.event is None):
        return
    texts = [cells.labels(sheet.columns[name]) for sheet, name in outcomes]
    spellings = {
        str(cell).casefold(): str(cell) for text in texts for cell in text.dropna().unique()
    }
    classes = sorted(spellings, key=lambda word: (not _DENIAL.match(word), word))
    first, column = outcomes[0]
    event = classes[-1] if mapping.event is None else mapping.event.strip().casefold()
    if event not in classes or (mapping.event is None and len(classes) != 2):
        shown = [spellings[word] for word in sorted(classes)]
        lacks = "" if mapping.event is None else f", but not {mapping.event!r}"
        first.questions.append(
            Ambiguous(
                f"The outcome {column!r} of {first.name} has the values {listed(shown)}{lacks}. "
                "Say which is the event with --event VALUE, or name another --outcome COLUMN.",
                "event",
                {word: word for word in shown[:_MOST_CLASSES]},
            )
        )
        return
    others = listed(spellings[word] for word in classes if word != event)
    for (sheet, name), text in zip(outcomes, texts, strict=True):
        happened = (text.str.casefold() == event).to_numpy(dtype=float)
        sheet.coded[name] = {"obs": np.where(text.isna(), np.nan, happened)}
        sheet.facts["event"] = spellings[event]
        guess = sheet.guesses[name, "role"]
        why = f"{guess.evidence}; the event is {spellings[event]}"
        sheet.decide(name, "role", "obs", why, guess.sure and mapping.event is not None)
        way_out = " Choose another with --event VALUE." if mapping.event is None else ""
        sheet.note(f"The event is {spellings[event]} in {name!r}, against {others}.{way_out}")
