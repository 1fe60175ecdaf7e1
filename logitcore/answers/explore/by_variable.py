"""The path by variable: one line, bar and notch for all the inputs of a variable or group."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from logitcore.answers.explore import paths
from logitcore.archives import Archive
from logitcore.drawing.live import (
    CURSOR,
    POSITION,
    Axis,
    Bar,
    Bars,
    Chart,
    Column,
    Dots,
    Label,
    Line,
    Notch,
    Now,
)
from logitcore.drawing.palette import Stroke, strokes
from logitcore.inputs.features import Input
from logitcore.inputs.variable_groups import Groups, about, variable_of
from logitcore.studies.variable_weights import Variables

INPUT, VARIABLE = "input", "variable"
CHOICES = {INPUT: "By input", VARIABLE: "By variable"}
WEIGHT = "Weight in the log-odds"
MEANING = (
    "is the standard deviation of what all its inputs together add to the log-odds. It is 0 once "
    "they have all dropped out, and for a single input it is the size of the scaled coefficient."
)


def default(inputs: Sequence[Input], groups: Groups) -> str | None:
    """What the paths open by, or None where each variable is one input and there is no choice.

    It is by variable where the inputs' lines are too many to name, or the user has grouped some.
    """
    names, grouped = {variable_of(item, groups) for item in inputs}, dict(groups)
    if names & grouped.keys():
        return VARIABLE
    if len(names) == len(inputs):
        return None
    lines = len({item.group for item in inputs})
    return VARIABLE if lines > max(paths.ALL_NAMED_UP_TO, len(names)) else INPUT


def key_of(name: str) -> str:
    """What a click on a variable reports. No group of inputs has such a name."""
    return f"{VARIABLE}\n{name}"


@dataclass(frozen=True)
class _Row:
    entry: int
    key: str
    label: str
    tip: str
    stroke: Stroke
    drop_out: float


@dataclass(frozen=True, eq=False)
class VariablePaths:
    """A named path, seen by its variables."""

    archive: Archive
    named: paths.NamedPath
    variables: Variables
    groups: Groups
    whole: Sequence[Input]
    """The set's inputs, knocked out or not, so that a variable keeps its stroke."""

    def chart(self) -> Chart:
        """The live chart of each variable's weight over the bound μ."""
        rows, weights = self._rows(), self.variables.weights(self.named.path.coef)
        used = [row for row in rows if weights[:, row.entry].any()]
        named = used if len(used) <= paths.ALL_NAMED_UP_TO else used[: paths.MOST_NAMED]
        lines = [
            Line(
                x=Column("mu"),
                y=Column("weight", row.entry),
                name=row.label,
                key=row.key,
                label=Label(row.label) if row in named else None,
                tip=row.tip,
                colour=row.stroke.colour,
                dash=row.stroke.dash if row in named else "solid",
                width=2.4 if row in named else 0.8,
                opacity=1 if row in named else 0.3,
                sparse=row not in named,
            )
            for row in reversed(rows)
        ]
        dots = [
            Dots(x=POSITION, y=Now("weight", r.entry), colour=r.stroke.colour, width=7, key=r.key)
            for r in named
        ]
        top = float(weights.max()) or 1
        warp = 0.3 if top > paths.WIDEST_EVEN_SCALE else None
        return Chart(
            area="paths",
            only=VARIABLE,
            testid="paths",
            title="How do the variables' weights change with the bound?",
            tip=f"A variable's weight {MEANING}",
            x=self.named.mu_axis.spelt_out(),
            y=Axis(label="Weight", name=WEIGHT, range=[0, 1.06 * top], warp=warp).spelt_out(),
            marks=[*lines, CURSOR, *dots],
        )

    def bars(self, out: Sequence[Input], sketch: bool) -> Bars:
        """The ranked bars of the weights, and last what is left `out`."""
        path, lasso = self.named.path, self.named.path.penalty == "lasso"
        rows = [
            Bar(
                label=row.label if sketch else f"{rank}. {row.label}",
                tip=row.tip,
                colour=row.stroke.colour,
                entries=[row.entry],
                keys=[row.key],
                note="…" if sketch else paths.drop_out_note(self.named, row.drop_out),
            )
            for rank, row in enumerate(self._rows(), start=1)
        ]
        return Bars(
            area="bars",
            only=VARIABLE,
            title="Which variables last longest?" if lasso else "How much does each one weigh?",
            note=paths.order_note(self.named, sketch),
            headings=("Variable", "Weight", "", "Out at μ"),
            values=Now("weight"),
            largest=float(self.variables.weights(path.coef).max()) or 1,
            warp=0.3,
            rows=[*rows, *self._struck(out)],
        )

    def notches(self) -> list[Notch]:
        """One where each variable's last input drops out."""
        return [
            Notch(
                row.drop_out,
                row.stroke.colour,
                f"{row.label} drops out at μ = {row.drop_out:.3g}",
                key=row.key,
                only=VARIABLE,
            )
            for row in self._rows()
            if self.named.has_drop_outs and np.isfinite(row.drop_out)
        ]

    def _rows(self) -> list[_Row]:
        """The last to drop out first or, for the ridge, the heaviest."""
        path, rows = self.named.path, []
        names = dict.fromkeys(variable_of(item, self.groups) for item in self.whole)
        abouts = {name: about(self.archive, name, self.groups) for name in names}
        drawn = dict(zip(abouts, strokes(abouts.values()), strict=True))
        for entry, (name, columns) in enumerate(self.variables.columns.items()):
            label = abouts[name].label
            tip = label if len(columns) == 1 else f"{label}, all {len(columns)} inputs"
            drop_out = float(path.drop_out_mu[columns].min())
            rows.append(_Row(entry, key_of(name), label, tip, drawn[name], drop_out))
        if path.penalty == "lasso":
            return sorted(rows, key=lambda row: row.drop_out)
        weights = self.variables.weights(path.coef[np.searchsorted(path.mu[:-1], self.named.best)])
        return sorted(rows, key=lambda row: -weights[row.entry])

    def _struck(self, out: Sequence[Input]) -> list[Bar]:
        """One for each variable that is wholly out, and those by input for the rest."""
        gone: dict[str, list[Input]] = {}
        for item in out:
            gone.setdefault(variable_of(item, self.groups), []).append(item)
        rows = []
        for name, inputs in gone.items():
            own = paths.struck_bars(self.named.inputs, inputs)
            if name not in self.variables.columns:
                label = about(self.archive, name, self.groups).label
                keys = [key for bar in own for key in bar.keys]
                own = [replace(own[0], label=label, tip=label, keys=keys)]
            rows += own
        return rows
