"""The one place where proposals are weighed against each other."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, replace
from types import MappingProxyType
from typing import Any

from logitcore.archives.files.plan.plan import SINGLE_ROLES, FilePlan, Plan, full_roles
from logitcore.archives.files.plan.proposals import Proposal, Strength
from logitcore.archives.findings import Question


class Resolver:
    """Keeps the strongest proposal for each setting, and makes a `Plan` of the winners."""

    def __init__(self, headers: Sequence[tuple[str, Iterable[str]]]) -> None:
        """`headers` has each file's name, and the names of its columns."""
        self._names = [name for name, _ in headers]
        self._winners: dict[tuple[str, int | None], dict[Any, Proposal]] = defaultdict(dict)
        self._roles = [dict.fromkeys(columns, "") for _, columns in headers]
        self._speakers: list[Proposal] = []

    def weigh(self, proposals: Iterable[Proposal]) -> None:
        """Take in all that one detector proposes. It sees none of the effects while it runs."""
        for proposal in list(proposals):
            winners = self._winners[proposal.field, proposal.file]
            rival = winners.get(proposal.column)
            if rival and rival.strength >= proposal.strength:
                continue
            if proposal.field == "columns" and proposal.file is not None and proposal.column:
                proposal = _unless_taken(proposal, winners.values())
                self._roles[proposal.file or 0][proposal.column or ""] = proposal.value
            winners[proposal.column] = proposal
            if proposal.says is not None:
                self._speakers.append(proposal)

    def winners(self, field: str, file: int | None = None) -> Mapping[Any, Proposal]:
        """A field's winning proposals, by column, or under None if it has no columns."""
        return MappingProxyType(self._winners[field, file])

    def value(self, field: str, file: int | None = None, column: str | None = None) -> Any:
        """The winning value so far, or None."""
        winner = self._winners[field, file].get(column)
        return winner.value if winner else None

    def roles(self, file: int) -> Mapping[str, str]:
        """The role of each column so far, in the file's order."""
        return MappingProxyType(self._roles[file])

    def speakers(self) -> list[Proposal]:
        """The winners that have something to say, in the order in which they came."""
        return [p for p in self._speakers if self._winners[p.field, p.file][p.column] is p]

    def plan(self) -> Plan:
        """The plan so far, with defaults for the rest. Raises the first question that stands."""
        for proposal in self.speakers():
            if isinstance(proposal.says, Question):
                raise proposal.says
        files = []
        for number, name in enumerate(self._names):
            columns = full_roles(self._roles[number], self.value("observed"))
            values: dict[str, Any] = {**self._values(FilePlan, number), "columns": columns}
            files.append(FilePlan(name, **values))
        return Plan(files=tuple(files), **self._values(Plan, None))

    def _values(self, kind: type, file: int | None) -> dict[str, Any]:
        found = {}
        for field in fields(kind):
            if winners := self._winners.get((field.name, file)):
                values = {column: winner.value for column, winner in winners.items()}
                found[field.name] = values.get(None, values)
        return found


def _unless_taken(proposal: Proposal, others: Iterable[Proposal]) -> Proposal:
    """A file has one outcome, one lead and so on. Where one is laid down, weaker claims lapse."""
    if proposal.value in SINGLE_ROLES:
        for other in others:
            laid_down = other.strength >= Strength.LAYOUT and other.strength > proposal.strength
            if other.value == proposal.value and laid_down:
                why = f"{other.column!r} has that role"
                return replace(proposal, value="ignore", evidence=why, sure=False, says=None)
    return proposal
