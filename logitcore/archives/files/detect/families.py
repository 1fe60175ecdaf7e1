"""Ensembles under any name: numbered columns that move together, or a mean and a spread."""

import re
from collections import defaultdict

import numpy as np
import pandas as pd

from logitcore.archives.files import names, thresholds
from logitcore.archives.files.detect.cells import Cells
from logitcore.archives.files.detect.table import Proposals, Table, Tables
from logitcore.archives.files.plan.proposals import Strength

_FORECAST = (
    r"ensembles?|ens|eps|members?|mem|mbr|forecasts?|fcst|forc|fc|pred(?:iction)?|"
    r"perturbed|pert|reali[sz]ation|run"
)
_IN_A_SEQUENCE = re.compile(r"lag|prev|day|hour|week|month|year|lead|step|level|layer|depth|^pc$")
_LAGGED = slice(5, thresholds.FIRST_CELLS)  # The first rows of a lag are empty.
_SUMMARIES = {
    product: re.compile(rf"(.*_|.*ens|.*ensemble|.*fc|)(?:{spellings})|(?:{spellings})_(.+)")
    for product, spellings in [
        ("mean", "mean|avg|average"),
        ("spread", "spread|sprd|stddev|stdev|std|sdev|sd|sigma"),
        ("var", "variance|var"),
    ]
}


def members(table: Table) -> Proposals:
    """Their variable is their stem. `of_the_observed` may find that it is the observed one."""
    families: dict[str, dict[str, int]] = defaultdict(dict)
    roles, dated = table.roles, table.is_dated
    for name in table.open_to():
        if roles[name].startswith(("input", "_e")) and (found := names.numbered(name)):
            families[found[0]][name] = found[1]
    for stem, family in families.items():
        columns, numbers = sorted(family, key=family.__getitem__), sorted(set(family.values()))
        if roles[columns[-1]] != "input":
            if len(stem) == 1 and not dated and _are_unrelated(table, columns):  # p1, p2…
                why = "numbered, but unrelated to its fellows"
                yield from (table.role(name, "input", Strength.VALUES, why) for name in columns)
            continue
        counted = len(numbers) == len(family) > 1 and numbers[0] <= 1
        counted &= numbers[-1] <= thresholds.MEMBER_GAPS * len(numbers)
        named = stem or not table.sheet.headerless
        if counted and named and (why := _evidence(table, stem, columns)):
            variable = _variable(table, stem, "e1", columns[0])
            for name, number in family.items():
                role = f"{variable}_{names.member_of(str(number))}"
                yield table.guess(name, role, Strength.VALUES, why)


def _sampled(table: Table, columns: list[str]) -> pd.DataFrame:
    return pd.DataFrame({n: table.cells[n].numbers for n in columns[: thresholds.MOST_COMPARED]})


def _typical(pairs: np.ndarray) -> float:
    return float(np.median(np.nan_to_num(pairs[np.triu_indices(len(pairs), 1)])))


def _are_unrelated(table: Table, columns: list[str]) -> bool:
    ranks = _sampled(table, columns).rank()
    enough = len(ranks) >= thresholds.FEWEST_CASES and len(columns) > 1
    return enough and _typical(ranks.corr().to_numpy()) < thresholds.UNRELATED


