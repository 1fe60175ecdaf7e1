"""`Plan`: every decision on how some files are read, and its form in JSON."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, is_dataclass, replace
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, get_args, get_origin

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
SINGLE_ROLES = ("station", "date", "issue", "lead", "member", "obs")
TIME_ROLES = ("date", "issue", "lead", "year", "month", "day", "hour")
UNITS = {
    "prcp": ("mm", "m", "cm", "in", "0.1mm"),
    "mslp": ("hPa", "Pa", "kPa", "0.1hPa"),
    "t2m": ("°C", "K", "°F", "0.1°C"),
}
RUN = re.compile(r"(?P<variable>.+?)_(?P<run>[hc]|e\d+|h_\w+|mean|spread|var)")
SPREADS = ("_spread", "_var")

Hours = Annotated[float, 0.001, 100_000]
Lead = Annotated[int, 0, 100_000]
Share = Annotated[float, 0, 1]
Offset = Annotated[float, -48, 48]
Codes = dict[str, tuple[float, ...]]


def is_role(role: str) -> bool:
    """Whether a mapping may give this role: one of ROLES, a variable, or a run like prcp_e7."""
    return role in ROLES or role in UNITS or bool(RUN.fullmatch(role))


def is_forecast(role: str) -> bool:
    """Whether a column of this role holds values other than the observation."""
    return role in ("input", "rival", "value") or role not in ROLES


def full_roles(roles: Mapping[str, str], observed: str | None) -> dict[str, str]:
    """Roles as a plan has them: "_e7" is a member of the observed variable, "prcp" its one run."""
    long = {"member", "variable"} & set(roles.values())
    single = {} if long else {"value": "_h"} | {name: f"{name}_h" for name in UNITS}
    runs = {name: single.get(role, role) for name, role in roles.items()}
    return {name: (observed or "") * (role[:1] == "_") + role for name, role in runs.items()}


@dataclass(frozen=True)
class FilePlan:
    """How the cells of one file become numbers. Each dictionary has an entry by column."""

    name: str
    columns: dict[str, str]
    """The role of every column. Several columns of stations make one name together."""
    units: dict[str, str] = field(default_factory=dict)
    """Also of the lead, and "s" for Unix time. A table with a row a variable has them by that."""
    rate_hours: dict[str, Hours] = field(default_factory=dict)
    """The period of a rate. Without one, it is the step since the lead before."""
    decimal: Literal[".", ","] = "."
    date_order: Literal["dmy", "mdy"] | None = None
    """None if no date is written like 03/04/2020."""
    station: str | None = None
    """For a file with no column of stations. None stands for the file's name."""
    lead: Lead | None = None
    """For a file with no column of leads."""
    leads: dict[str, Lead] = field(default_factory=dict)
    """Where each lead has columns of its own."""
    zones: dict[str, str] = field(default_factory=dict)
    """For local midnights that are shown in UTC."""
    only_rows: dict[str, str] = field(default_factory=dict)
    """The cell that a row must have to be read."""
    suffixes: dict[str, str] = field(default_factory=dict)
    """A unit that is typed after each number."""
    levels: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The categories of a column of words. Each is an input against the first."""
    traces: Codes = field(default_factory=dict)
    """Values that stand for 0."""
    missing: Codes = field(default_factory=dict)
    """Values that the file declares missing."""
    codes: Codes = field(default_factory=dict)
    """Values that are missing, though the file does not say so."""
    flags: dict[str, Literal["ghcn", "ecad", "meteostat", "bom"]] = field(default_factory=dict)
    """The service whose flags, in a column beside it, can void a value."""
    unbounded: dict[str, bool] = field(default_factory=dict)
    """Where a variable's physical limits do not hold, as for anomalies."""
    powers: dict[str, Annotated[float, 0.1, 10]] = field(default_factory=dict)
    text_is_missing: bool = False
    credit: str = ""
    """Of a published layout."""

    def having(self, role: str) -> str | None:
        """The first column of this role."""
        return next((name for name, taken in self.columns.items() if taken == role), None)

    @property
    def is_dated(self) -> bool:
        """Whether its rows have dates."""
        roles = set(self.columns.values())
        return bool(roles & {"date", "issue"}) or roles >= {"year", "day"}

    @property
    def is_gauge(self) -> bool:
        """Whether it gives observations alone."""
        return bool(self.having("obs")) and not any(map(is_forecast, self.columns.values()))


