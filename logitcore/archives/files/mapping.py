"""What a user can say about their files, and the question asked when they must."""

import json
import re
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any

from logitcore.errors import InputError

ROLES = {
    "station": "Station",
    "date": "Valid date",
    "issue": "Issue date",
    "lead": "Lead time",
    "member": "Ensemble member",
    "obs": "Observation",
    "input": "Input, under its own name",
    "rival": "Ready-made probability",
    "ignore": "Ignore",
    "year": "Year",
    "month": "Month",
    "day": "Day of the month or year",
    "hour": "Time of day",
    "variable": "Name of the variable",
    "value": "Forecast of the observed or named variable",
}
UNITS = {
    "prcp": ("mm", "m", "cm", "in", "0.1mm"),
    "mslp": ("hPa", "Pa", "kPa", "0.1hPa"),
    "t2m": ("°C", "K", "°F", "0.1°C"),
}
RUN = re.compile(r"(?P<variable>.+?)_(?P<run>[hc]|e\d+|h_\w+|mean|spread|var)")

_VERSION = 2  # 1 lacks `shift` and `event`
_OPTIONS = {"date_order": ("dmy", "mdy"), "decimal": (".", ",")}
_KINDS = {
    "expected": tuple,
    "columns": dict,
    "units": dict,
    "accumulated": bool,
    "lead": int,
    "shift": int,
}


class Ambiguous(InputError):
    """The file can be read in several ways. Setting `option` to one of `choices` settles it."""

    def __init__(self, message: str, option: str, choices: dict[Any, str]) -> None:
        super().__init__(message)
        self.option = option
        self.choices = choices

    def __reduce__(self) -> tuple[type, tuple]:
        return type(self), (str(self), self.option, self.choices)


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
    expected: tuple[str, ...] | None = None
    """The columns of a saved model, so that a few new rows are read as its data was. Not saved."""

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
            if role and role not in ROLES and role not in UNITS and not RUN.fullmatch(role):
                known = ", ".join([*ROLES, *UNITS])
                _refuse(f"role for {column!r}", role, f"{known}, or a name like prcp_h or t2m_e7")

    def with_defaults(self, defaults: dict[str, Any]) -> "Mapping":
        """Fill only the fields that were left open."""
        return replace(self, **{k: v for k, v in defaults.items() if getattr(self, k) is None})

    def to_json(self) -> str:
        given = {name: value for name, value in asdict(self).items() if value not in (None, {}, "")}
        given.pop("expected", None)
        content = {"format": "logitcore mapping", "version": _VERSION, **given}
        return json.dumps(content, indent=2, ensure_ascii=False) + "\n"

    @classmethod
    def from_json(cls, text: str | bytes) -> "Mapping":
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
        if (version := content.pop("version", _VERSION)) not in (1, "1", _VERSION, str(_VERSION)):
            raise InputError(
                f"The mapping has format version {version!r}, and this logitcore reads up to "
                f"{_VERSION}. Upgrade logitcore, or save the mapping again."
            )
        known = [item.name for item in fields(cls) if item.name != "expected"]
        if unknown := [name for name in content if name not in known]:
            raise InputError(f"A mapping has no {unknown[0]!r}. Choose from {', '.join(known)}.")
        if isinstance(lead := content.get("lead"), float) and lead.is_integer():
            content["lead"] = int(lead)  # JSON does not tell 24.0 from 24.
        return cls(**content)


def _refuse(what: str, value: object, wanted: str) -> None:
    raise InputError(f"The mapping's {what} cannot be {value!r:.80}. Give {wanted}.")