def _evidence(table: Table, stem: str, columns: list[str]) -> str:
    """Members are interchangeable: alike in size, and no closer to a neighbour than to the rest."""
    words, dated = names.words(stem), table.is_dated
    said = any(re.fullmatch(rf"\w*?({_FORECAST})", word) for word in words)
    if any(map(_IN_A_SEQUENCE.search, words)) and not re.search("mem|mbr|ens", stem.lower()):
        return ""
    if any(re.search(r"_e\d+$", name) for name in table.mapping.expected or ()):
        return "the model was fitted on members"
    sample = _sampled(table, columns).dropna(axis=1, how="all").dropna()
    if len(sample) < thresholds.FEWEST_TO_COMPARE or sample.shape[1] < (2 if said else 3):
        return "numbered forecasts" if said and dated else ""
    if not said and len(np.unique(sample)) <= thresholds.FLAG_VALUES:
        return ""  # Flags.
    obs = table.having("obs")
    if not (said or dated or (obs and len(table.cells[obs].kinds) > thresholds.RAIN_AMOUNTS)):
        return ""  # The items of a questionnaire move together too.
    pairs = sample.rank().corr().to_numpy()
    least = thresholds.RELATED_IF_DATED if dated else thresholds.RELATED_IF_PLAIN
    if _typical(pairs) < (thresholds.RELATED_IF_NAMED if said else least):
        return ""
    means, spreads = sample.to_numpy().mean(axis=0), sample.to_numpy().std(axis=0)
    alike = np.ptp(means) < spreads.mean()
    alike &= spreads.max() < thresholds.MEMBER_SPREADS * spreads.min()
    near, far = (np.diagonal(1 - pairs, k).mean() for k in (1, max(len(pairs) * 2 // 3, 1)))
    first, second = (table.cells[name].values.iloc[_LAGGED].to_numpy() for name in columns[:2])
    lagged = np.array_equal(first[1:], second[:-1]) or np.array_equal(first[:-1], second[1:])
    ordered = lagged or (far > thresholds.ORDERED * near and not said)
    return "numbered columns that move together" if alike and not ordered else ""


def _variable(table: Table, stem: str, run: str, column: str) -> str:
    """One of ours, "" for the observed variable, or else the stem itself."""
    words = [re.sub(rf"^({_FORECAST})$|(fcst|fc|ens)$", "", word) for word in names.words(stem)]
    rest = "_".join(filter(None, words))
    said = names.quantity_in(rest) or (table.legend.quantity(column) if rest else None)
    variable = names.variable_of(rest) or ("prcp" if said == "prcp" else rest)
    return "_".join(names.words(stem)) if table.having(f"{variable}_{run}") else variable


def summaries(table: Table) -> Proposals:
    """A mean is an ensemble's if its name says so, or a spread stands beside it."""
    if not table.is_dated or table.sheet.own:
        return
    stems: dict[str, dict[str, str]] = defaultdict(dict)
    for name in table.inputs:
        for product, spellings in _SUMMARIES.items():
            if match := spellings.fullmatch("_".join(names.words(name))):
                stems[(match[1] or match[2] or "").strip("_")].setdefault(product, name)
    with_members = {r.removesuffix("_e2") for r in table.roles.values() if r.endswith("_e2")}
    for stem, products in stems.items():
        said = bool(re.search(r"ens(emble)?(_|$)", stem))
        if not (said or ("mean" in products and len(products) > 1)):
            continue
        variable = _variable(table, stem, "mean", min(products.values()))
        if variable in with_members or (with_members and not variable):
            continue  # The members themselves give these products.
        why = "its name" if said else "a mean and a spread of one name"
        for product, name in products.items():
            yield table.role(name, f"{variable}_{product}", Strength.VALUES, why, sure=said)


def of_the_observed(tables: Tables) -> Proposals:
    """The one ensemble of an unknown name whose values are like the observations forecasts them."""
    obs = next((table.cells[name] for table, name in tables.outcomes), None)
    expected = {name.rpartition("_")[0] for name in tables.mapping.expected or ()}
    for table in tables:
        roles = table.roles.items()
        firsts = {r.rpartition("_")[0]: name for name, r in roles if r.endswith(("_e1", "_mean"))}
        known = [name for variable, name in firsts.items() if names.variable_of(variable)]
        unknown = [
            (variable, winner.evidence)
            for variable, name in firsts.items()
            if name not in known and variable not in expected
            if (winner := table.winner(name)) and not winner.sure
            if expected or (obs and _alike(table.cells[name], obs))
        ]
        if len(unknown) != 1 or "" in firsts:
            continue
        if obs and not expected:  # An ensemble of one of our variables may be the outcome's own.
            of_rain = "prcp" in firsts and obs.look_like_rain
            if of_rain or any(_alike(table.cells[name], obs) for name in known):
                continue
        (stem, evidence), taken = unknown[0], set(table.roles.values())
        for name, role in roles:
            variable, _, run = role.rpartition("_")
            if variable == stem and f"_{run}" not in taken:
                why = f"{evidence}, like the observations in size"
                yield table.guess(name, f"_{run}", Strength.NEIGHBOURS, why)


def _alike(forecast: Cells, observed: Cells) -> bool:
    ours, theirs = forecast.known, observed.known
    if min(len(ours), len(theirs)) < thresholds.FEWEST_TO_COMPARE or not theirs.std():
        return False
    scattered = ours.std() > thresholds.RAIN_SCATTER * ours.mean()
    if observed.look_like_rain and not (scattered and ours.min() > thresholds.LEAST_MODEL_RAIN):
        return False
    near, most = abs(ours.mean() - theirs.mean()) < theirs.std(), thresholds.ALIKE_SPREADS
    return bool(near and 1 / most < ours.std() / theirs.std() < most)
