"""A table of new forecasts to fill in, with just the columns that some saved models need."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import pandas as pd

from logitcore.archives.columns import parse_columns, variable
from logitcore.archives.files.formats.comments import ABOUT
from logitcore.archives.files.plan.plan import FilePlan, Plan, is_forecast
from logitcore.archives.files.writing import OWN_UNITS
from logitcore.inputs.features import source_columns
from logitcore.models.saved import SavedModel
from logitcore.tables import to_csv
from logitcore.words import listed

KEY_ROLES = ("station", "date", "issue", "lead", "year", "month", "day")
ENDINGS = {"h": "_h is the high-resolution run", "c": "_c the control", "e": "_e1 the first member"}


@dataclass(frozen=True)
class Template:
    """The text of a CSV file, and sentences on how to fill it in."""

    csv: str
    advice: str


def template(models: Sequence[SavedModel], today: date | None = None) -> Template:
    """A row for each model's station and lead, dated as today's run, with its forecasts blank.

    It has the names and units of the models' own file, if that had a row a forecast. Otherwise
    it has our layout.
    """
    needed = source_columns([item for model in models for item in model.inputs])
    needed = needed or list(models[0].sources[:1])  # A file needs one forecast to be read.
    plan, today = models[0].plan, today or date.today()
    theirs = _their_file(plan, needed) if plan else None
    file = theirs or FilePlan("", dict.fromkeys(needed, "input"))
    blank = list(dict.fromkeys(_column_for(name, file) or name for name in needed))
    keys = _keys(models, file)
    places = {(m.station, m.lead): m for m in models}.values()
    rows = [{name: _key(role, m, file, today) for name, role in keys.items()} for m in places]
    table = pd.DataFrame(rows if keys else [], columns=[*keys, *blank])
    if plan and not theirs and models[0].dated:  # or it would be read as their files were
        table[ABOUT] = pd.Series([f"logitcore: {OWN_UNITS}"])
    text = to_csv(table, separator=";" if file.decimal == "," else ",")
    return Template(text, _advice(blank, file, models[0].dated))


def _their_file(plan: Plan, needed: Sequence[str]) -> FilePlan | None:
    """A file that has all these columns, and of which one row is enough for a probability."""
    if plan.accumulated or plan.sum_forecasts or plan.restart_hours:
        return None
    for file in plan.files:
        roles = list(file.columns.values())
        long = {"member", "variable", "hour"} & set(roles) or file.only_rows
        unusual = file.leads or file.zones or file.rate_hours or "s" in file.units.values()
        simple = not (long or unusual) and roles.count("station") < 2
        if simple and all(_column_for(name, file) for name in needed):
            return file
    return None


def _column_for(ours: str, file: FilePlan) -> str | None:
    """The file's column from which one of the archive's is made."""
    for name, role in file.columns.items():
        if is_forecast(role) and ours in ((name, f"{name}_input") if role == "input" else (role,)):
            return name
    return next((name for name in file.levels if ours.startswith(f"{name}: ")), None)


def _keys(models: Sequence[SavedModel], file: FilePlan) -> dict[str, str]:
    """The roles of the columns that say where and when: the file's, and ours where it has none."""
    keys = {name: role for name, role in file.columns.items() if role in KEY_ROLES}
    ours = models[0].dated and not file.is_dated
    wanted = {
        ("station", "station"): ours or len({m.station for m in models}) > 1,
        ("date", "date"): ours,
        ("lead_h", "lead"): len({m.lead for m in models}) > 1 or (ours and models[0].lead > 0),
    }
    return {n: r for (n, r), due in wanted.items() if due and not file.having(r)} | keys


def _key(role: str, model: SavedModel, file: FilePlan, today: date) -> object:
    ahead = model.lead // 24 if file.having("issue") else max(model.lead - 1, 0) // 24
    valid = today + timedelta(days=ahead)
    in_days = file.units.get(file.having("lead") or "") == "d"
    return {
        "station": model.station,
        "date": valid,
        "issue": today,
        "lead": f"{model.lead / 24:g}".replace(".", file.decimal) if in_days else model.lead,
        "year": valid.year,
        "month": valid.month,
        "day": valid.day if file.having("month") else valid.timetuple().tm_yday,
    }[role]


def _advice(blank: Sequence[str], file: FilePlan, dated: bool) -> str:
    usual = {column.name: variable(column.variable).unit for column in parse_columns(blank)}
    by_unit: dict[str, list[str]] = {}
    for name in blank:
        unit = file.units.get(name) or usual[name]
        if name in file.levels:
            kind = f"as one of {listed(file.levels[name])}"
        else:
            kind = f"in {'inches' if unit == 'in' else unit}" if unit else "as in the training data"
        by_unit.setdefault(kind, []).append(name)
    columns = "; ".join(f"{listed(names, 3)} {kind}" for kind, names in by_unit.items())
    products = {c.product for c in parse_columns(blank)}
    if endings := [words for product, words in ENDINGS.items() if product in products]:
        columns += f" ({', '.join(endings)})"
    rows = "The dates are those of today's forecast: change them, or add rows, as you need."
    return f"Fill in {columns}. {rows if dated else 'Add a row for each case.'}"
