"""What the browser needs to draw one day's board: the model, the dials and the words."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd

from logitcore.answers.what_if.board import key_of, reading, twins_sentence
from logitcore.archives import Archive
from logitcore.drawing.palette import GREY, colour
from logitcore.drawing.text import percent
from logitcore.inputs import variable_groups
from logitcore.inputs.cases import Cases
from logitcore.inputs.features import Array, source_columns
from logitcore.inputs.setup import Setup
from logitcore.inputs.variable_groups import Groups
from logitcore.models.model import Model
from logitcore.studies import what_if
from logitcore.studies.cache import cached
from logitcore.validation.measure import USUAL_MEASURE, Measure, yardstick

MOST_STRIPS = 3
SIGNS = {
    "e": ("●", "members"),
    "c": ("□", "control"),
    "h": ("◆", "high-resolution run"),
    "mean": ("✖", "ensemble mean"),
}
MODEL_SIGNS = "◆▲■▼◇△▽"


def describe(
    archive: Archive,
    setup: Setup,
    model: Model,
    training: Cases,
    day: pd.DataFrame,
    levels: Sequence[what_if.Dial],
    linked: Sequence[str],
    measure: Measure = USUAL_MEASURE,
    groups: Groups = (),
    twins: what_if.Twins | None = None,
) -> dict[str, Any]:
    """A `Board`'s data: the model, the one-row `day`, and the dials in `levels`.

    `linked` are the keys of the dials that the link has moved, which are shown even if idle.
    """
    active = what_if.active_inputs(model)
    variables = list(dict.fromkeys(item.variable for item in active))
    number = {name: v for v, name in enumerate(variables)}
    needed, dialled = set(source_columns(active)), {dial.variable for dial in levels}
    # A variable's members are widened about their common mean, so all of them must come.
    kept = [c for c in archive.columns if c.name in needed or c.variable in {*dialled, *variables}]
    place = {column.name: k for k, column in enumerate(kept)}
    members = {c.variable: list[int]() for c in kept if c.product == "e"}
    for column in kept:
        if column.product == "e":
            members[column.variable].append(place[column.name])
    powers = {"spread": 1, "var": 2}
    usual, shares = what_if.background_groups(model, training)
    named = (twins.raising, twins.lowering) if twins else ()
    shifts = cached(what_if.shifts_of, archive, setup, model)
    dials = _dials(archive, model, training, day, levels, linked)
    for dial in dials:
        dial["own"] = reading(dial, _rounded_own(dial))
        dial["variable"] = number.get(dial["variable"])
        dial["columns"] = [place[name] for name in dial.get("columns", ())] or None
        dial["followers"] = [place[name] for name in dial.get("followers", ())]
    strips, signs = _strips(archive, [dial.variable for dial in levels], day, place)
    return {
        "model": {
            "columns": list(place),
            "values": day[list(place)].iloc[0].tolist(),
            "date": day["date"].to_numpy().astype("datetime64[D]").astype(float)[0],
            "ensembles": [
                {"members": own, "rain": v == "prcp", "variable": number.get(v)}
                for v, own in members.items()
            ],
            "spreads": [[place[c.name], powers[c.product]] for c in kept if c.product in powers],
            "intercept": model.fit.intercept,
            "shifts": shifts[:, 0],
            "inputs": _inputs(model, training, variables, place, shifts),
            "variables": [
                _variable(archive, name, groups) | {"is_twin": name in named} for name in variables
            ],
            "usual": [
                {"share": share, "parts": parts}
                for share, parts in zip(shares, usual[variables].to_numpy().tolist(), strict=True)
            ],
        },
        "dials": dials,
        "strips": strips,
        "words": _words(archive, setup, day, bool(dials))
        | {"signs": signs, "reference": _reference(archive, setup, day, measure)}
        | {"twins": twins_sentence(archive, twins)},
    }


def _variable(archive: Archive, name: str, groups: Groups) -> dict[str, Any]:
    """A variable's label and colour, and the category and the group that it belongs to."""
    family = what_if.category_column(name)
    group = next((group for group, members in groups if (family or name) in members), None)
    shade = colour(variable_groups.about(archive, group or family or name, groups))
    return {"label": archive.about(name).label, "colour": shade, "family": family, "group": group}


def _reference(archive: Archive, setup: Setup, day: pd.DataFrame, measure: Measure) -> str:
    """What the chosen reference said for the one-row `day`; "" for the default one."""
    if measure.reference == USUAL_MEASURE.reference:
        return ""
    reference = cached(yardstick, archive, setup, measure).reference
    said = cached(what_if.reference_probabilities, archive, setup, reference.name)
    if (p := said.get(day["date"].iloc[0])) is None:
        return f"{reference.title}: not scored on this {archive.nouns.case}."
    return f"{reference.title}: {percent(p)}."


def _rounded_own(dial: Mapping[str, Any]) -> float:
    """The day's own value, to no more digits than a hand can set on the dial."""
    reach = dial["reach"]
    if reach.whole or not reach.own:
        return reach.own
    magnitude = int(np.floor(np.log10(abs(reach.own))))
    converted = dial.get("is_converted")
    if len(dial.get("columns", ())) == 1 and not converted:  # the user's own number
        return round(reach.own, min(max(magnitude + 1, 5), 8) - magnitude - 1)
    decimals = 2 - int(np.floor(np.log10(reach.high - reach.low)))
    if dial.get("non_negative"):  # Small amounts of rain matter, and the dial is stretched there.
        decimals = min(max(decimals, 1 - magnitude), decimals + 2)
    return round(reach.own, decimals)


