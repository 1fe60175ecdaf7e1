"""What a detector sees of a file, and of all files: their cells, and what is settled so far."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from logitcore.archives.files import names
from logitcore.archives.files.apply.times import Times
from logitcore.archives.files.detect.cells import Cells
from logitcore.archives.files.detect.legends import Legend
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.mapping import Mapping as Said
from logitcore.archives.files.plan.plan import FilePlan, Plan, is_forecast
from logitcore.archives.files.plan.proposals import Proposal, Strength
from logitcore.archives.files.plan.resolver import Resolver

Proposals = Iterator[Proposal]


@dataclass(frozen=True, eq=False)
class Table:
    """One of the files being read. A detector can ask it anything, and change nothing."""

    number: int
    sheet: Sheet
    mapping: Said
    fitted: FilePlan | None
    """How a saved model's file of this layout was read."""
    _resolver: Resolver

    @cached_property
    def cells(self) -> dict[str, Cells]:
        """By column."""
        units = self.sheet.units
        return {
            n: Cells.of(n, values, units.get(n, "")) for n, values in self.sheet.columns.items()
        }

    @cached_property
    def legend(self) -> Legend:
        """The lines above the header."""
        return Legend(self.sheet)

    @cached_property
    def named_runs(self) -> list[str]:
        """The columns whose names are those of a forecast run, such as hres or tp_e7."""
        return [name for name in self.roles if names.run_of(name) or names.forecast_of(name)]

    @property
    def roles(self) -> Mapping[str, str]:
        """So far. A run of a variable that is not yet known is "_h", "_c" or "_e7"."""
        return self._resolver.roles(self.number)

    def having(self, role: str) -> str | None:
        """The first column of this role."""
        return next((name for name, taken in self.roles.items() if taken == role), None)

    def winner(self, column: str | None, field: str = "columns") -> Proposal | None:
        """The proposal that has settled a column's role, or another field, so far."""
        return self._resolver.winners(field, self.number).get(column)

    def value(self, field: str, column: str | None = None) -> Any:
        """What is settled of this file so far, or None."""
        return self._resolver.value(field, self.number, column)

    def open_to(self, strength: Strength = Strength.LAYOUT, *among: str) -> list[str]:
        """The columns, of any role or `among` these, that a proposal so strong would change."""
        won = self._resolver.winners("columns", self.number)
        found = (name for name, role in self.roles.items() if role in among or not among)
        return [name for name in found if name not in won or won[name].strength < strength]

    @property
    def inputs(self) -> list[str]:
        """The columns that are taken for inputs, though nothing lays that down."""
        return self.open_to(Strength.LAYOUT, "input")

    @property
    def is_gauge(self) -> bool:
        """Whether it was found to hold observations alone."""
        return bool(self.value("is_gauge"))

    @property
    def forecast_columns(self) -> list[str]:
        """The columns of values other than the observation."""
        return [name for name, role in self.roles.items() if is_forecast(role)]

    @property
    def is_dated(self) -> bool:
        """Whether it has dates, whole or in parts."""
        return not {"date", "issue", "year"}.isdisjoint(self.roles.values())

    @property
    def is_verif(self) -> bool:
        """Whether it has the layout of the program verif."""
        return bool(self.value("layout") == "verif")

    def propose(
        self, field: str, value: Any, strength: Strength, why: str = "", **more: Any
    ) -> Proposal:
        """A proposal for this file. `more` are further fields of `Proposal`."""
        return Proposal(field, value, strength, why, file=self.number, **more)

    def role(self, column: str, role: str, strength: Strength, why: str, **more: Any) -> Proposal:
        """A proposal for the role of one of its columns."""
        return self.propose("columns", role, strength, why, column=column, **more)

    def guess(self, column: str, role: str, strength: Strength, why: str, **more: Any) -> Proposal:
        """The same, marked for the user to check."""
        return self.role(column, role, strength, why, sure=False, **more)

    def unit(self, column: str, unit: str, strength: Strength, why: str, **more: Any) -> Proposal:
        """A proposal for the unit of one of its columns."""
        return self.propose("units", unit, strength, why, column=column, **more)

    def times(self, column: str | None, whole: bool = False) -> Times | None:
        """A column's sample, or the `whole` of it, as times. None if some cell is no time."""
        return self.cells[column].times(self.value("date_order"), whole) if column else None


class Tables(list[Table]):
    """All files being read."""

    @property
    def mapping(self) -> Said:
        """What the user said."""
        return self[0].mapping

    def shared(self, field: str) -> Any:
        """What is settled of all files so far, or None."""
        return self[0]._resolver.value(field)

    @property
    def outcomes(self) -> list[tuple[Table, str]]:
        """Each file that has observations, with their column."""
        return [(table, name) for table in self if (name := table.having("obs"))]

    @property
    def model_plan(self) -> Plan | None:
        """A saved model's plan, if one of the files has the layout of its forecasts."""
        return self.mapping.model_plan if any(table.fitted for table in self) else None
