"""Ensembles under any name: numbered columns that move together, or a mean and a spread."""

import re
from collections import defaultdict

import numpy as np
import pandas as pd

from logitcore.archives.files import names
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.mapping import Mapping
from logitcore.archives.files.meaning import cells
from logitcore.archives.files.meaning.keys import is_dated

_FORECAST = (
    r"ensembles?|ens|eps|members?|mem|mbr|forecasts?|fcst|forc|fc|pred(?:iction)?|"
    r"perturbed|pert|reali[sz]ation|run"
)
_IN_A_SEQUENCE = re.compile(r"lag|prev|day|hour|week|month|year|lead|step|level|layer|depth|^pc$")
_SUMMARIES = {
    "mean": "mean|avg|average",
    "spread": "spread|sprd|stddev|stdev|std|sdev|sd|sigma",
    "var": "variance|var",
}
_FEWEST_ROWS = 12
_MOST_COMPARED = 60


def find_families(sheet: Sheet, free: list[str], mapping: Mapping) -> None:
    """Their variable is their stem for now. `claim_observed` may find that it is the observed."""
    families: dict[str, dict[str, int]] = defaultdict(dict)
    for name in free:
        role = sheet.roles[name]
        if (role == "input" or role.startswith("_e")) and (found := names.numbered(name)):
            families[found[0]][name] = found[1]
    for stem, members in families.items():
        columns = sorted(members, key=members.__getitem__)
        if sheet.roles[columns[-1]] != "input":
            if len(stem) == 1 and not is_dated(sheet):
                _doubt_letters(sheet, columns)
            continue
        numbers = sorted(set(members.values()))
        counted = len(numbers) == len(members) > 1 and numbers[0] <= 1
        if (
            not counted
            or numbers[-1] > 1.2 * len(numbers)
            or (stem == "" and "headerless" in sheet.facts)
        ):
            continue
        if why := _evidence(sheet, stem, columns, mapping):
            variable = _variable(sheet, stem, "e1")
            for name, number in members.items():
                sheet.decide(name, "role", f"{variable}_{names.member_of(str(number))}", why, False)


def _doubt_letters(sheet: Sheet, columns: list[str]) -> None:
    """In a plain table, p1, p2… need not be members."""
    ranks = _sampled(sheet, columns).rank()
    if len(ranks) >= 30 and len(columns) > 1 and _typical(ranks.corr().to_numpy()) < 0.15:
        for name in columns:
            sheet.decide(name, "role", "input", "numbered, but unrelated to its fellows", True)


def _sampled(sheet: Sheet, columns: list[str]) -> pd.DataFrame:
    compared = columns[:_MOST_COMPARED]
    return pd.DataFrame({n: cells.numbers(cells.sample(sheet.columns[n])) for n in compared})


def _typical(pairs: np.ndarray) -> float:
    return float(np.median(np.nan_to_num(pairs[np.triu_indices(len(pairs), 1)])))


