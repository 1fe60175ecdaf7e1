"""The observations: which variable they measure."""

import pandas as pd

from logitcore.archives.files import names
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.mapping import RUN, UNITS, Mapping
from logitcore.archives.files.meaning.cells import are_yes_or_no
from logitcore.archives.files.meaning.legends import Legend
from logitcore.archives.files.measures import spelled
from logitcore.words import listed

UNNAMED = "value"
"""The variable of forecasts that do not say what they forecast."""


def described(sheet: Sheet, name: str) -> str | None:
    """The variable that a column's name, attributes or line above the header speak of."""
    stated = sheet.attributes.get(name, {})
    texts = [name, stated.get("standard_name", ""), stated.get("long_name", "")]
    texts.append(Legend(sheet).about.get(name.casefold(), ""))
    return next(filter(None, map(names.quantity_in, texts)), None)


def observed_variable(sheets: list[Sheet], mapping: Mapping) -> str:
    if mapping.observed:
        return names.variable_of(mapping.observed) or mapping.observed
    outcomes = [(sheet, name) for sheet in sheets if (name := sheet.having("obs"))]
    for sheet in sheets:
        if stated := sheet.facts.get("observed"):
            return names.variable_of(stated) or stated
        if stated := sheet.facts.get("variable"):
            return "t2m" if stated == "T" else names.variable_of(stated) or stated
    roles = [role for sheet in sheets for role in sheet.roles.values()]
    nameless = any(role.startswith("_") or role == "value" for role in roles)
    for sheet, name in outcomes:
        if variable := names.observation_of(name) or names.variable_of(name):
            return variable
        if name in sheet.coded and not nameless:
            return f"{name} (1 = {sheet.facts['event']})"
        dated = sheet.having("date") or sheet.having("issue") or sheet.having("year")
        if dated and not are_yes_or_no(sheet.columns[name]) and (said := described(sheet, name)):
            return said
    for sheet, name in outcomes:
        unit = mapping.units.get("obs") or sheet.units.get(name) or names.split_unit(name)[1]
        for variable, offered in UNITS.items():
            if spelled(unit or sheet.facts.get("units", "")) in offered:
                return variable
    runs = [match["variable"] for role in roles if (match := RUN.fullmatch(role))]
    fitted = {match["variable"] for n in mapping.expected or () if (match := RUN.fullmatch(n))}
    unseen = fitted - set(runs) - {n.rpartition("_")[0] for sheet in sheets for n in sheet.columns}
    if nameless and len(unseen) == 1:
        return unseen.pop()
    forecast = [variable for variable in UNITS if variable in runs or variable in roles]
    if any(sheet.having("variable") for sheet in sheets):
        forecast, nameless = list(UNITS), False
    if not (nameless or forecast):
        return outcomes[0][1] if outcomes else UNNAMED
    if len(forecast) == 1 and not nameless and not outcomes:
        return forecast[0]
    samples = outcomes or [(s, n) for s in sheets for n, r in s.roles.items() if r.startswith("_")]
    looks = _looks_like([sheet.columns[name] for sheet, name in samples])
    # A column called "sales" is not temperature just because temperature is forecast beside it.
    generic = not outcomes or names.observation_of(outcomes[0][1]) is not None
    if nameless:
        guess = "prcp" if looks == "prcp" else UNNAMED
    elif looks and looks in forecast and (generic or looks == "prcp"):
        guess = looks
    elif not outcomes or (generic and (looks is None or forecast == ["prcp"]) and looks != "other"):
        guess = forecast[0]
    else:
        guess = outcomes[0][1]
    if guess in UNITS:
        sheets[0].note(
            f"The observed variable is taken to be {guess}, from the columns and values. If it is "
            f'another ({listed(v for v in UNITS if v != guess)}), set "observed" in the mapping.'
        )
    return guess


def _looks_like(columns: list[pd.Series]) -> str | None:
    """Rain is never negative and often nothing; pressure and frost show by their size."""
    if not columns:
        return None
    cells = pd.concat([column.iloc[:: len(column) // 2000 + 1].astype("str") for column in columns])
    numbers = pd.to_numeric(cells.str.replace(",", ".").replace("T", "0"), errors="coerce")
    numbers = numbers[numbers.between(-90, 1e6)]
    if numbers.empty:
        return None
    if (numbers < -0.05).mean() < 0.01 and (numbers == 0).mean() > 0.03:
        return "prcp"
    middle = numbers.median()
    if 900 < middle < 1100 or 90_000 < middle < 110_000:
        return "mslp"
    if not (middle < 100 or 220 < middle < 320):
        return "other"
    return "t2m" if len(numbers) >= 30 or middle > 220 or numbers.min() < -0.05 else None
