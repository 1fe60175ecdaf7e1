"""A path's pictures of its inputs: their lines, their bars, and the slider with their notches.

The three share keys, which are the names of the groups of inputs.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from logitcore.drawing.live import (
    CURSOR,
    POSITION,
    Axis,
    Bar,
    Bars,
    Chart,
    Column,
    Control,
    Dots,
    Entries,
    Jump,
    Label,
    Line,
    Notch,
    Now,
    Play,
    Swatch,
    Table,
)
from logitcore.drawing.palette import Stroke, colour, strokes
from logitcore.fitting.fit import Fit
from logitcore.fitting.path import Path
from logitcore.inputs.features import Input

ALL_NAMED_UP_TO, MOST_NAMED = 20, 12  # groups of inputs
MOST_SWATCHES = 16
WIDEST_EVEN_SCALE, FEW = 4, 5  # so few lines stay apart on a scale twice as wide
SHORT = {"h": "high-res", "c": "control", "e": "members", "var": "variance"}
ROOT_SIGNS = {"root": "√", "cbrt": "∛"}


@dataclass(frozen=True, eq=False)
class NamedPath:
    """A path, with what is needed to name and draw its inputs."""

    path: Path
    inputs: Sequence[Input]
    groups: Mapping[str, list[int]]
    """The columns of each group of inputs, in the order of the bars."""
    strokes: Mapping[str, Stroke]
    best: float
    """The bound at which the control starts."""

    @property
    def mu_axis(self) -> Axis:
        warp = 2.0 if self.path.penalty == "lasso" else 0.3
        return Axis.of_bound(self.path.mu[-1] or 1, warp)

    @property
    def has_drop_outs(self) -> bool:
        """Whether the path knows the very bounds at which inputs drop out."""
        return bool(self.path.events)


def strokes_by_group(inputs: Sequence[Input]) -> dict[str, Stroke]:
    """Each group's stroke. Give the knocked-out inputs too, so that the others keep theirs."""
    groups = {item.group: item.about for item in inputs}
    return dict(zip(groups, strokes(groups.values()), strict=True))


def path_table(path: Path, **more: np.ndarray) -> Table:
    """The numbers that these pictures and the chart of δ read, and `more` to interpolate."""
    count = path.used_up_to.sum(axis=1)
    linear = {"mu": path.mu, "coef": path.coef, "lam": path.lam, **more}
    held: dict[str, Entries] = {"count": count, "status": ["interpolated"] * len(count)}
    if path.penalty == "lasso":
        held["delta"] = count
    else:
        linear["delta"] = path.delta
    return Table(path.mu, linear, held)


def exact_numbers(fit: Fit) -> dict[str, float | np.ndarray]:
    """The numbers of the `path_table` for one fit."""
    count = int(np.count_nonzero(fit.coef))
    return {"coef": fit.coef, "count": count, "lam": fit.lam, "delta": fit.delta}


def path_chart(found: NamedPath) -> Chart:
    """The live chart of each coefficient over the bound μ."""
    groups, drawn = list(found.groups.values()), found.strokes
    named = _worth_naming(found, groups)
    lines = [line for columns in groups for line in _lines(found, columns, columns in named)]
    single = {found.inputs[columns[0]].group: columns[0] for columns in named if len(columns) == 1}
    dots = [
        Dots(x=POSITION, y=Now("coef", column), colour=drawn[group].colour, width=7, key=group)
        for group, column in single.items()
    ]
    return Chart(
        area="paths",
        testid="paths",
        title="How do the coefficients change with the bound?",
        note="" if len(groups) <= ALL_NAMED_UP_TO else "Point at a faint line for its name.",
        legend=_legend(found.inputs),
        x=found.mu_axis.spelt_out(),
        y=_coefficient_axis(found),
        marks=[*reversed(lines), CURSOR, *dots],
    )


def bars(found: NamedPath, out: Sequence[Input] = (), sketch: bool = False) -> Bars:
    """The ranked bars of the coefficients, and last the inputs that are left `out`.

    A `sketch` does not know where inputs drop out, and so gives neither that nor their ranks.
    """
    lasso, rows = found.path.penalty == "lasso", []
    groups, drawn = found.groups, found.strokes
    leavers = {event.column for event in found.path.events if not event.enters}
    for rank, (group, columns) in enumerate(groups.items(), start=1):
        first, mu = found.inputs[columns[0]], found.path.drop_out_mu[columns[0]]
        members = "The bar is the sum over the members, since chance decides which remain."
        label = f"{rank}. {group}{' *' if leavers.issuperset(columns) else ''}"
        rows.append(
            Bar(
                label=group if sketch else label,
                tip=_in_full(first) if len(columns) == 1 else f"{group}. {members}",
                colour=drawn[group].colour,
                entries=columns,
                keys=[group],
                note="…" if sketch else drop_out_note(found, mu),
            )
        )
    largest = max(np.abs(found.path.coef[:, c].sum(axis=1)).max() for c in groups.values())
    returns = any(leavers.issuperset(columns) for columns in groups.values())
    return Bars(
        area="bars",
        title="Which inputs last longest?" if lasso else "How large is each coefficient?",
        note="* Leaves and comes back." if returns and not sketch else order_note(found, sketch),
        headings=("Input", "Scaled coefficient", "", "Out at μ"),
        values=Now("coef"),
        largest=largest or 1,
        warp=0.3,
        rows=[*rows, *struck_bars(found.inputs, out)],
    )


def drop_out_note(found: NamedPath, mu: float) -> str:
    """The words beside a bar that drops out at this bound."""
    if found.path.penalty != "lasso":
        return "never"
    if np.isinf(mu):
        return "unused"
    return f"{mu:.3g}" if found.has_drop_outs else f"≥{mu:.3g}"


