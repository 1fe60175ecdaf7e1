"""Deciding what each column is for: by the user's word, by its name, then by its values."""

import re

import numpy as np
import pandas as pd

from logitcore.archives.columns import model_of
from logitcore.archives.files import names
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.mapping import UNITS, Ambiguous, Mapping
from logitcore.archives.files.meaning import (
    cells,
    families,
    gauges,
    keys,
    outcomes,
    published,
)
from logitcore.archives.files.meaning.categories import code_categories
from logitcore.archives.files.meaning.given import apply_to_groups, given_roles, unmatched
from logitcore.archives.files.meaning.numbers import is_numeric
from logitcore.archives.files.meaning.observed import described, observed_variable
from logitcore.archives.files.meaning.suffixes import take_units
from logitcore.words import listed

# In a table without dates, these are numbers like any other.
_ORDINARY = {
    *("number", "mem", "variable", "parameter", "param", "step", "offset", "horizon", "surface"),
    *("lat", "lon", "latitude", "longitude", "altitude", "elev", "elevation"),
}
_NAMELESS = re.compile(r"_(h|c|e\d+|mean|spread|var)")
_MOST_CHOICES = 12


def assign(
    sheets: list[Sheet], mapping: Mapping, guess_outcome: bool = True, gauges_only: bool = False
) -> str:
    """Give every column a role, and return the observed variable. `confirm` asks what is open."""
    free = [_recognise(sheet, mapping) for sheet in sheets]
    if gauges_only:
        for sheet in sheets:
            gauges.keep_outcome(sheet, mapping, "prcp")
        return mapping.observed or "prcp"
    families.claim_observed(sheets, mapping)  # If that succeeds, its file holds forecasts.
    measured = gauges.find_gauges(sheets, mapping)
    tables = [
        (s, f) for s, f in zip(sheets, free, strict=True) if all(s is not g for g in measured)
    ]
    wanted = gauges.wanted_variable([sheet for sheet, _ in tables], mapping)
    for sheet in measured:
        gauges.keep_outcome(sheet, mapping, wanted)
    if not any(sheet.having("obs") for sheet in sheets):
        for sheet, columns in tables:
            outcomes.find_outcome(sheet, columns, guess_outcome and not measured)
    for sheet, columns in tables:
        _leave_out_hindsight(sheet, columns)
        if not measured and mapping.lead is None and mapping.expected is None:
            gauges.doubt_if_measured(sheet)
    outcomes.code_event(sheets, mapping)
    families.claim_observed(sheets, mapping)
    plain = not measured and all(_is_plain(sheet) for sheet in sheets)
    if plain:
        for sheet, columns in tables:
            _make_inputs(sheet, columns, mapping)
    observed = observed_variable(sheets, mapping)
    for sheet in sheets:
        _name_runs(sheet, observed)
    apply_to_groups(sheets, mapping)
    code_categories(sheets, free if plain else [[] for _ in sheets], mapping)
    return observed


def confirm(
    sheets: list[Sheet], mapping: Mapping, need_observations: bool, what: str = "observations"
) -> None:
    """Ask what `assign` could not settle."""
    absent = unmatched(sheets, mapping)
    misnamed = [name for name in absent if mapping.columns[name] == "obs"]
    found = any(sheet.having("obs") or sheet.having("variable") for sheet in sheets)
    lacking = [sheet for sheet in sheets if not sheet.having("obs")]
    open_files = [sheet for sheet in lacking if sheet.candidates or what == "rain"]
    if need_observations and (misnamed or open_files or not found):
        raise _which_outcome(open_files or sheets, misnamed, what)
    for sheet in sheets:
        if sheet.questions:
            raise sheet.questions[0]
    if absent:
        sheets[0].note(f"The mapping names columns that no file has: {listed(absent)}.")


def _which_outcome(sheets: list[Sheet], misnamed: list[str], what: str) -> Ambiguous:
    files = listed((sheet.name for sheet in sheets), 3)
    likely = list(dict.fromkeys(name for sheet in sheets for name in sheet.candidates))
    columns = list(dict.fromkeys(name for sheet in sheets for name in sheet.columns))
    if likely and not misnamed:
        message = (
            f"In {files}, the outcome could be {'any of ' * (len(likely) > 1)}"
            f"{listed(likely, _MOST_CHOICES)}. Say which column it is with --outcome COLUMN."
        )
    else:
        problem = f"is named {misnamed[0]!r}" if misnamed else f"was recognised as the {what}"
        message = (
            f"No column of {files} {problem}. Name one of {listed(columns, _MOST_CHOICES)} with "
            f"--outcome COLUMN{'' if what == 'rain' else ', or add a file of observations'}."
        )
    if any("headerless" in sheet.facts for sheet in sheets):
        message = f"There is no header, so the columns are numbered from 1. {message}"
    values = [name for sheet in sheets for name in gauges.value_columns(sheet)]
    offered = (likely or values or columns)[:_MOST_CHOICES]
    return Ambiguous(message, "outcome", {name: name for name in offered})


