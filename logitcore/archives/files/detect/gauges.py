"""Files of observations: which they are, and the one column that is taken from each."""

import re
from enum import IntEnum

import numpy as np

from logitcore.archives.files import names, thresholds
from logitcore.archives.files.detect.table import Proposals, Table, Tables
from logitcore.archives.files.plan.proposals import Proposal, Strength, remark
from logitcore.archives.findings import Doubt, Remedy
from logitcore.words import listed

MEASURED = "measured, not forecast"
_ENSEMBLE = re.compile(r"_(e2|mean|h_\w+)$")
_CALLED_FORECAST = re.compile(r"(?i)forecast|fcst|pro[gn]n?[oó]s|vorhersage|pr[eé]vis|verwacht")


class _Signs(IntEnum):
    """How clearly a file holds forecasts."""

    AGAINST = -1
    NONE = 0
    SOME = 1
    CLEAR = 2


def has_forecasts(table: Table) -> bool:
    """Whether the file shows that it holds forecasts. A column called `rain` does not."""
    named = table.named_runs
    if table.having("lead") or table.having("member"):
        return True
    if named and not (len(named) == 1 and re.fullmatch(r"[pme]\d+", names.plain(named[0]))):
        return True
    # Gauges have numbered sensors, and the mean and spread of the wind.
    return any(
        table.value("leads", name)
        or (_ENSEMBLE.search(role) and (role.startswith(("_", "prcp_")) or _is_sure(table, name)))
        for name, role in table.roles.items()
        if "_" in role
    )


def _is_sure(table: Table, name: str | None) -> bool:
    return bool(name and (winner := table.winner(name)) and winner.sure)


def _signs(table: Table) -> _Signs:
    title = table.sheet.title.lower()
    if re.search("(?<![a-z])obs|gauge", title):
        return _Signs.AGAINST
    if has_forecasts(table):
        return _Signs.CLEAR
    issued = _is_sure(table, table.having("issue"))
    titled = re.search("(?<![a-z])fc|forecast", title)
    ensemble = any(map(_ENSEMBLE.search, table.roles.values()))
    return _Signs.SOME if issued or titled or ensemble else _Signs.NONE


def which_files(tables: Tables) -> Proposals:
    """The files that hold no forecasts, where others do."""
    signs = {table: _signs(table) for table in tables}
    others, clearest = [table for table in tables if not table.having("obs")], max(signs.values())
    if len(others) == len(tables):
        lowest = min(*signs.values(), clearest - 1, _Signs.SOME)
        found = [table for table in tables if signs[table] == lowest]
    else:
        # More rows of the same table, with or without their outcome, are no file of observations.
        layouts = {frozenset(t.forecast_columns) for t in others if signs[t] < _Signs.SOME}
        rain_elsewhere = any(r.startswith(("_", "prcp")) for t in others for r in t.roles.values())
        found = [
            table
            for table in tables
            if (others or clearest == _Signs.CLEAR) and not has_forecasts(table)
            if (obs := table.having("obs")) or signs[table] == _Signs.AGAINST
            if not (obs and frozenset(table.forecast_columns) in layouts)
            # As in `obs,tp`, beside a file of other variables.
            if rain_elsewhere
            or not (obs and names.observation_of(obs) is not None and table.having("prcp_h"))
        ]
    for table in found if len(found) < len(tables) else ():
        yield table.propose("is_gauge", True, Strength.FILES)


def all_files(tables: Tables) -> Proposals:
    """Where a gauge is asked for, every file is one, and they are of one place."""
    for table in tables:
        yield table.propose("is_gauge", True, Strength.USER)
        yield table.propose("station", "gauge", Strength.USER)


def _wanted(tables: Tables) -> str | None:
    """Rain, unless the user or the values of unnamed forecasts say otherwise."""
    if said := tables.mapping.observed:
        return names.variable_of(said) or said
    for table in (table for table in tables if not table.is_gauge):
        name = next((name for name, role in table.roles.items() if role.startswith("_")), None)
        if not name or not len(found := table.cells[name].known):
            continue
        if (found < -1).mean() > thresholds.FROSTY or np.median(found) > thresholds.KELVINS:
            return None
    return "prcp"