def _evidence(sheet: Sheet, stem: str, columns: list[str], mapping: Mapping) -> str:
    """Members are interchangeable: alike in size, and no closer to a neighbour than to the rest."""
    words = names.words(stem)
    said = any(re.fullmatch(rf"\w*?({_FORECAST})", word) for word in words)
    if any(map(_IN_A_SEQUENCE.search, words)) and not re.search("mem|mbr|ens", stem.lower()):
        return ""
    if any(re.search(r"_e\d+$", name) for name in mapping.expected or ()):
        return "the model was fitted on members"
    table = _sampled(sheet, columns).dropna(axis=1, how="all").dropna()
    if len(table) < _FEWEST_ROWS or table.shape[1] < (2 if said else 3):
        return "numbered forecasts" if said and is_dated(sheet) else ""
    if not said and len(np.unique(table)) <= 3:
        return ""  # Flags.
    obs = sheet.having("obs")
    measured = obs and len(cells.kinds(sheet.columns[obs])) > 10
    if not (said or is_dated(sheet) or measured):
        return ""  # The items of a questionnaire move together too.
    pairs = table.rank().corr().to_numpy()
    if _typical(pairs) < (0.1 if said else 0.3 if is_dated(sheet) else 0.6):
        return ""
    values = table.to_numpy()
    spreads = values.std(axis=0)
    alike = np.ptp(values.mean(axis=0)) < spreads.mean() and spreads.max() < 4 * spreads.min()
    near, far = (np.diagonal(1 - pairs, k).mean() for k in (1, max(len(pairs) * 2 // 3, 1)))
    lagged = any(
        np.array_equal(first[1:], second[:-1]) or np.array_equal(first[:-1], second[1:])
        for first, second in [[sheet.columns[n].iloc[5:200].to_numpy() for n in columns[:2]]]
    )
    ordered = lagged or (far > 1.5 * near and not said)
    return "numbered columns that move together" if alike and not ordered else ""


def _variable(sheet: Sheet, stem: str, run: str) -> str:
    """One of ours, "" for the observed variable, or else the stem itself."""
    own = "_".join(names.words(stem))
    words = [re.sub(rf"^({_FORECAST})$|(fcst|fc|ens)$", "", word) for word in names.words(stem)]
    rest = "_".join(filter(None, words))
    known = names.variable_of(rest) or (rest and names.quantity_in(rest) == "prcp" and "prcp")
    variable = known or rest
    return own if f"{variable}_{run}" in sheet.roles.values() else variable


def find_summaries(sheet: Sheet, free: list[str]) -> None:
    """A mean is an ensemble's if its name says so, or a spread stands beside it."""
    if not is_dated(sheet) or "logitcore" in sheet.facts:
        return
    stems: dict[str, dict[str, str]] = defaultdict(dict)
    for name in free:
        text = "_".join(names.words(name)) if sheet.roles[name] == "input" else ""
        for product, spellings in _SUMMARIES.items():
            before = rf"(.*_|.*ens|.*ensemble|.*fc|)(?:{spellings})"
            if match := re.fullmatch(rf"{before}|(?:{spellings})_(.+)", text):
                stems[(match[1] or match[2] or "").strip("_")].setdefault(product, name)
    for stem, products in stems.items():
        said = re.search(r"ens(emble)?(_|$)", stem)
        if not (said or ("mean" in products and len(products) > 1)):
            continue
        variable = _variable(sheet, stem, "mean")
        roles = sheet.roles.values()
        if f"{variable}_e2" in roles or (not variable and any(r.endswith("_e2") for r in roles)):
            continue  # The members themselves give these products.
        why = "its name" if said else "a mean and a spread of one name"
        for product, name in products.items():
            sheet.decide(name, "role", f"{variable}_{product}", why, bool(said))


def claim_observed(sheets: list[Sheet], mapping: Mapping) -> None:
    """The one ensemble of an unknown name whose values are like the observations forecasts them."""
    outcomes = [sheet.columns[name] for sheet in sheets if (name := sheet.having("obs"))]
    expected = {name.rpartition("_")[0] for name in mapping.expected or ()}
    for sheet in sheets:
        firsts = {
            role.rpartition("_")[0]: name
            for name, role in sheet.roles.items()
            if role.endswith(("_e1", "_mean"))
        }
        unknown = [
            variable
            for variable, name in firsts.items()
            if variable and not names.variable_of(variable) and variable not in expected
            if not sheet.guesses[name, "role"].sure
            if expected or (outcomes and _alike(sheet.columns[firsts[variable]], outcomes[0]))
        ]
        if len(unknown) != 1 or "" in firsts or (not expected and _rival(firsts, sheet, outcomes)):
            continue
        for name, role in sheet.roles.items():
            variable, _, run = role.rpartition("_")
            if variable == unknown[0] and f"_{run}" not in sheet.roles.values():
                why = f"{sheet.guesses[name, 'role'].evidence}, like the observations in size"
                sheet.decide(name, "role", f"_{run}", why, False)


def _rival(firsts: dict[str, str], sheet: Sheet, outcomes: list[pd.Series]) -> bool:
    """Whether an ensemble of one of our variables could be the observations' own."""
    known = [name for variable, name in firsts.items() if names.variable_of(variable)]
    rain = "prcp" in firsts and cells.look_like_rain(outcomes[0])
    return rain or any(_alike(sheet.columns[name], outcomes[0]) for name in known)


def _alike(forecast: pd.Series, observed: pd.Series) -> bool:
    ours, theirs = cells.sampled_numbers(forecast), cells.sampled_numbers(observed)
    if min(len(ours), len(theirs)) < _FEWEST_ROWS or not theirs.std():
        return False
    if cells.look_like_rain(observed) and not (
        ours.min() > -0.1 and ours.std() > 0.8 * ours.mean()
    ):
        return False
    near = abs(ours.mean() - theirs.mean()) < theirs.std()
    return bool(near and 1 / 3 < ours.std() / theirs.std() < 3)