def _recognise(sheet: Sheet, mapping: Mapping) -> list[str]:
    """What one file tells by itself. Returns the columns whose role nobody has stated."""
    take_units(sheet)
    given = given_roles(sheet, mapping)
    expected = set(mapping.expected or ())
    fitted = {n: "input" for n in sheet.columns if n in expected and not names.is_ours(n)}
    stated = {
        "the file says so": sheet.roles,
        "a known layout": published.roles(sheet),
        "the model was fitted on it": fitted,
        names.YOURS: given,
    }
    fixed = {name: (role, why) for why, roles in stated.items() for name, role in roles.items()}
    sheet.roles = {}
    for name in sheet.columns:
        role, why = fixed.get(name) or _by_name(sheet, name)
        sheet.decide(name, "role", role, why, True)
    free = [name for name in sheet.columns if name not in fixed]
    keys.settle_times(sheet, free, mapping)
    dated = keys.is_dated(sheet)
    numbered = [name for name in free if name.isascii() and name.isdigit()]
    if dated and {"1", "2"} <= set(numbered) and "headerless" not in sheet.facts:
        for name in numbered:  # A long table, pivoted by member.
            if run := names.member_of(name):
                sheet.decide(name, "role", f"_{run}", "its name is a member's number", False)
    for name in free:
        if not dated and names.plain(name) in _ORDINARY:
            sheet.decide(name, "role", *_by_values(sheet.columns[name]), True)
    _keep_one_of_each(sheet, free, given, mapping)
    keys.tell_repeats_apart(sheet, free, mapping)
    _settle_runs(sheet, free, given)
    families.find_families(sheet, free, mapping)
    families.find_summaries(sheet, free)
    return free


def _keep_one_of_each(
    sheet: Sheet, free: list[str], given: dict[str, str], mapping: Mapping
) -> None:
    def preference(name: str) -> tuple:
        measures = names.observation_of(name)
        wanted = mapping.observed and measures == mapping.observed
        rank = names.RANK.get(names.plain(name), len(names.RANK))
        clock = sheet.roles[name] == "date" and ":" in str(sheet.columns[name].iloc[:1].tolist())
        return name not in given, not wanted, rank, measures != "prcp", clock

    for role in ("station", "date", "issue", "lead", "member", "obs"):
        rivals = sorted((name for name in sheet.roles if sheet.roles[name] == role), key=preference)
        for name in rivals[1:]:
            # The same name twice is left for the reader to compare.
            differs = name in free and names.plain(name) != names.plain(rivals[0])
            if differs or (name not in given and rivals[0] in given):
                sheet.decide(name, "role", "ignore", f"{rivals[0]!r} has that role", False)


def _settle_runs(sheet: Sheet, free: list[str], given: dict[str, str]) -> None:
    """A variable's name alone is its single run, unless the table has a row a member."""
    roles = sheet.roles
    long = sheet.having("member") or sheet.having("variable")
    lone_member = sum(role.startswith("_e") for role in roles.values()) == 1
    for name in free:
        if roles[name] in UNITS and not long:
            taken = f"{roles[name]}_h" in roles.values()
            role = "input" if taken or not keys.is_dated(sheet) else f"{roles[name]}_h"
            sheet.decide(name, "role", role, "its name", True)
        elif roles[name].startswith("_e") and lone_member and "verif" not in sheet.facts:
            sheet.decide(name, "role", "input", "it has no fellow members", True)
        elif long and names.plain(name) in ("value", "forecast", "fcst", "fc", "ens", "ensemble"):
            sheet.decide(name, "role", "value", "the values of a long table", True)
    for name, role in given.items():
        if role in (*UNITS, "value") and not long:
            sheet.decide(name, "role", f"{role}_h".removeprefix("value"), names.YOURS, True)