def measurements(tables: Tables) -> Proposals:
    """From each gauge, the observations of the variable that is forecast, and nothing else."""
    wanted = _wanted(tables)
    for table in (table for table in tables if table.is_gauge):
        yield from _one_date(table)
        free = set(table.open_to(Strength.FILES))
        values = [name for name in table.forecast_columns if name in free]
        if table.having("variable"):
            yield from _rows_of(table, wanted)
        elif not table.having("obs"):
            yield _column_of(table, values, wanted)
        # Among proposals of one strength the first stands, so the chosen column keeps its role.
        yield from (table.role(name, "ignore", Strength.FILES, MEASURED) for name in values)


def _one_date(table: Table) -> Proposals:
    """A measurement has no issue. Of a period's start and end, the start names its day."""
    issue, date = table.having("issue"), table.having("date")
    if issue and not table.having("lead") and not (date and _is_sure(table, issue)):
        yield table.role(issue, "date", Strength.FILES, "the date of a measurement", sure=not date)
        if date:
            yield table.guess(date, "ignore", Strength.FILES, "the end of the period")


def _rows_of(table: Table, wanted: str | None) -> Proposals:
    """A row for each element that was measured: keep those of one."""
    column, order = table.having("variable") or "", list(table.roles)
    elements = map(str, table.sheet.columns[column].dropna().unique())
    found = [e for e in elements if wanted in (names.variable_of(e), names.quantity_in(e))]
    after = [name for name in table.forecast_columns if order.index(name) > order.index(column)]
    if len(found) != 1 or not wanted:
        yield table.propose("candidates", table.forecast_columns, Strength.FILES)
        return
    yield table.propose("only_rows", found[0], Strength.FILES, column=column)
    yield table.role(column, "ignore", Strength.FILES, f"only the rows of {found[0]} are kept")
    yield Proposal("observed", wanted, Strength.FILES, f"the rows of {found[0]} are kept")
    if after and not table.having("obs"):
        yield table.guess(after[0], "obs", Strength.FILES, f"the first numbers after {column!r}")


def _column_of(table: Table, values: list[str], wanted: str | None) -> Proposal:
    """Narrow the columns down by each sign in turn, until one is left."""
    if table.mapping.observed:
        values = [name for name in values if names.variable_of(name) in (None, wanted)]
    left = [name for name in values if names.plain(name) in names.OUTCOMES][:1] or values
    why, sure = "the only measurement in its file", len(values) == 1
    quantities = {name: (names.variable_of(name), table.legend.quantity(name)) for name in left}
    said = [name for name in left if wanted and wanted in quantities[name]]
    if len(left) > 1 and said:
        left, why, sure = said, f"its name or description says {wanted}", True
    wet = [name for name in left if wanted == "prcp" and table.cells[name].look_like_rain]
    if len(left) > 1 and wet:
        left, why, sure = wet, "its values look like rain", False
    if len(left) > 1 and said:
        total = [name for name in left if "precip" in name.lower()]  # It includes snow.
        usual = [name for name in left if names.variable_of(name)]
        left = next((found for found in (total, usual) if len(found) == 1), left)
    if len(left) == 1:
        return table.role(left[0], "obs", Strength.FILES, why, sure=sure)
    return table.propose("candidates", left, Strength.FILES)


def lone_gauge(tables: Tables) -> Proposals:
    """A gauge's file that is given alone would forecast the rain from the same day's weather."""
    if tables.mapping.expected is not None or any(table.is_gauge for table in tables):
        return
    for table, obs in tables.outcomes:
        inputs, has_lead = table.forecast_columns, table.value("lead") is not None
        if not (inputs and table.is_dated) or table.sheet.own or has_lead:
            continue
        # Beside a column that calls itself observed, the others are forecasts.
        marked = names.observation_of(obs) is not None or names.is_measured(obs)
        cells, named = table.cells[obs], marked or names.plain(obs) in names.OUTCOMES
        called = any(map(_CALLED_FORECAST.search, inputs))
        if named or called or cells.are_yes_or_no or _signs(table) > _Signs.NONE:
            continue
        if table.legend.quantity(obs) or cells.look_like_rain:
            finding = (
                f"Nothing in {table.sheet.name} marks {listed(inputs, 4)} as forecasts. "
                f"If measured on the same day as {obs!r}, their skill is no forecast's."
            )
            ahead = Remedy("lead", 24, "They are forecasts, 24 h ahead")
            keep = Remedy("lead", 0, "Keep them all the same")
            way_out = "Add a file of forecasts, if you have one."
            yield remark(Doubt(finding, way_out, remedies=(ahead, keep)))
