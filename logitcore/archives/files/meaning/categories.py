"""Columns of words as inputs: an indicator for each category but the first, as R makes them."""

import numpy as np
import pandas as pd

from logitcore.archives.files import names
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.mapping import Mapping
from logitcore.archives.files.meaning import cells
from logitcore.archives.findings import Doubt
from logitcore.errors import InputError
from logitcore.words import listed

_MOST, _MOST_ON_REQUEST = 50, 500
_ROWS_EACH, _LONGEST = 4, 40
_AGAINST = " vs "


def code_categories(sheets: list[Sheet], free: list[list[str]], mapping: Mapping) -> None:
    """`free` has each sheet's columns that may be categories unasked. Files share their levels."""
    found: dict[str, list[tuple[Sheet, pd.Series]]] = {}
    asked = set()
    for sheet, open_to in zip(sheets, free, strict=True):
        for name, role in sheet.roles.items():
            fitted = role in ("input", "ignore") and _fitted_levels(name, mapping)
            unasked = name in open_to and role in ("input", "ignore")
            unasked = unasked and names.KEYS.get(names.plain(name)) != "ignore"
            if fitted or ((unasked or role == "input") and cells.are_words(sheet.columns[name])):
                found.setdefault(name, []).append((sheet, cells.labels(sheet.columns[name])))
                if sheet.guesses[name, "role"].evidence == names.YOURS:
                    asked.add(name)
                elif not (fitted or unasked):
                    found.pop(name)
    for name, columns in found.items():
        if any(sheet.roles[name] == "ignore" and name in asked for sheet, _ in columns):
            continue
        counts = pd.concat([text for _, text in columns]).value_counts()
        # Of "male" and "Male", the commoner spelling stands for both.
        spellings = {str(word).casefold(): str(word) for word in counts.index[::-1]}
        fitted_levels = _fitted_levels(name, mapping)
        levels = fitted_levels or [spellings[word] for word in sorted(spellings)]
        few = len(levels) <= min(_MOST, counts.sum() / _ROWS_EACH)
        short = np.mean([len(level) for level in levels] or [0]) <= _LONGEST
        wanted = fitted_levels or (few and short) or name in asked
        for sheet, text in columns:
            if len(levels) > _MOST_ON_REQUEST and name in asked:
                sheet.questions.append(
                    InputError(
                        f"The column {name!r} of {sheet.name} has {len(levels):,} categories, and "
                        f"an input may have {_MOST_ON_REQUEST}. Group them, or ignore the column."
                    )
                )
            elif wanted and len(levels) > 1:
                _code(sheet, name, text, levels)
            else:
                why = "ids or free text" if len(levels) > 1 else "the same on every row"
                sheet.decide(name, "role", "ignore", why, True)


def _fitted_levels(name: str, mapping: Mapping) -> list[str]:
    """The categories that a saved model knows, read from the names of its inputs."""
    start = f"{name}: "
    pairs = [
        source.removeprefix(start).rpartition(_AGAINST)
        for source in mapping.expected or ()
        if source.startswith(start) and _AGAINST in source
    ]
    return [pairs[0][2], *(pair[0] for pair in pairs)] if pairs else []


def _code(sheet: Sheet, name: str, text: pd.Series, levels: list[str]) -> None:
    known = pd.Index([level.casefold() for level in levels])
    codes = known.get_indexer(pd.Index(text.str.casefold()))
    sheet.coded[name] = {
        f"{name}: {level}{_AGAINST}{levels[0]}": np.where(codes < 0, np.nan, codes == number)
        for number, level in enumerate(levels[1:], 1)
    }
    sheet.decide(name, "role", "input", f"{len(levels)} categories: {listed(levels, 4)}", True)
    sheet.note(f"{name!r} has categories, each an input against {levels[0]}: {listed(levels[1:])}.")
    if len(new := text[(codes < 0) & text.notna()]):
        finding = (
            f"The model has not seen {listed(new.unique(), 4)} in {name!r}, so {len(new):,} rows "
            "lack that input."
        )
        sheet.doubts.append(Doubt(finding, f"Use one of {listed(levels)}, or fit the model again."))
