"""Which inputs matter: their order of dropping out, how sure it is, and what is lost without."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.sparse.csgraph import connected_components

from logitcore.archives.archive import Archive
from logitcore.fitting import SCORES, Path, lasso_path
from logitcore.models.held_out import (
    held_out_log_odds,
    require_enough,
    splits,
)
from logitcore.models.inputs import Array, Input
from logitcore.models.intervals import mean_interval
from logitcore.models.recipe import Recipe
from logitcore.models.setup import Setup, gather
from logitcore.models.sweep import MANY_INPUTS, sweep

COLUMNS = [
    *("station", "lead_h", "rank", "inputs"),
    *("loss", "loss_low", "loss_high", "selected", "drop_out_mu"),
]
RESAMPLES, BLOCK_DAYS = 60, 14
NEAR_DUPLICATE = 0.95


def ranking(archive: Archive, setup: Setup) -> pd.DataFrame:
    """The paper's ranking: the tighter the bound that a group survives, the more it matters."""
    cases = gather(archive, setup)
    require_enough(cases.y, "A ranking")
    table = _ranks(cases.inputs, lasso_path(cases.X, cases.y))
    return table.assign(station=setup.station, lead_h=setup.lead)


def resampled_rankings(
    archive: Archive, seeds: Iterable[int], setup: Setup, mu: float
) -> pd.DataFrame:
    """A ranking for each seed's resample of blocks of days, and who is selected at `mu`."""
    cases, tables = gather(archive, setup), []
    for seed in seeds:
        drawn = cases.take(block_resample(len(cases.y), seed))
        if np.ptp(drawn.y) == 0:
            continue  # it ranks nothing; `stability` counts the resamples that are left
        path = lasso_path(drawn.X, drawn.y, points=48 if len(cases.inputs) > MANY_INPUTS else None)
        coef = path.at(min(mu, path.mu[-1])).coef
        selected = {cases.inputs[j].group for j in np.flatnonzero(coef)}
        table = _ranks(cases.inputs, path)
        tables.append(table.assign(seed=seed, selected=table["input"].isin(selected)))
    return pd.concat(tables) if tables else pd.DataFrame()


def block_resample(days: int, seed: int) -> NDArray[np.intp]:
    """Runs of two weeks drawn with replacement, wrapping round the end."""
    starts = np.random.default_rng(seed).integers(days, size=days // BLOCK_DAYS + 1)
    return ((starts[:, None] + np.arange(BLOCK_DAYS)) % days).ravel()[:days]


def stability(ranked: pd.DataFrame, resampled: pd.DataFrame) -> pd.DataFrame:
    """Add the selection frequency, and the range that holds 95 % of each group's ranks."""
    groups = resampled.groupby("input")
    spread = {
        "rank_low": groups["rank"].quantile(0.025, interpolation="lower"),
        "rank_high": groups["rank"].quantile(0.975, interpolation="higher"),
        "selected": groups["selected"].mean(),
        "first": groups["rank"].agg(lambda ranks: (ranks == 1).sum()),
        "resamples": groups.size(),
    }
    return ranked.join(pd.DataFrame(spread), on="input")


def near_duplicates(archive: Archive, setup: Setup) -> list[list[str]]:
    """Clusters of groups that correlate so closely that they share the credit."""
    cases = gather(archive, setup)
    series = pd.DataFrame(cases.X).T.groupby([item.group for item in cases.inputs], sort=False)
    means = series.mean().T
    _, cluster = connected_components(means.corr().abs().to_numpy() > NEAR_DUPLICATE)
    clusters = (list(means.columns[cluster == number]) for number in np.unique(cluster))
    return [names for names in clusters if len(names) > 1]


def removable(inputs: Sequence[Input]) -> dict[str, tuple[int, ...]]:
    """The groups that can be left out whole, each with the columns that remain without it."""
    tests = {i.about.label: [j.variable == i.variable for j in inputs] for i in inputs}
    tests["The high-resolution run"] = [i.product == "h" and not i.model for i in inputs]
    for model in filter(None, dict.fromkeys(item.model for item in inputs)):
        tests[f"The {model} model"] = [item.model == model for item in inputs]
    tests["The ensemble"] = [item.product in ("c", "e", "mean", "var") for item in inputs]
    remaining = {name: np.flatnonzero(~np.array(inside)) for name, inside in tests.items()}
    return {n: tuple(kept.tolist()) for n, kept in remaining.items() if 0 < len(kept) < len(inputs)}


def daily_scores(
    archive: Archive, columns: tuple[int, ...] | None, setup: Setup, recipe: Recipe
) -> Array:
    """Each day's Ignorance in ten folds, with only these columns, or with all."""
    cases = gather(archive, setup)
    require_enough(cases.y, "Leaving inputs out")
    cases = cases if columns is None else cases.using(columns)
    return SCORES["ignorance"].of_log_odds(
        held_out_log_odds(cases, recipe.fit, splits(cases)), cases.y
    )


def loss_table(y: Array, with_all: Array, without: dict[str, Array]) -> pd.DataFrame:
    """How much the held-out score rises without each group, greatest first."""
    rows = [(name, *mean_interval(scores - with_all, y)) for name, scores in without.items()]
    table = pd.DataFrame(rows, columns=["left_out", "loss", "loss_low", "loss_high"])
    table["needed"] = table["loss_low"] > 0
    return table.assign(score_with_all=with_all.mean()).sort_values("loss", ascending=False)


def importance_at(archive: Archive, setup: Setup) -> tuple[pd.DataFrame, list[str]]:
    """A row for each group of inputs, and notes."""
    cases, mu = gather(archive, setup), sweep(archive, setup).bound("loo")
    resampled = resampled_rankings(archive, range(RESAMPLES), setup, mu)
    table = stability(ranking(archive, setup), resampled)
    with_all, rows = daily_scores(archive, None, setup, Recipe()), []
    for group in table["input"]:
        kept = tuple(j for j, item in enumerate(cases.inputs) if item.group != group)
        names = " ".join(item.name for item in cases.inputs if item.group == group)
        rows.append(
            (
                names,
                *mean_interval(daily_scores(archive, kept, setup, Recipe()) - with_all, cases.y),
            )
        )
    table[["inputs", "loss", "loss_low", "loss_high"]] = rows
    return table[COLUMNS], [f"{setup.place}: {note}" for note in cases.notes]


def _ranks(inputs: Sequence[Input], path: Path) -> pd.DataFrame:
    # On a coarse path several inputs appear in one step: the largest came first.
    on_entry = np.abs(path.coef[(path.coef != 0).argmax(axis=0), np.arange(len(inputs))])
    order = np.lexsort((-on_entry, path.drop_out_mu))
    names = {"input": [i.group for i in inputs], "variable": [i.variable for i in inputs]}
    table = pd.DataFrame(names | {"drop_out_mu": path.drop_out_mu}).iloc[order]
    table = table.drop_duplicates("input", ignore_index=True)
    used = np.isfinite(table["drop_out_mu"])
    return table.assign(rank=np.where(used, table.index + 1, len(table)))
