"""The model file: models written as readable JSON, and read back."""

import json
import math
from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.archives.columns import variable
from logitcore.archives.files.formats.cells import column_name
from logitcore.archives.files.plan.plan import Plan
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.data_warnings import notes_and_warnings
from logitcore.inputs.features import (
    PRODUCTS,
    TRANSFORMS,
    Input,
)
from logitcore.inputs.periods import parse_months
from logitcore.inputs.setup import Event, Setup
from logitcore.models.model import Model
from logitcore.models.saved.prediction import SavedModel
from logitcore.validation.climatology import climatology_score
from logitcore.validation.influence import one_day_note
from logitcore.validation.tuning import Tuning

FORMAT, VERSION = "logitcore model", 3
WORDS = ("name", "variable", "product", "transform")
NUMBERS = ("centre", "mean", "scale", "coef")
CHOICES = ("without", "only", "months")  # Written only where made.
RANGE = {"low": -math.inf, "high": math.inf}  # With the values for a file that states none.
Record = dict[str, Any]


def fit_record(
    archive: Archive, setup: Setup, tuning: Tuning, score: str = "ignorance"
) -> tuple[Record, list[str]]:
    """The `record` of a newly fitted model, and notes. A ridge may take the Brier score."""
    cases = select_cases(archive, setup)
    model = Model.of(cases, tuning, score)
    held_out = replace(model.held_out, score=model.fit.score)
    warnings = [*cases.warnings, *one_day_note(held_out, cases.rows["date"])]
    return record(archive, setup, model), notes_and_warnings(cases.notes, warnings, setup.place)


def record(archive: Archive, setup: Setup, model: Model) -> Record:
    """A model of this set-up as an entry of the model file."""
    cases, fit = select_cases(archive, setup), model.fit
    days = cases.rows["date"].dt.strftime("%Y-%m-%d")
    seen = cases.base.min(axis=0), cases.base.max(axis=0)
    numbers = np.column_stack([model.centres, fit.mean, fit.scale, fit.coef, *seen]).tolist()
    scores = {
        "train": fit.train_score,
        "leave_one_out": fit.loo_score,
        "climatology": climatology_score(cases.y, fit.score),
        "delta": fit.delta,
        **dict(zip(("skill", "skill_low", "skill_high"), model.skill, strict=True)),
    }
    return {
        "station": setup.station,
        "lead_h": setup.lead,
        "event": {"variable": archive.observed, **asdict(setup.event)}
        | ({"name": setup.event.describe(archive)} if archive.yes_or_no else {}),
        "training": {
            "data": archive.name,
            "credit": archive.credit,
            "simulated": archive.simulated,
            "start": days.iloc[0] if archive.dated else None,
            "end": days.iloc[-1] if archive.dated else None,
            "days": len(cases.y),
            "events": int(cases.y.sum()),
        },
        "penalty": {"kind": fit.penalty, "lam": _or_null(fit.lam), "mu": fit.mu},
        "scores": {"score": fit.score} | {name: _or_null(v) for name, v in scores.items()},
        "set": setup.inputs,
        **{name: list(chosen) for name in CHOICES if (chosen := getattr(setup, name))},
        "intercept": fit.intercept,
        "inputs": [
            {name: getattr(item, name) for name in (*WORDS, "sources")}
            | ({} if item.above is None else {"above": item.above})
            | dict(zip([*NUMBERS, *RANGE], values, strict=True))
            for item, values in zip(model.inputs, numbers, strict=True)
        ],
    } | ({"plan": archive.plan} if archive.plan else {})


def to_json(records: Sequence[Record]) -> str:
    """The text of a model file with these entries, which share the plan of their data."""
    entries = [{key: value for key, value in r.items() if key != "plan"} for r in records]
    whole: Record = {"format": FORMAT, "version": 2, "models": entries}
    if text := next((r["plan"] for r in records if "plan" in r), None):
        plan = Plan.from_dict(json.loads(text)["plan"]).with_one_file_a_layout()
        # A release that knows no plan may use the model, unless it would then misread amounts.
        whole |= {"version": VERSION if plan.changes_amounts else 2, "plan": plan.to_dict()}
    return json.dumps(whole, indent=2, ensure_ascii=False, allow_nan=False) + "\n"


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
        return [_model(entry, plan) for entry in whole["models"]]
    except (KeyError, TypeError, ValueError, OverflowError) as error:
        fault = f"{error} is missing" if isinstance(error, KeyError) else error
        raise InputError(f"{name} is damaged: {fault}. {way_out}") from error


def _model(entry: Record, plan: Plan | None) -> SavedModel:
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
    event = Event(_finite(entry["event"]["threshold"]), _truth(entry["event"]["below"]))
    if not (lead := _finite(entry["lead_h"])).is_integer():
        raise ValueError(f"the lead {lead:g} is not whole hours")
    return SavedModel(
        str(entry["station"]),
        int(lead),
        str(entry["event"].get("name") or event.describe(str(entry["event"]["variable"]))),
        _truth(entry["training"]["simulated"]),
        _finite(entry["intercept"]),
        tuple(inputs),
        np.array(numbers).reshape(-1, len(NUMBERS) + len(RANGE)).T,
        tuple(column_name(str(name)) for field in entry["inputs"] for name in field["sources"]),
        tuple(map(str, entry.get("without", ()))),
        tuple(map(str, entry.get("only", ()))),
        _months(entry.get("months")),
        plan,
        entry["training"].get("start", "") is not None,
    )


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


def _or_null(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None
