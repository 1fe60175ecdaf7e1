"""Writing a model file, as readable JSON."""

import json
import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from logitcore.archives.archive import Archive
from logitcore.archives.files.plan.plan import Plan
from logitcore.inputs.cases import Cases, select_cases
from logitcore.inputs.setup import Setup
from logitcore.models.equation import numbers_of
from logitcore.models.model import Model
from logitcore.models.thresholds import StandIn
from logitcore.validation.climatology import climatology_score

FORMAT, VERSION = "logitcore model", 4
PLANNED, SEVERAL = 3, 4  # the versions that a plan which changes amounts needs, and thresholds
WORDS = ("name", "variable", "product", "transform")
NUMBERS = ("centre", "mean", "scale", "coef")
SKILL = ("skill", "skill_low", "skill_high")
CHOICES = ("without", "only", "months")  # Written only where made.
RANGE = {"low": -math.inf, "high": math.inf}  # With the values for a file that states none.
Record = dict[str, Any]


def record(archive: Archive, setup: Setup, model: Model, cases: Cases | None = None) -> Record:
    """A model of this set-up as an entry of the model file. Give its `cases` if at hand."""
    cases, fit = cases or select_cases(archive, setup), model.fit
    numbers = numbers_of(model, cases).T.tolist()
    scores = {
        "train": fit.train_score,
        "leave_one_out": fit.loo_score,
        "climatology": climatology_score(cases.y, fit.score),
        "delta": fit.delta,
        **dict(zip(SKILL, model.skill, strict=True)),
    }
    return _heading(archive, setup, cases) | {
        "penalty": {"kind": fit.penalty, "lam": _or_null(fit.lam), "mu": fit.mu},
        "scores": {"score": fit.score} | {name: _or_null(v) for name, v in scores.items()},
        **_choices(setup),
        "intercept": fit.intercept,
        "inputs": [
            {name: getattr(item, name) for name in (*WORDS, "sources")}
            | ({} if item.above is None else {"above": item.above})
            | dict(zip([*NUMBERS, *RANGE], values, strict=True))
            for item, values in zip(model.inputs, numbers, strict=True)
        ],
    }


def stand_in_record(archive: Archive, setup: Setup, stand_in: StandIn, cases: Cases) -> Record:
    """The entry of a threshold that has too few events for a model of its own."""
    stated = {name: value for name, value in asdict(stand_in).items() if name != "event"}
    return _heading(archive, setup, cases) | _choices(setup) | {"stand_in": stated}


def _heading(archive: Archive, setup: Setup, cases: Cases) -> Record:
    days = cases.rows["date"].dt.strftime("%Y-%m-%d")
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
    } | ({"plan": archive.plan} if archive.plan else {})


def _choices(setup: Setup) -> Record:
    made = {name: list(chosen) for name in CHOICES if (chosen := getattr(setup, name))}
    return {"set": setup.inputs, **made}


def to_json(records: Sequence[Record]) -> str:
    """The text of a model file with these entries, which share the plan of their data.

    Those marked as "supporting" get no rows from `predict`, and stand apart.
    """
    whole: Record = {"format": FORMAT, "version": 2, "models": []}
    for one in records:
        entry = {key: value for key, value in one.items() if key not in ("plan", "supporting")}
        whole.setdefault("supporting" if "supporting" in one else "models", []).append(entry)
    if text := next((r["plan"] for r in records if "plan" in r), None):
        plan = Plan.from_dict(json.loads(text)["plan"]).with_one_file_a_layout()
        # A release that knows no plan may use the model, unless it would then misread amounts.
        whole |= {"version": PLANNED if plan.changes_amounts else 2, "plan": plan.to_dict()}
    if len({(r["station"], r["lead_h"]) for r in records}) < len(records):
        whole["version"] = SEVERAL  # An older release would use the last threshold for all.
    return json.dumps(whole, indent=2, ensure_ascii=False, allow_nan=False) + "\n"


def _or_null(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None