def _colour(archive: Archive, variable: str) -> str:
    return colour(archive.about(what_if.category_column(variable) or variable))


def _inputs(
    model: Model, training: Cases, variables: list[str], place: Mapping[str, int], shifts: Array
) -> list[dict[str, Any]]:
    fit, found = model.fit, []
    for j in np.flatnonzero(fit.coef):
        item = model.inputs[j]
        scatter = item.is_given and item.product != "mean"
        given = scatter and ("var" if item.sources[0].endswith("_var") else "spread")
        found.append(
            {
                "variable": variables.index(item.variable),
                "group": item.group.partition(", squared")[0].removesuffix(", cube root"),
                "product": item.product,
                "transform": item.transform,
                "sources": [place[name] for name in item.sources],
                "above": item.above,
                "given": given,
                "centre": model.centres[j],
                "mean": fit.mean[j],
                "weight": fit.coef[j] / fit.scale[j],
                "shifts": shifts[:, 1 + j] / fit.scale[j],
                "low": training.base[:, j].min(),
                "high": training.base[:, j].max(),
            }
        )
    return found


def _dials(
    archive: Archive,
    model: Model,
    training: Cases,
    day: pd.DataFrame,
    levels: Sequence[what_if.Dial],
    linked: Sequence[str],
) -> list[dict[str, Any]]:
    found = []
    for dial in levels:
        reach = what_if.level_range(dial, training.rows, day)
        found.append(
            asdict(dial)
            | {"key": key_of(dial), "reach": reach, "colour": _colour(archive, dial.variable)}
            | {"is_switch": reach.is_switch, "family": dial.family if reach.is_switch else None}
            | {"is_converted": dial.unit != archive.about(dial.variable).unit}
            | {"unused": not what_if.responds_to(model, dial)}
        )
    if (felt := what_if.responds_to_spread(model)) or "spread" in linked:
        reach = what_if.spread_range(archive, model, training.rows, day)
        found.append(
            {"key": "spread", "label": "Ensemble spread", "unit": "times", "variable": None}
            | {"reach": reach, "colour": GREY, "unused": not felt}
        )
    if (felt := any(not item.sources for item in what_if.active_inputs(model))) or "date" in linked:
        reach = what_if.season_range(training.rows, day)
        found.append(
            {"key": "date", "label": "Season", "unit": "", "variable": "season"}
            | {"reach": reach, "colour": colour(archive.about("season")), "unused": not felt}
        )
    return found


def _strips(
    archive: Archive, variables: Sequence[str], day: pd.DataFrame, place: Mapping[str, int]
) -> tuple[list[dict[str, Any]], str]:
    """The runs and members of the first variables that have any, and the key to their signs."""
    runs = [c for c in archive.columns if c.product in SIGNS and np.isfinite(day[c.name].iloc[0])]
    models = dict(zip(dict.fromkeys(c.model for c in runs if c.model), cycle(MODEL_SIGNS)))
    runs.sort(key=lambda column: list(SIGNS).index(column.product))
    drawn = [name for name in dict.fromkeys(variables) if any(c.variable == name for c in runs)]
    strips, key = [], {}
    for name in drawn[:MOST_STRIPS]:
        about, marks = archive.about(name), dict[str, list[int]]()
        for column in (column for column in runs if column.variable == name):
            model = column.model
            sign, meaning = (models[model], model) if model else SIGNS[column.product]
            marks.setdefault(sign, []).append(place[column.name])
            key[meaning] = f"{sign}\N{NO-BREAK SPACE}{meaning}"
        strips.append(
            {
                "label": ", ".join(filter(None, [about.label, about.unit])),
                "unit": about.unit,
                "colour": colour(about),
                "rain": (about.kind, about.unit) == ("rain", "mm"),
                "marks": [{"sign": sign, "columns": own} for sign, own in marks.items()],
            }
        )
    return strips, f"Grey: as issued. Below it: with your changes. {', '.join(key.values())}."


def _words(archive: Archive, setup: Setup, day: pd.DataFrame, has_dials: bool) -> dict[str, str]:
    case, is_forecast = archive.nouns.case, archive.dated
    ensemble = any(column.product in ("e", "mean") for column in archive.columns)
    curves = "Drag a dot to try another value. A curve's height is the probability."
    return {
        "usual": f"Average {case} (base rate)",
        "issued": "issued" if is_forecast else "was",
        "before": "As issued" if is_forecast else "As it was",
        "outcome": _outcome(archive, setup, float(day["obs"].iloc[0])),
        "dials": f"What if the {'forecast' if is_forecast else 'row'} were different?",
        "curves": curves if has_dials else "There is no dial to move.",
        "key": f"Shaded: the 95 % band, from refits on resampled {case}s. Dashed: this {case}'s "
        "own value. Hatched: values that the model never saw in training.",
        "members": f"What did the {'ensemble' if ensemble else 'forecasts'} say?",
    }


def _outcome(archive: Archive, setup: Setup, obs: float) -> str:
    if np.isnan(obs):
        return "Not observed"
    happened = "Yes" if setup.event.happens(np.array([obs]))[0] else "No"
    amount = f"{float(f'{obs:.4g}'):g} {archive.about(archive.observed).unit}".strip()
    return happened if archive.yes_or_no else f"{happened}, {amount}".replace(" -", " −")