@dataclass(frozen=True)
class Plan:
    """A mapping with every field filled. The fields stand in the order in which they act.

    A gauge is a file of observations alone. Times are in hours.
    """

    observed: str = "value"
    event: str | None = None
    files: tuple[FilePlan, ...] = ()
    same_station: dict[str, str] = field(default_factory=dict)
    """The forecasts' name for a gauge's station."""

    accumulated: bool = False
    """Whether forecast rain adds up from the start of the forecast."""
    obs_accumulated: bool = False
    """The same of observations in the forecasts' own table."""
    total_hours: Hours | None = None
    """The period over which such totals are differenced. None is since the lead before."""
    restart_hours: Hours | None = None
    """How often forecast totals start again, if they do."""
    extra_reports: Literal["keep", "drop", "add"] = "keep"
    """A gauge's reports between its routine ones: contained in the next, or added to it."""
    gauge_accumulated: bool = False
    gauge_emptied_at: int | None = None

    period_hours: Hours = 24
    """The period of an observation, to which the next five fields bring the forecasts."""
    sum_forecasts: bool = False
    forecast_before: Share = 1
    """The share of a step that lies before its stamp: 1 if the stamp is its end."""
    forecast_end: float | None = None
    """Only the periods that end nearest to this time of day are kept."""
    forecast_offset: Offset = 0
    """Added to their stamps."""
    drop_empty_leads: bool = False

    forecast_step: Hours | None = None
    """Only the leads with this step are kept."""
    gauge_sum_hours: Hours | None = None
    gauge_before: Share = 1
    gauge_has_totals: bool = False
    """Whether each report is already the total of those hours."""
    gauge_offset: Offset = 0

    shift: Annotated[int, -366, 366] = 0
    match_by_day: bool = False
    dry_gaps: bool = False

    given: dict[str, Any] = field(default_factory=dict)
    """What the user had said when the plan was made, as the fields of a `Mapping`."""

    @property
    def changes_amounts(self) -> bool:
        """Whether the forecasts are converted, differenced or summed."""
        usual = {"", "h", *(units[0] for units in UNITS.values())}
        converted = any(set(f.units.values()) - usual for f in self.files if not f.is_gauge)
        return converted or self.accumulated or self.sum_forecasts or bool(self.restart_hours)

    def with_one_file_a_layout(self) -> "Plan":
        """The plan as a model keeps it."""
        files = {tuple(file.columns.items()): file for file in reversed(self.files)}
        return replace(self, files=tuple(reversed(files.values())))

    def to_dict(self) -> dict[str, Any]:
        """For JSON. A file's empty dictionaries are left out."""
        files = [{k: v for k, v in vars(file).items() if v != {}} for file in self.files]
        return vars(self) | {"files": files}

    @classmethod
    def from_dict(cls, content: object) -> "Plan":
        """The plan in parsed JSON. Anything that no plan can hold is an InputError."""
        plan: Plan = _typed(content, cls, "content")
        for name, role in (item for file in plan.files for item in file.columns.items()):
            if not is_role(role):
                raise _refusal(f"role for {name!r}", role)
        return plan


def _typed(value: Any, kind: Any, what: str) -> Any:
    """A JSON value as the annotation `kind` has it."""
    origin, parts = get_origin(kind), get_args(kind)
    if is_dataclass(kind) and isinstance(value, dict):
        kinds = {item.name: item.type for item in fields(kind)}
        if unknown := value.keys() - kinds.keys():
            raise InputError(f"A plan has no {min(unknown)!r}. Choose from {', '.join(kinds)}.")
        if kind is Plan or {"name", "columns"} <= value.keys():
            return kind(**{name: _typed(item, kinds[name], name) for name, item in value.items()})  # type: ignore[operator]
    elif origin is UnionType or NoneType in parts:
        return None if value is None else _typed(value, parts[0], what)
    elif origin is dict and isinstance(value, dict):
        return {key: _typed(item, parts[1], what) for key, item in value.items()}
    elif origin is tuple and isinstance(value, list | tuple):
        return tuple(_typed(item, parts[0], what) for item in value)
    elif _fits(value, kind):
        return value
    raise _refusal(what, value)


def _fits(value: Any, kind: Any) -> bool:
    origin, parts = get_origin(kind), get_args(kind)
    if origin is Annotated:
        return _fits(value, parts[0]) and parts[1] <= value <= parts[2]
    if kind is float:
        return type(value) in (int, float) and abs(value) < math.inf
    return value in parts if origin is Literal else kind in (Any, type(value))


def _refusal(what: str, value: object) -> InputError:
    return InputError(f"The plan's {what} cannot be {value!r:.80}. Correct it, or save it again.")