def order_note(found: NamedPath, sketch: bool) -> str:
    """What the order of the bars means."""
    if sketch:
        return "The order is still rough."
    if found.path.penalty != "lasso":
        return "Ridge shrinks, and drops none."
    if not found.has_drop_outs:
        return "The order is rough." if found.path.coef.any() else "None enters."
    return "The lowest drops out first."


def bound_control(found: NamedPath, jumps: Sequence[Jump]) -> Control:
    """The slider of the bound μ, over the whole path."""
    path, notches = found.path, _notches(found) if found.has_drop_outs else []
    tip = "Drag it, or use the arrow keys."
    return Control(
        label=f"Bound μ on {'Σ|coefficient|' if path.penalty == 'lasso' else 'Σ coefficient²'}",
        tip=f"{tip} The marks show where inputs drop out." if notches else tip,
        testid="mu-slider",
        range=[path.mu[0], 1 if path.complete and not path.mu[-1] else path.mu[-1]],
        warp=found.mu_axis.warp,
        value=found.best,
        notches=notches,
        play=Play("Tighten", up=False),
        jumps=jumps,
    )


def _notches(found: NamedPath) -> list[Notch]:
    last_of_group = {columns[0] for columns in found.groups.values()}
    return [
        Notch(
            mu,
            found.strokes[item.group].colour,
            f"{item.label} drops out at μ = {mu:.3g}",
            minor=column not in last_of_group,
            key=item.group,
        )
        for column, (item, mu) in enumerate(zip(found.inputs, found.path.drop_out_mu, strict=True))
        if np.isfinite(mu)
    ]


def _worth_naming(found: NamedPath, groups: list[list[int]]) -> list[list[int]]:
    """Of many groups, those that last longest and those that weigh most."""
    used = [columns for columns in groups if found.path.coef[:, columns].any()]
    if len(used) <= ALL_NAMED_UP_TO:
        return used
    sizes = np.abs(found.path.coef[np.searchsorted(found.path.mu[:-1], found.best)])
    first = MOST_NAMED // 2
    rest = sorted(used[first:], key=lambda columns: -sizes[columns].sum())
    return [*used[:first], *rest[: MOST_NAMED - first]]


def _coefficient_axis(found: NamedPath) -> Axis:
    """Loose bounds can give huge coefficients, which must not flatten those worth using."""
    coef = found.path.coef
    low, high = min(coef.min(), 0), max(coef.max(), 0)
    if high - low <= WIDEST_EVEN_SCALE * (2 if len(found.inputs) <= FEW else 1):
        margin = 0.04 * (high - low) or 1
        return Axis(label="Scaled coefficient", range=[low - margin, high + margin])
    return Axis(
        label="Scaled coefficient",
        name="Scaled coefficient",
        range=[1.15 * low - 0.05, 1.15 * high + 0.05],
        warp=0.3,
    ).spelt_out()


def _groups_by_variable(inputs: Sequence[Input]) -> dict[str, dict[str, Input]]:
    found: dict[str, dict[str, Input]] = {}
    for item in inputs:
        found.setdefault(item.variable, {}).setdefault(item.group, item)
    return found


def _legend(inputs: Sequence[Input]) -> list[Swatch]:
    """A swatch a variable, unless the lines' own names say as much."""
    variables = list(_groups_by_variable(inputs).values())
    if not 1 < len(variables) <= MOST_SWATCHES or all(len(own) == 1 for own in variables):
        return []
    abouts = [next(iter(own.values())).about for own in variables]
    return [
        Swatch(about.label, colour(about), keys=list(own), tip=f"{about.label}, in every form")
        for about, own in zip(abouts, variables, strict=True)
    ]


def struck_bars(inputs: Sequence[Input], out: Sequence[Input]) -> list[Bar]:
    """One for each group that is knocked out, or one for a whole variable."""
    rows, still_in = [], {item.variable for item in inputs}
    for variable, own in _groups_by_variable(out).items():
        about = next(iter(own.values())).about
        labels = {group: [group] for group in own}
        if variable not in still_in and len(own) > 1:
            labels = {f"{about.label}, in every form": list(own)}
        rows += [
            Bar(label=label, tip=label, colour=colour(about), entries=[], keys=keys, note="undo")
            for label, keys in labels.items()
        ]
    return rows


def _in_full(item: Input) -> str:
    return item.label if item.label == item.name else f"{item.label} ({item.name})"


def _short_name(item: Input) -> str:
    name = item.detail if item.product == "other" else SHORT.get(item.product, item.product)
    name = item.model or name
    if item.product == "share":
        name = f"share > {item.above:g} mm"
    variable, name = (f"{item.about.label}, ", name) if name else ("", item.about.label)
    if sign := ROOT_SIGNS.get(item.transform):
        name = sign + ("spread" if item.product == "var" else name)
    return variable + name + ("²" if item.transform == "squared" else "")


def _lines(found: NamedPath, columns: list[int], named: bool) -> list[Line]:
    lines, outermost = [], columns[np.abs(found.path.coef[-1, columns]).argmax()]
    for column in columns:
        item = found.inputs[column]
        stroke = found.strokes[item.group]
        thin = item.transform == "squared" or item.product == "share"
        faint = len(columns) > 1 or not named
        lines.append(
            Line(
                x=Column("mu"),
                y=Column("coef", column),
                name=item.name,
                key=item.group,
                label=Label(_short_name(item)) if named and column == outermost else None,
                tip=_in_full(item) if len(columns) == 1 else f"{item.group}, all {len(columns)}",
                colour=stroke.colour,
                dash="solid" if faint else stroke.dash,
                width=0.8 if faint else 1.7 if thin else 2.4,
                opacity=0.3 if faint else 1,
                sparse=faint,
            )
        )
    return lines
