"""Files of observations: which they are, and the one column that is taken from each."""

import re
from collections.abc import Callable

import numpy as np

from logitcore.archives.files import names
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.formats.sources import stem
from logitcore.archives.files.mapping import ROLES, Mapping
from logitcore.archives.files.meaning import cells
from logitcore.archives.files.meaning.given import given_roles
from logitcore.archives.files.meaning.keys import is_dated
from logitcore.archives.files.meaning.observed import described
from logitcore.archives.findings import Doubt
from logitcore.words import listed

_ENSEMBLE = re.compile(r"_(e2|mean|h_\w+)$")
_MODELLED = "dwd_mosmix|metno_forecast"  # Meteostat fills a gauge's gaps from these forecasts.


def value_columns(sheet: Sheet) -> list[str]:
    values = ("input", "value", "rival")
    return [name for name, role in sheet.roles.items() if role in values or role not in ROLES]


def has_forecasts(sheet: Sheet) -> bool:
    """Whether the file shows that it holds forecasts. A column called `rain` does not."""
    named = [name for name in sheet.columns if names.run_of(name) or names.forecast_of(name)]
    lone_code = len(named) == 1 and re.fullmatch(r"[pme]\d+", names.plain(named[0]))
    # Gauges have numbered sensors, and the mean and spread of the wind.
    ensemble = any(
        role.startswith(("_", "prcp_")) or sheet.guesses[name, "role"].sure
        for name, role in sheet.roles.items()
        if _ENSEMBLE.search(role)
    )
    keys = sheet.having("lead") or sheet.having("member")
    return bool(keys or ensemble or (named and not lone_code))


def find_gauges(sheets: list[Sheet], mapping: Mapping) -> list[Sheet]:
    """The files that hold no forecasts, where others do."""
    holders = [sheet for sheet in sheets if sheet.having("obs")]
    others = [sheet for sheet in sheets if not sheet.having("obs")]
    ranks = [_forecast_rank(sheet) for sheet in sheets]
    if not holders:
        lowest = min(*ranks, max(ranks) - 1, 1)
        return [sheet for sheet, rank in zip(sheets, ranks, strict=True) if rank == lowest]
    # More rows of the same table, with or without their outcome, are no file of observations.
    tables = [set(value_columns(sheet)) for sheet in others if _forecast_rank(sheet) < 1]
    found = [
        sheet
        for sheet, rank in zip(sheets, ranks, strict=True)
        if (sheet.having("obs") or rank < 0)
        and (others or max(ranks) == 2)
        and not (has_forecasts(sheet) or _has_the_rain_forecast(sheet, others))
        and set(value_columns(sheet)) not in (tables if sheet.having("obs") else [])
    ]
    for sheet in holders:
        # With `--outcome rain`, a forecast file's only column, also `rain`, is still a forecast.
        name = sheet.having("obs") or ""
        if found and has_forecasts(sheet) and not value_columns(sheet):
            role = f"{names.variable_of(name) or ''}_h"
            if f"{sheet.name}:{name}" not in mapping.columns and names.observation_of(name) is None:
                sheet.decide(name, "role", role, "another file has the observations", False)
    return found if len(found) < len(sheets) else []


def _has_the_rain_forecast(sheet: Sheet, others: list[Sheet]) -> bool:
    """As in `obs,tp`, beside a file of other variables."""
    elsewhere = any(role.startswith(("_", "prcp")) for s in others for role in s.roles.values())
    generic = names.observation_of(sheet.having("obs") or "") is not None
    return generic and bool(sheet.having("prcp_h")) and not elsewhere


def _forecast_rank(sheet: Sheet) -> int:
    title = stem(sheet.name).lower()
    if re.search("(?<![a-z])obs|gauge", title):
        return -1
    if has_forecasts(sheet):
        return 2
    issue = sheet.having("issue")
    stated = issue and sheet.guesses[issue, "role"].sure
    ensemble = any(map(_ENSEMBLE.search, sheet.roles.values()))
    return int(bool(stated or ensemble or re.search("(?<![a-z])fc|forecast", title)))


def doubt_if_measured(sheet: Sheet) -> None:
    """A gauge's file that is given alone would forecast the rain from the same day's weather."""
    obs, inputs = sheet.having("obs"), value_columns(sheet)
    if (
        not (obs and inputs and is_dated(sheet))
        or _forecast_rank(sheet) > 0
        or "lead" in sheet.facts
    ):
        return
    # Beside a column that calls itself observed, the others are forecasts.
    if (
        names.observation_of(obs) is not None
        or names.is_measured(obs)
        or "logitcore" in sheet.facts
    ):
        return
    values = sheet.columns[obs]
    if names.plain(obs) in names.OUTCOMES or cells.are_yes_or_no(values):
        return
    if names.quantity_in(obs) or described(sheet, obs) or cells.look_like_rain(values):
        finding = (
            f"Nothing in {sheet.name} marks {listed(inputs, 4)} as forecasts. If measured "
            f"on the same day as {obs!r}, their skill is no forecast's: add a file of forecasts."
        )
        way_out = 'If they are forecasts, set "lead" in a --mapping file.'
        choices = {24: "They are forecasts, 24 h ahead", 0: "Use them all the same"}
        sheet.doubts.append(Doubt(finding, way_out, "lead", choices))


