"""Reading a model file, of any released version."""

import json
import math
from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np

from logitcore.archives.columns import variable
from logitcore.archives.files.formats.cells import column_name
from logitcore.archives.files.plan.plan import Plan
from logitcore.errors import InputError
from logitcore.fitting.scores import SCORES
from logitcore.inputs.features import (
    PRODUCTS,
    TRANSFORMS,
    Input,
)
from logitcore.inputs.periods import parse_months
from logitcore.inputs.setup import Event
from logitcore.models.equation import Equation
from logitcore.models.saved.prediction import Ladder, SavedModel
from logitcore.models.saved.writing import (
    FORMAT,
    NUMBERS,
    RANGE,
    SEVERAL,
    SKILL,
    VERSION,
    WORDS,
    Record,
)
from logitcore.models.thresholds import StandIn
from logitcore.validation.intervals import Estimate


def from_json(content: bytes, name: str) -> list[SavedModel]:
    """The models in a file of any released version. `name` is the file's, for a refusal."""
    way_out = "Save the model again, with `logitcore fit` or on the Data page."
    try:
        whole = json.loads(content)
    except UnicodeDecodeError as error:
        raise InputError(f"{name} is not UTF-8 text. {way_out}") from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is not whole JSON ({error}). {way_out}") from error
    if not isinstance(whole, dict) or whole.get("format") != FORMAT:
        raise InputError(f"{name} is not a logitcore model. {way_out}")
    version = whole.get("version")
    if isinstance(version, int) and version > VERSION:
        raise InputError(
            f"{name} has format version {version}, newer than the {VERSION} that this logitcore "
            "reads. Upgrade logitcore."
        )
    try:
        if version not in range(1, VERSION + 1):
            raise ValueError(f"its version is {version!r:.40}, not a number from 1 to {VERSION}")
        if not whole["models"]:
            raise ValueError("it has no models")
        plan = Plan.from_dict(whole["plan"]) if "plan" in whole else None
        if version in range(SEVERAL):
            return [_model(entry, plan) for entry in whole["models"]]
        by_place: dict[tuple[str, int], list[Record]] = {}
        for entry in [*whole["models"], *whole.get("supporting", ())]:
            by_place.setdefault((entry["station"], entry["lead_h"]), []).append(entry)
        ladders = {place: _ladder(entries) for place, entries in by_place.items()}
        return [_model(e, plan, ladders[e["station"], e["lead_h"]]) for e in whole["models"]]
    except (AttributeError, KeyError, TypeError, ValueError, OverflowError) as error:
        fault = f"{error} is missing" if isinstance(error, KeyError) else error
        raise InputError(f"{name} is damaged: {fault}. {way_out}") from error


def _ladder(entries: Sequence[Record]) -> Ladder:
    by_event = {_event(entry["event"]): entry for entry in entries}
    if len(by_event) < len(entries):
        raise ValueError("a station and lead has one threshold twice")
    equations, stand_ins = {}, {}
    for event, entry in by_event.items():
        if stated := entry.get("stand_in"):
            numbers = (_finite(stated[key]) for key in ("shift", "low", "high"))
            stand_ins[event] = StandIn(event, _event(stated["source"]), *numbers)
        else:
            equations[event] = _equation(entry)
    if lost := [one.source for one in stand_ins.values() if one.source not in equations]:
        raise ValueError(f"the model for the threshold {lost[0].threshold:g} is missing")
    sources = dict.fromkeys(name for entry in entries for name in _sources(entry))
    return Ladder(equations, stand_ins, tuple(sources))


def _event(stated: Record) -> Event:
    return Event(_finite(stated["threshold"]), _truth(stated["below"]))


def _sources(entry: Record) -> tuple[str, ...]:
    fields = entry.get("inputs", ())
    return tuple(column_name(str(name)) for field in fields for name in field["sources"])


def _equation(entry: Record) -> Equation:
    inputs, numbers = [], []
    for field in entry["inputs"]:
        name, of, product, transform = (str(field[key]) for key in WORDS)
        sources = tuple(column_name(str(name)) for name in field["sources"])
        above = _finite(field["above"]) if product == "share" else None
        item = Input(name, of, product, transform, sources, above, about=variable(of))
        products = PRODUCTS if item.sources else ("cos", "sin")
        values = [_finite(field[key]) for key in NUMBERS]
        values += [_finite(field[key]) if key in field else RANGE[key] for key in RANGE]
        if item.product not in products or item.transform not in TRANSFORMS or values[2] <= 0:
            raise ValueError(
                f"input {item.name!r} has an unknown product or transform, or no scale"
            )
        if values[3]:
            inputs.append(item)
            numbers.append(values)
    table = np.array(numbers).reshape(-1, len(NUMBERS) + len(RANGE)).T
    return Equation(_finite(entry["intercept"]), tuple(inputs), table)


def _model(entry: Record, plan: Plan | None, ladder: Ladder | None = None) -> SavedModel:
    event = _event(entry["event"])
    if not (lead := _finite(entry["lead_h"])).is_integer():
        raise ValueError(f"the lead {lead:g} is not whole hours")
    training, scores = entry["training"], entry.get("scores", {})
    if (score := scores.get("score", "ignorance")) not in SCORES:
        raise ValueError(f"{score!r:.40} stands where the name of a score belongs")
    first, last = training.get("start"), training.get("end")
    return SavedModel(
        str(entry["station"]),
        int(lead),
        event,
        str(entry["event"].get("name") or event.describe(str(entry["event"]["variable"]))),
        str(entry["event"]["variable"]),
        _truth(training["simulated"]),
        ladder.equation_for(event) if ladder else _equation(entry),
        ladder.sources if ladder else _sources(entry),
        tuple(map(str, entry.get("without", ()))),
        tuple(map(str, entry.get("only", ()))),
        _months(entry.get("months")),
        plan,
        training.get("start", "") is not None,
        (date.fromisoformat(first), date.fromisoformat(last)) if first and last else None,
        _count(training.get("days")),
        _count(training.get("events")),
        score,
        _promised(scores),
        ladder,
    )


def _promised(scores: Record) -> Estimate | None:
    stated = {name: _finite(v) for name, v in scores.items() if name != "score" and v is not None}
    if "skill" in stated:
        return Estimate(*(stated.get(name, math.nan) for name in SKILL))
    if "leave_one_out" in stated and stated.get("climatology"):
        return Estimate(1 - stated["leave_one_out"] / stated["climatology"], math.nan, math.nan)
    return None


def _count(value: Any) -> int | None:
    return None if value is None else int(_finite(value))


def _months(value: Any) -> tuple[int, ...]:
    try:
        return parse_months(value)
    except InputError:
        raise ValueError(f"{value!r:.40} stands where months from 1 to 12 belong") from None


def _finite(value: Any) -> float:
    if not isinstance(value, int | float) or not math.isfinite(value):
        raise ValueError(f"{value!r} stands where a number belongs")
    return float(value)


def _truth(value: Any) -> bool:
    if not isinstance(value, bool):
        raise ValueError(f"{value!r} stands where true or false belongs")
    return value
