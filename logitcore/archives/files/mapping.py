"""`Mapping`: what a user can say about their files, and the file that keeps it."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field, fields, replace
from typing import Any

from logitcore.archives.files.measures import parsed
from logitcore.archives.files.plan.plan import ROLES, UNITS, Plan, is_role
from logitcore.errors import InputError

_VERSION = 3  # 1 lacks `shift` and `event`. 2 lacks a plan, and is written where there is none.
_OPTIONS = {"date_order": ("dmy", "mdy"), "decimal": (".", ",")}
_KINDS = {
    "expected": tuple,
    "plan": Plan,
    "model_plan": Plan,
    "columns": dict,
    "units": dict,
    "accumulated": bool,
    "dry_gaps": bool,
    "lead": int,
    "shift": int,
}


@dataclass(frozen=True)
class Mapping:
    """How to read some files. Whatever is left out is recognised."""

    columns: dict[str, str] = field(default_factory=dict)
    """The role of a source column. The key "file:column" speaks for one file only."""
    units: dict[str, str] = field(default_factory=dict)
    """The unit of a variable, of "obs", or of "lead" ("h" or "d")."""
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    accumulated: bool | None = None
    observed: str | None = None
    station: str | None = None
    """Like `lead`, only for files that do not state their own."""
    lead: int | None = None
    sheet: str | None = None
    shift: int | None = None
    """The days by which the observations' dates move later."""
    event: str | None = None
    """The value of a text outcome that is the event."""
    dry_gaps: bool | None = None
    """Whether a day without an observation of rain was dry."""
    expected: tuple[str, ...] | None = None
    """The columns of a saved model, so that a few new rows are read as its data was. Not saved."""
    model_plan: Plan | None = None
    """How that model's forecasts were read. Not saved."""
    plan: Plan | None = None
    """A complete plan, saved from an earlier reading. The fields above beat it."""

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            kind = _KINDS.get(name, str)
            if value is None and kind is not dict:
                continue
            texts = [*value, *value.values()] if isinstance(value, dict) else []
            if type(value) is not kind or not all(isinstance(text, str) for text in texts):
                wanted = {dict: "names paired with text", bool: "true or false", int: "whole hours"}
                _refuse(name, value, "whole days" if name == "shift" else wanted.get(kind, "text"))
            if value and name in _OPTIONS and value not in _OPTIONS[name]:
                _refuse(name, value, " or ".join(map(repr, _OPTIONS[name])))
        if not 0 <= (self.lead or 0) <= 100_000:
            _refuse("lead", self.lead, "hours from 0 to 100,000")
        if abs(self.shift or 0) > 366:
            _refuse("shift", self.shift, "days from -366 to 366")
        for column, role in self.columns.items():
            if role and not is_role(role):
                known = ", ".join([*ROLES, *UNITS])
                _refuse(f"role for {column!r}", role, f"{known}, or a name like prcp_h or t2m_e7")
        offered = {**UNITS, "obs": sum(UNITS.values(), ()), "lead": ("h", "d")}
        for key, text in self.units.items():
            if key not in offered:
                raise InputError(f"No unit can be set for {key!r}. {_choose(offered)}")
            fits = (unit := parsed(text)) and key in ("obs", unit.variable)
            if text and key != "lead" and not fits:
                raise InputError(f"{key} cannot be in {text!r}. {_choose(offered[key])}")

    def with_defaults(self, defaults: dict[str, Any]) -> "Mapping":
        """Fill only the fields that were left open."""
        return replace(self, **{k: v for k, v in defaults.items() if getattr(self, k) is None})

    def settings(self) -> dict[str, Any]:
        """The fields that the user has set."""
        return {
            name: value for name in SETTINGS if (value := getattr(self, name)) not in (None, {}, "")
        }

    def to_json(self) -> str:
        """The text of a mapping file: the complete plan if there is one, and else the settings."""
        content: dict[str, Any] = {"format": "logitcore mapping", "version": 2, **self.settings()}
        if self.plan:
            if self.plan.given == self.settings():
                content = {"format": content["format"]}
            content |= {"version": _VERSION, "plan": self.plan.to_dict()}
        return json.dumps(content, indent=2, ensure_ascii=False) + "\n"

    @classmethod
    def from_json(cls, text: str | bytes) -> "Mapping":
        """The mapping in a file of any released version."""
        again = "Save it again from the Data page."
        try:
            content = json.loads(text.lstrip("\ufeff") if isinstance(text, str) else text)
        except UnicodeDecodeError as error:
            raise InputError("The mapping is not UTF-8 text. Save it as UTF-8.") from error
        except (ValueError, RecursionError) as error:
            raise InputError(
                f"The mapping is not valid JSON: {error}. Correct it there, or save it again from "
                "the Data page."
            ) from error
        ours = "logitcore mapping"
        if not isinstance(content, dict) or content.pop("format", ours) != ours:
            raise InputError(f"This JSON is not a logitcore mapping. {again}")
        if (version := content.pop("version", _VERSION)) not in (1, 2, 3, "1", "2", "3"):
            raise InputError(
                f"The mapping has format version {version!r}, and this logitcore reads up to "
                f"{_VERSION}. Upgrade logitcore, or save the mapping again."
            )
        plan = Plan.from_dict(content.pop("plan")) if "plan" in content else None
        content = plan.given | content if plan else content
        if unknown := [name for name in content if name not in SETTINGS]:
            raise InputError(f"A mapping has no {unknown[0]!r}. {_choose(SETTINGS)}")
        if isinstance(lead := content.get("lead"), float) and lead.is_integer():
            content["lead"] = int(lead)  # JSON does not tell 24.0 from 24.
        return cls(**content, plan=plan)


SETTINGS = tuple(
    f.name for f in fields(Mapping) if f.name not in ("expected", "model_plan", "plan")
)
"""The fields of a `Mapping` that a user can set."""


def _choose(offered: Iterable[str]) -> str:
    return f"Choose from {', '.join(offered)}."


def _refuse(what: str, value: object, wanted: str) -> None:
    raise InputError(f"The mapping's {what} cannot be {value!r:.80}. Give {wanted}.")
