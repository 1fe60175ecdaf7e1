"""Explore's panels of coefficient paths, one for each variable."""

from logitcore.archives.columns import variable
from logitcore.models.inputs import Input
from logitcore.models.sweep import Sweep
from pages.drawing.live import CURSOR, Spec
from pages.drawing.palette import GREY, colour

MOST_FACETS, MOST_LABELS = 4, 7
DASHES = {"c": "dashdot", "mean": "dash", "var": "dot", "sin": "dash"}
SHORT = {"h": "high-res", "c": "control", "e": "members", "var": "variance"}
MODEL_DASHES = ("solid", "dash", "dot", "dashdot")


def _short_name(item: Input, with_variable: bool) -> str:
    name = item.detail if item.product == "other" else SHORT.get(item.product, item.product)
    name = item.model or name
    if item.transform == "root":
        name = "√spread" if item.product == "var" else f"√{name}"
    name += "²" if item.transform == "squared" else ""
    return variable(item.variable).label if with_variable or not name else name


def path_panels(found: Sweep, mu_axis: Spec) -> list[Spec]:
    groups = list(found.groups().values())
    ranked = list(dict.fromkeys(found.inputs[columns[0]].variable for columns in groups))
    if len(ranked) <= MOST_FACETS:
        facets = [[name] for name in dict.fromkeys(item.variable for item in found.inputs)]
    else:
        facets = [*([name] for name in ranked[: MOST_FACETS - 1]), ranked[MOST_FACETS - 1 :]]
    low, high = min(found.path.coef.min(), 0), max(found.path.coef.max(), 0)
    margin = 0.06 * (high - low) or 1
    y_axis = {"range": [low - margin, high + margin], "warp": 1.0 if high - low > 8 else None}
    aic = {"x": "@mu", "y": "@aic", "axis": "y2", "colour": GREY, "dash": "dash", "width": 1.25}
    best = found.path.aic.min()
    panels = []
    for index, names in enumerate(facets):
        own = [columns for columns in groups if found.inputs[columns[0]].variable in names]
        lines = [
            line
            for rank, columns in enumerate(own)
            for line in _lines(found, columns, rank < MOST_LABELS, len(names) > 1)
        ]
        single = [columns[0] for columns in own[:MOST_LABELS] if len(columns) == 1]
        shade = colour(names[0]) if len(names) == 1 else GREY
        dots = {"x": ["$position"] * len(single), "y": [f"$coef.{j}" for j in single]}
        least = {"kind": "dots", "x": found.bound("aic"), "y": best, "axis": "y2", "colour": GREY}
        panels.append(
            {
                "area": "paths",
                "title": "How do the coefficients change with the bound?",
                "note": f"Grey dashes: AIC (training score plus a charge per input) on its own "
                f"scale, from {found.path.aic[0]:.2f} down to {best:.2f} at the dot.",
                "facet": variable(names[0]).label if len(names) == 1 else "Other variables",
                "colour": shade,
                "x": mu_axis | {"label": "Bound μ"},
                "y": y_axis | ({} if index else {"label": "Scaled coefficient"}),
                "y2": {"ceiling": 1.3 * found.path.aic[0]},
                "marks": [
                    aic | ({} if index else {"label": "AIC", "along": 0.02}),
                    least | {"width": 6, "tip": f"Least AIC: {best:.3f}"},
                    *reversed(lines),
                    CURSOR,
                    {"kind": "dots", "colour": shade, "width": 7} | dots,
                ],
            }
        )
    return panels


def _dash(found: Sweep, item: Input) -> str | None:
    if not item.model:
        return DASHES.get(item.product)
    models = list(dict.fromkeys(other.model for other in found.inputs if other.model))
    return MODEL_DASHES[models.index(item.model) % len(MODEL_DASHES)]


def _lines(found: Sweep, columns: list[int], labelled: bool, with_variable: bool) -> list[Spec]:
    lines = []
    for column in columns:
        item = found.inputs[column]
        faint = len(columns) > 1 or not labelled
        line = {
            "x": "@mu",
            "y": f"@coef.{column}",
            "name": item.name,
            "tip": f"{item.label} ({item.name})",
            "colour": colour(item.variable),
            "dash": _dash(found, item),
            "width": 0.8 if faint else 1.3 if item.transform == "squared" else 2.2,
            "opacity": 0.35 if faint else 1,
            "sparse": faint,
        }
        if labelled and column == columns[0]:
            line["label"] = _short_name(item, with_variable)
        lines.append(line)
    return lines
