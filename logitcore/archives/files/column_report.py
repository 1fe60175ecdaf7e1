"""What each column of some files was taken for, and why, for a person, and for the checks."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import pandas as pd

from logitcore.archives.files.apply.records import Part, is_rain
from logitcore.archives.files.apply.units import measures
from logitcore.archives.files.checks.origins import Origin, Origins
from logitcore.archives.files.detect.table import Table
from logitcore.archives.files.plan.plan import ROLES, RUN, UNITS, FilePlan, Plan, full_roles
from logitcore.archives.files.plan.proposals import Proposal, Strength
from logitcore.archives.files.plan.resolver import Resolver
from logitcore.archives.findings import Guess, Note, Remedy
from logitcore.words import listed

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


def rows_of(tables: Sequence[Table], resolver: Resolver) -> list[Row]:
    """A row for each column. Files that are laid out and read alike share their rows."""
    alike = defaultdict(list)
    for table in tables:
        units = (winner.value for winner in resolver.winners("units", table.number).values())
        alike[tuple(table.roles.items()), tuple(units)].append(table)
    layouts = Counter(name.casefold() for roles, _ in alike for name, _ in roles)
    rows = []
    for group in alike.values():
        table, files = group[0], tuple(table.sheet.name for table in group)
        for name, role in full_roles(table.roles, resolver.value("observed")).items():
            # A key without its file lets a saved mapping serve tomorrow's file too.
            shared = len(alike) > 1 and layouts[name.casefold()] > 1
            keys = tuple(f"{file}:{name}" for file in files) if shared else (name,)
            rows.append(_row(table, name, role, files, keys, resolver))
    return rows


def _row(
    table: Table,
    name: str,
    role: str,
    files: tuple[str, ...],
    keys: tuple[str, ...],
    resolver: Resolver,
) -> Row:
    observed = resolver.value("observed")
    ours = observed or role if role == "value" else role
    winners = {"role": table.winner(name), "unit": table.winner(name, "units")}
    if role == "obs" and table.is_gauge and observed == "prcp":
        winners["period"] = resolver.winners("gauge_period").get(None)
    elif is_rain(ours):
        winners["period"] = resolver.winners("forecast_period").get(None)
    event = resolver.value("event") if role == "obs" else None
    guesses = {topic: _guess(table, role, won, event) for topic, won in winners.items() if won}
    unit = guesses["unit"].value if "unit" in guesses else table.sheet.units.get(name, "")
    variable = run["variable"] if (run := RUN.fullmatch(ours)) else ours.partition("_")[0]
    key = variable if variable in (*UNITS, "obs", "lead") else ""
    values = first_values(table.sheet.columns[name])
    return Row(files, (name,), (keys,), role, values, unit, key, (*guesses.items(),))


def _guess(table: Table, role: str, winner: Proposal, event: str | None) -> Guess:
    if winner.field != "columns":
        return Guess(str(winner.value), winner.evidence, winner.sure or bool(table.sheet.own))
    if event is not None:
        sure = winner.sure and table.mapping.event is not None
        return Guess(role, f"{winner.evidence}; the event is {event}", sure)
    return Guess(role, winner.evidence, winner.sure)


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


def notes_on(table: Table, how: FilePlan) -> list[str]:
    """What a file's columns were read as, and why the others were not read."""
    taken, left = [], defaultdict(list)
    for name, role in how.columns.items():
        if role == "ignore" and (winner := table.winner(name)):
            left[winner.evidence].append(name)
        elif role not in ("input", "rival", name) and name != "lead_h":
            meaning = ROLES[role].lower() if role in ROLES and role != "obs" else role
            taken.append(f"{name} as {meaning}")
    notes = [f"Read {listed(taken, 10)}."] if taken else []
    if rivals := [name for name, role in how.columns.items() if role == "rival"]:
        notes.append(f"Ready-made probabilities, never inputs ({len(rivals)}): {listed(rivals)}.")
    if left:
        reasons = "; ".join(f"{listed(names)} ({why})" for why, names in left.items())
        notes.append(f"Ignored ({sum(map(len, left.values()))}): {reasons}.")
    return notes


def note_on_shift(resolver: Resolver) -> list[str]:
    """Why the observations' dates were moved, if they were."""
    winner = resolver.winners("shift").get(None)
    if not winner or not (days := winner.value):
        return []
    far = f"{abs(days)} day{'s' * (abs(days) > 1)} {'later' if days > 0 else 'earlier'}"
    finding = f"The observations' dates were moved {far} than in the files"
    undo = [Remedy("shift", 0, "Keep the dates in the files")] * (winner.strength < Strength.SAVED)
    return [Note(f"{finding}, since {winner.evidence}.", *undo)]


def origins(tables: Sequence[Table], parts: Sequence[Part], plan: Plan) -> Origins:
    """Where the Archive's columns came from, for the checks to word their remedies."""
    columns: dict[str, Origin] = {}
    for table, part, how in zip(tables, parts, plan.files, strict=True):
        entries = {measure.column: measure.entry for measure in measures(part, how, plan.observed)}
        for ours, name in part.sources.items():
            entry = entries.get(ours, "")
            unit, hours = how.units.get(entry, ""), how.rate_hours.get(entry)
            winner = table.winner(entry, "units")
            unit += f"@{hours:g}h" if hours and hours % 1 == 0 else ""
            # A saved plan keeps what was guessed too, and so is no statement.
            stated = bool(winner and winner.sure and winner.strength != Strength.SAVED)
            columns.setdefault(ours, Origin(how.name, name, how.columns[name], unit, stated))
    joined = any(file.is_gauge for file in plan.files)
    return Origins(tables[0].mapping, columns, plan.shift, joined)