def _by_name(sheet: Sheet, name: str) -> tuple[str, str]:
    """A role and its evidence. A run of an unknown variable is "_h", "_c" or "_e7"."""
    plain, values = names.plain(name), sheet.columns[name]
    if plain == "number" and values.nunique() > min(len(values) - 1, 1000):
        return "ignore", "it counts the rows"
    if plain == "time" and values.dtype.kind != "M" and _is_small(values):
        return "hour", "its values are times of day"
    if plain == "obstime" and values.dtype.kind != "M" and _is_small(values):
        return "ignore", "the time of day at which a gauge was read"
    role = names.KEYS.get(plain)
    # Row names and a column called `day` may hold dates. A station's number only resembles one.
    if role in (None, "ignore", "day", "obs") and plain != "id" and cells.are_dates(values):
        return "date", "its values are dates"
    if role or names.observation_of(name):
        return role or "obs", "its name"
    unnamed = re.fullmatch(r"unnamed\d+|", plain)
    counter = plain in ("x", "1", "row", "no", "nr") or names.words(name)[-1:] == ("id",)
    if unnamed or (counter and _counts_rows(values)):
        return "ignore", "it names the rows"
    if role := names.forecast_of(name) or names.variable_of(name) or (model_of(name) and name):
        return role, "its name"
    if run := names.run_of(name):
        return f"_{run}", "its name"
    if name.lower().startswith("pop_"):
        return "rival", "its name"
    return _by_values(values)


def _by_values(values: pd.Series) -> tuple[str, str]:
    if cells.start_with_numbers(values):
        return "input", "its values are numbers"
    if not values.notna().any():
        return "ignore", "it is empty"
    numeric = is_numeric(values) and not {"f", "m"} <= {
        str(cell).lower() for cell in values.iloc[:50].tolist()
    }
    return ("input", "its values are numbers") if numeric else ("ignore", "its values are text")


def _is_small(values: pd.Series) -> bool:
    """Too small for a date: a time of day, or a plain number."""
    top = values.iloc[:20].dropna().astype("str")
    return bool(top.str.fullmatch(r"\d{1,4}([.,]\d+)?|\d\d?:\d\d(:\d\d)?").all())


def _counts_rows(values: pd.Series) -> bool:
    numbers = pd.to_numeric(values, errors="coerce").to_numpy(float)
    return len(numbers) > 2 and numbers[0] in (0, 1) and bool((np.diff(numbers) == 1).all())


def _leave_out_hindsight(sheet: Sheet, free: list[str]) -> None:
    """Beside forecasts, other observations and scores are known only afterwards."""
    if keys.is_dated(sheet):
        for name in outcomes.measurements(sheet, free):
            sheet.decide(name, "role", "ignore", "measured, not forecast", True)
    if gauges.has_forecasts(sheet):
        for name in filter(names.is_score, free):
            if sheet.roles[name] == "input":
                sheet.decide(name, "role", "ignore", "a score, which needs the observation", False)


def _is_plain(sheet: Sheet) -> bool:
    """A table of an outcome and other columns, with no sign of weather forecasts."""
    if gauges.has_forecasts(sheet) or sheet.having("issue") or sheet.having("variable"):
        return False
    if not keys.is_dated(sheet):
        return True
    obs = sheet.having("obs")
    if not obs or names.observation_of(obs) is not None:
        return False
    if obs in sheet.coded or cells.are_yes_or_no(sheet.columns[obs]):
        return True
    weather = described(sheet, obs) or names.variable_of(obs)
    return bool(sheet.having("input")) and not (weather or cells.look_like_rain(sheet.columns[obs]))


def _make_inputs(sheet: Sheet, free: list[str], mapping: Mapping) -> None:
    """A plain table's `rain` joins its other inputs. With none, or for a model, it stays a run."""
    obs, others = sheet.having("obs"), sheet.having("input") or sheet.having("ignore")
    alone = obs and obs not in sheet.coded and not others
    runs = [name for name in free if names.variable_of(name) and sheet.roles[name].endswith("_h")]
    for name in runs:
        if not (alone or sheet.roles[name] in (mapping.expected or ())):
            sheet.decide(name, "role", "input", "a column of a plain table", True)


def _name_runs(sheet: Sheet, observed: str) -> None:
    shift = "_e0" in sheet.roles.values()  # verif counts members from 0, and we from 1.
    for name, role in sheet.roles.items():
        if _NAMELESS.fullmatch(role):
            run = f"_e{int(role[2:]) + 1}" if shift and role[1] == "e" else role
            guess = sheet.guesses[name, "role"]
            sheet.decide(name, "role", observed + run, guess.evidence, guess.sure)
