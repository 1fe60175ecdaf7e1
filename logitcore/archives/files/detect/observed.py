"""The observations: which variable they measure."""

import numpy as np

from logitcore.archives.files import names, thresholds
from logitcore.archives.files.detect.cells import Cells
from logitcore.archives.files.detect.table import Proposals, Tables
from logitcore.archives.files.measures import spelled
from logitcore.archives.files.plan.plan import RUN, UNITS, full_roles
from logitcore.archives.files.plan.proposals import Proposal, Strength
from logitcore.archives.findings import Note, Remedy

_UNNAMED = "value"  # The variable of forecasts that do not say what they forecast.


def variable(tables: Tables) -> Proposals:
    """What the outcome's name, description or unit says; failing that, what the values suggest."""
    outcomes, event = tables.outcomes, tables.shared("event")
    roles = {role for table in tables for role in full_roles(table.roles, None).values()}
    nameless = any(map(_is_nameless, roles))
    for table, name in outcomes:
        found = names.observation_of(name) or names.variable_of(name)
        if not found and event is not None and not nameless:
            found = f"{name} (1 = {event})"
        if not found and table.is_dated and not table.cells[name].are_yes_or_no:
            found = table.legend.quantity(name)
        if found:
            yield Proposal("observed", found, Strength.NAME, "the outcome's name")
    for table, name in outcomes:
        sheet, given = table.sheet, table.mapping.units.get("obs") or table.cells[name].suffix
        stated = sheet.units.get(name) or names.split_unit(name)[1] or sheet.facts.get("units", "")
        for found, offered in UNITS.items():
            if spelled(given or stated) in offered:
                yield Proposal("observed", found, Strength.NAME, "the outcome's unit")
    runs = {match["variable"] for role in roles if (match := RUN.fullmatch(role))}
    if nameless and (expected := tables.mapping.expected):
        fitted = {match["variable"] for name in expected if (match := RUN.fullmatch(name))}
        unseen = fitted - runs - {name.rpartition("_")[0] for t in tables for name in t.roles}
        if len(unseen) == 1:
            yield Proposal("observed", unseen.pop(), Strength.NAME, "the model was fitted on it")
    forecast = [name for name in UNITS if name in runs | roles or "variable" in roles]
    guess = _by_values(tables, forecast, nameless and "variable" not in roles)
    finding = f"The observed variable is taken to be {guess}, from the columns and values."
    note = Note(finding, Remedy("observed")) if guess in UNITS and (outcomes or nameless) else None
    yield Proposal("observed", guess, Strength.DEFAULT, sure=False, says=note)


def _is_nameless(role: str) -> bool:
    return role.startswith("_") or role == "value"


def _by_values(tables: Tables, forecast: list[str], nameless: bool) -> str:
    """`forecast` has those of our variables that are forecast."""
    own = outcomes[0][1] if (outcomes := tables.outcomes) else _UNNAMED
    runs = [(t, name) for t in tables for name, role in t.roles.items() if _is_nameless(role)]
    looks = _looks_like([table.cells[name] for table, name in outcomes or runs * nameless])
    if nameless:
        return "prcp" if looks == "prcp" else _UNNAMED
    if not forecast or not outcomes:
        return forecast[0] if forecast else own
    # A column called "sales" is not temperature just because temperature is forecast beside it.
    generic = names.observation_of(own) is not None
    if looks and looks in forecast and (generic or looks == "prcp"):
        return looks
    could_be = not looks or (forecast == ["prcp"] and looks != "other")
    return forecast[0] if generic and could_be else own


def _looks_like(columns: list[Cells]) -> str | None:
    """Rain is never negative and often nothing; pressure and frost show by their size."""
    traces = sum((cells.sample == "T").sum() for cells in columns if cells.plain is None)
    numbers = np.concatenate([np.zeros(traces), *(cells.known for cells in columns)])
    celsius, kelvin = thresholds.TEMPERATURES
    numbers = numbers[(numbers >= celsius[0]) & (numbers <= 1e6)]  # Beyond them lie codes.
    if not len(numbers):
        return None
    negative, middle = numbers < thresholds.LEAST_OBSERVED_RAIN, np.median(numbers)
    if negative.mean() < thresholds.FROSTY and (numbers == 0).mean() > thresholds.RAIN_DRY:
        return "prcp"
    low, high = thresholds.SEA_LEVEL
    if low < middle < high or low < middle / 100 < high:
        return "mslp"
    if kelvin[0] < middle < kelvin[1]:
        return "t2m"
    if middle >= celsius[1]:
        return "other"
    return "t2m" if len(numbers) >= thresholds.FEWEST_CASES or negative.any() else None
