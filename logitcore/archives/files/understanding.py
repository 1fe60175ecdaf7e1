"""What each column of some files was taken for, and why, in rows for a person to check."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import pandas as pd

from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.mapping import RUN, UNITS
from logitcore.archives.findings import Guess

_MEMBER = re.compile(r"(?<=_e)\d+$")
_FEWEST_NUMBERED = 16  # Fewer numbered columns that are no ensemble are worth a row each.


@dataclass(frozen=True)
class Row:
    """One column, or a family of them, in one file or in several that are laid out alike."""

    files: tuple[str, ...]
    names: tuple[str, ...]
    keys: tuple[tuple[str, ...], ...]
    """For each name, its keys in `Mapping.columns`."""
    role: str
    """Empty if reading stopped first. A family of members has no number, as in "prcp_e"."""
    first_values: tuple[str, ...]
    unit: str
    unit_key: str
    """Its key in `Mapping.units`, or "" if its unit cannot be set."""
    guesses: tuple[tuple[str, Guess], ...]
    """With their topics."""

    @property
    def guessed(self) -> bool:
        return not all(guess.sure for _, guess in self.guesses)

    def given(self, role: str) -> dict[str, str]:
        """The entries of `Mapping.columns` that give it this role."""
        numbered = role.endswith("_e")
        return {
            key: f"{role}{number}" if numbered else role
            for number, keys in enumerate(self.keys, 1)
            for key in keys
        }


def first_values(values: pd.Series, most: int = 3) -> tuple[str, ...]:
    top = values.iloc[:50].dropna()
    top = (top if len(top) else values.dropna()).iloc[:most]
    texts = (f"{value:.8g}" if isinstance(value, float) else str(value) for value in top)
    return tuple(text[:60].removesuffix(" 00:00:00") for text in texts)


def rows_of(sheets: Sequence[Sheet], cells: Sequence[Mapping[str, pd.Series]]) -> list[Row]:
    """A row for each column. `cells` are the sheets' columns as they were when opened."""
    alike = defaultdict(list)
    for sheet, opened in zip(sheets, cells, strict=False):
        units = [guess.value for (_, topic), guess in sheet.guesses.items() if topic == "unit"]
        alike[tuple(opened), tuple(sheet.roles.items()), tuple(units)].append((sheet, opened))
    layouts = Counter(name.casefold() for names, _, _ in alike for name in names)
    rows = []
    for group in alike.values():
        (sheet, opened), files = group[0], tuple(sheet.name for sheet, _ in group)
        for name, values in opened.items():
            # A key without its file lets a saved mapping serve tomorrow's file too.
            shared = len(alike) > 1 and layouts[name.casefold()] > 1
            keys = tuple(f"{file}:{name}" for file in files) if shared else (name,)
            rows.append(_row(sheet, name, values, files, keys))
    return rows


def _row(
    sheet: Sheet, name: str, values: pd.Series, files: tuple[str, ...], keys: tuple[str, ...]
) -> Row:
    role = sheet.roles.get(name, "")
    guesses = {t: g for t in ("role", "unit", "period") if (g := sheet.guesses.get((name, t)))}  # type: ignore[arg-type]
    unit = guesses["unit"].value if "unit" in guesses else sheet.units.get(name, "")
    ours = sheet.ours.get(name, role) if role == "value" else role
    measures = run["variable"] if (run := RUN.fullmatch(ours)) else ours.partition("_")[0]
    key = measures if measures in (*UNITS, "obs", "lead") else ""
    return Row(files, (name,), (keys,), role, first_values(values), unit, key, (*guesses.items(),))


def in_families(rows: Sequence[Row]) -> list[Row]:
    """An ensemble's members become one row, and so do many numbered columns of one role."""
    groups: dict[tuple, list[Row]] = defaultdict(list)
    for row in rows:
        role = _MEMBER.sub("", row.role)
        stem = "" if role != row.role else re.sub(r"\d+", "#", row.names[0])
        groups[row.files, role, stem, row.unit].append(row)
    joined = []
    for (_, role, stem, _), family in groups.items():
        stated = all(guess.sure for row in family for _, guess in row.guesses)
        if len(family) < (2 if not stem else 4 if stated else _FEWEST_NUMBERED):
            joined += family
            continue
        shown = next((row for row in family if row.guessed), family[0])
        names, keys = (tuple(row.names[0] for row in family), tuple(row.keys[0] for row in family))
        values = family[0].first_values
        joined.append(replace(shown, names=names, keys=keys, role=role, first_values=values))
    place = {(row.files, row.names[0]): number for number, row in enumerate(rows)}
    return sorted(joined, key=lambda row: place[row.files, row.names[0]])
