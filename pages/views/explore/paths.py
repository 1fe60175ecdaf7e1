"""Explore's panels of coefficient paths, one for each variable."""

from dataclasses import replace

from logitcore.models.inputs import Input
from logitcore.models.sweep import Sweep
from pages.drawing.live import CURSOR, POSITION, Axis, Chart, Column, Dash, Dots, Label, Line, Now
from pages.drawing.palette import GREY, colour

MOST_FACETS, MOST_LABELS = 4, 8
DASHES: dict[str, Dash] = {
    "c": "dashdot",
    "mean": "dash",
    "var": "dot",
    "spread": "dot",
    "share": "dashdot",
    "sin": "dash",
}
SHORT = {"h": "high-res", "c": "control", "e": "members", "var": "variance"}
ROOT_SIGNS = {"root": "√", "cbrt": "∛"}
MODEL_DASHES: tuple[Dash, ...] = ("solid", "dash", "dot", "dashdot")


def _short_name(item: Input, with_variable: bool) -> str:
    name = item.detail if item.product == "other" else SHORT.get(item.product, item.product)
    name = item.model or name
    if item.product == "share":
        name = f"share > {item.above:g}"
    if sign := ROOT_SIGNS.get(item.transform):
        name = sign + ("spread" if item.product == "var" else name) if name else ""
    name += "²" if item.transform == "squared" else ""
    return item.about.label if with_variable or not name else name


def path_panels(found: Sweep, mu_axis: Axis) -> list[Chart]:
    groups = list(found.groups().values())
    ranked = list(dict.fromkeys(found.inputs[columns[0]].variable for columns in groups))
    if len(ranked) <= MOST_FACETS:
        facets = [[name] for name in dict.fromkeys(item.variable for item in found.inputs)]
    else:
        facets = [*([name] for name in ranked[: MOST_FACETS - 1]), ranked[MOST_FACETS - 1 :]]
    low, high = min(found.path.coef.min(), 0), max(found.path.coef.max(), 0)
    margin = 0.06 * (high - low) or 1
    y_axis = Axis(range=[low - margin, high + margin], warp=1.0 if high - low > 8 else None)
    aic = Line(x=Column("mu"), y=Column("aic"), axis="y2", colour=GREY, dash="dash", width=1.25)
    labels = {item.variable: item.about.label for item in found.inputs}
    best = found.path.aic.min()
    tip = f"Least AIC: {best:.3f}"
    least = Dots(x=found.bound("aic"), y=best, axis="y2", colour=GREY, width=6, tip=tip)
    panels = []
    for index, names in enumerate(facets):
        own = [columns for columns in groups if found.inputs[columns[0]].variable in names]
        lines = [
            line
            for rank, columns in enumerate(own)
            for line in _lines(found, columns, rank < MOST_LABELS, len(names) > 1)
        ]
        single = [columns[0] for columns in own[:MOST_LABELS] if len(columns) == 1]
        shade = colour(found.inputs[own[0][0]].about) if len(names) == 1 else GREY
        heights = [Now("coef", column) for column in single]
        panels.append(
            Chart(
                area="paths",
                title="How do the coefficients change with the bound?",
                note=f"Grey dashes: AIC (training score plus a charge per input) on its own "
                f"scale, from {found.path.aic[0]:.2f} down to {best:.2f} at the dot.",
                facet=labels[names[0]] if len(names) == 1 else "Other variables",
                facet_colour=shade,
                x=mu_axis,
                y=y_axis if index else replace(y_axis, label="Scaled coefficient"),
                y2=Axis(ceiling=1.3 * found.path.aic[0]),
                marks=[
                    aic if index else replace(aic, label=Label("AIC", along=0.02)),
                    least,
                    *reversed(lines),
                    CURSOR,
                    Dots(x=[POSITION] * len(single), y=heights, colour=shade, width=7),
                ],
            )
        )
    return panels


def _dash(found: Sweep, item: Input) -> Dash:
    if not item.model:
        return DASHES.get(item.product, "solid")
    models = list(dict.fromkeys(other.model for other in found.inputs if other.model))
    return MODEL_DASHES[models.index(item.model) % len(MODEL_DASHES)]


def _lines(found: Sweep, columns: list[int], labelled: bool, with_variable: bool) -> list[Line]:
    lines = []
    for column in columns:
        item = found.inputs[column]
        thin = item.transform == "squared" or item.product == "share"
        faint = len(columns) > 1 or not labelled
        named = labelled and column == columns[0]
        lines.append(
            Line(
                x=Column("mu"),
                y=Column("coef", column),
                name=item.name,
                label=Label(_short_name(item, with_variable)) if named else None,
                tip=f"{item.label} ({item.name})",
                colour=colour(item.about),
                dash=_dash(found, item),
                width=0.8 if faint else 1.3 if thin else 2.2,
                opacity=0.35 if faint else 1,
                sparse=faint,
            )
        )
    return lines