def keep_outcome(sheet: Sheet, mapping: Mapping, wanted: str | None) -> None:
    """Take the observations of the `wanted` variable. What else was measured is no forecast."""
    given = given_roles(sheet, mapping)
    _keep_one_date(sheet, given)
    if sheet.having("variable"):
        _keep_rows(sheet, wanted)
    values = [name for name in value_columns(sheet) if name not in given]
    if not sheet.having("obs"):
        others = [
            n for n in values if mapping.observed and names.variable_of(n) not in (None, wanted)
        ]
        _choose(sheet, [name for name in values if name not in others], wanted)
    for name in values:
        if sheet.roles[name] != "obs":
            sheet.decide(name, "role", "ignore", "measured, not forecast", True)
    obs = sheet.having("obs")
    if obs and (origin := sheet.columns.get(f"{obs}_source")) is not None:
        modelled = origin.astype("str").str.contains(_MODELLED, na=False)
        if modelled.any():
            sheet.columns[obs] = sheet.columns[obs].mask(modelled)
            sheet.note(f"{modelled.sum():,} days were filled from forecasts, and count as missing.")


def _keep_one_date(sheet: Sheet, given: dict[str, str]) -> None:
    """A measurement has no issue. Of a period's start and end, the start names its day."""
    issue, date = sheet.having("issue"), sheet.having("date")
    if not issue or issue in given or sheet.having("lead"):
        return
    if not date or not sheet.guesses[issue, "role"].sure:
        sheet.decide(issue, "role", "date", "the date of a measurement", not date)
        if date:
            sheet.decide(date, "role", "ignore", "the end of the period", False)


def _keep_rows(sheet: Sheet, wanted: str | None) -> None:
    """A row for each element that was measured: keep those of one."""
    column = sheet.having("variable") or ""
    elements = sheet.columns[column]
    found = [
        label
        for label in map(str, elements.dropna().unique())
        if wanted in (names.variable_of(label), names.quantity_in(label))
    ]
    if len(found) != 1 or not wanted:
        return
    rows = (elements == found[0]).to_numpy()
    sheet.columns = {n: values[rows].reset_index(drop=True) for n, values in sheet.columns.items()}
    sheet.decide(column, "role", "ignore", f"only the rows of {found[0]} are kept", True)
    sheet.note(f"Kept the {rows.sum():,} rows whose {column!r} is {found[0]}.")
    sheet.facts.setdefault("observed", wanted)
    order = list(sheet.columns)
    after = [name for name in value_columns(sheet) if order.index(name) > order.index(column)]
    if after and not sheet.having("obs"):
        sheet.decide(after[0], "role", "obs", f"the first numbers after {column!r}", False)


def _choose(sheet: Sheet, values: list[str], wanted: str | None) -> None:
    """Narrow the columns down by each sign in turn, until one is left."""
    columns = sheet.columns

    def says(name: str) -> bool:
        return wanted in (names.variable_of(name), described(sheet, name))

    signs: dict[str, Callable[[str], bool]] = {}
    if wanted:
        signs[f"its name or description says {wanted}"] = says
    if wanted == "prcp":
        signs["its values look like rain"] = lambda name: cells.look_like_rain(columns[name])
    named = [name for name in values if names.plain(name) in names.OUTCOMES][:1]
    left, why, stated = named or values, "the only measurement in its file", False
    for sign, holds in signs.items():
        if len(left) > 1 and (passed := list(filter(holds, left))):
            left, why, stated = passed, sign, stated or holds is says
    if len(left) > 1 and stated:
        total = [name for name in left if "precip" in name.lower()]  # It includes snow.
        usual = [name for name in left if names.variable_of(name)]
        left = next((found for found in (total, usual) if len(found) == 1), left)
    if len(left) == 1 and sheet.having("variable") is None:
        sheet.decide(left[0], "role", "obs", why, len(values) == 1 or why.startswith("its name"))
    else:
        sheet.candidates = left


def wanted_variable(forecasts: list[Sheet], mapping: Mapping) -> str | None:
    """Rain, unless the user or the values of unnamed forecasts say otherwise."""
    if mapping.observed:
        return names.variable_of(mapping.observed) or mapping.observed
    for sheet in forecasts:
        for name in [name for name, role in sheet.roles.items() if role.startswith("_")][:1]:
            found = cells.sampled_numbers(sheet.columns[name])
            if len(found) and ((found < -1).mean() > 0.01 or np.median(found) > 150):
                return None
    return "prcp"
