"""The model's held-out forecasts beside other forecasts of the same days."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.fitting import SCORES, Fit, climatology_log_odds
from logitcore.models.held_out import (
    climatology_in,
    held_out_log_odds,
    require_enough,
    splits,
)
from logitcore.models.inputs import Array
from logitcore.models.intervals import mean_interval, skill_interval
from logitcore.models.recipe import Recipe
from logitcore.models.setup import Cases, Event, Setup, gather

MODEL, CLIMATOLOGY = "Model", "Climatology"


@dataclass(frozen=True, eq=False)
class Forecasts:
    """Log-odds, a column a forecast. They keep near-certainty apart from certainty, ±inf."""

    log_odds: pd.DataFrame
    y: Array
    notes: tuple[str, ...] = ()
    columns: Mapping[str, str] = field(default_factory=dict)
    """The archive's column for each ready-made forecast."""

    @property
    def keys(self) -> dict[str, str]:
        """Each forecast's name in a command's table: for a ready-made one, that of its column."""
        return {
            str(n): self.columns.get(str(n), str(n).lower().replace(" ", "_"))
            for n in self.log_odds
        }

    def probability(self, name: str) -> Array:
        return expit(self.log_odds[name].to_numpy())

    def scores(self, name: str, score: str) -> Array:
        if score == "brier":
            return SCORES[score].of_probability(self.probability(name), self.y)
        eta = self.log_odds[name].to_numpy()
        return np.logaddexp(0, np.where(self.y == 1, -eta, eta))


def refitted(
    archive: Archive, setup: Setup, recipe: Recipe, test_from: date | None = None
) -> Forecasts:
    """From ten folds, or trained before `test_from` and tested from that day on."""
    cases = gather(archive, setup)
    require_enough(cases.y, "Verification")
    masks = splits(cases, test_from)
    model = held_out_log_odds(cases, recipe.fit, masks) if test_from else recipe.in_folds(cases)
    own = {MODEL: model, CLIMATOLOGY: climatology_in(cases.y, masks)}
    if season := _season(cases):
        own["Seasonal climatology"] = held_out_log_odds(season, Recipe("ridge").fit, masks)
    return _with_rivals(archive, setup, cases, own, np.any(masks, axis=0))


def left_one_out(archive: Archive, setup: Setup, fit: Fit) -> Forecasts:
    """From the paper's formula, for a fit on all of the set-up's days."""
    cases = gather(archive, setup)
    require_enough(cases.y, "Verification")
    own = {MODEL: fit.loo_log_odds, CLIMATOLOGY: climatology_log_odds(cases.y)}
    if season := _season(cases):
        own["Seasonal climatology"] = Recipe("ridge").fit(season).fit.loo_log_odds
    return _with_rivals(archive, setup, cases, own, np.ones(len(cases.y), dtype=bool))


def comparison(forecasts: Forecasts, score: str) -> pd.DataFrame:
    """Each forecast's mean score, and how much worse than the model's it is."""
    model, rows = forecasts.scores(MODEL, score), []
    for name in map(str, forecasts.log_odds):
        daily = forecasts.scores(name, score)
        certain_and_wrong = int(np.isinf(forecasts.scores(name, "ignorance")).sum())
        rows.append(
            (name, daily.mean(), *mean_interval(daily - model, forecasts.y), certain_and_wrong)
        )
    names = ["forecast", "score", "worse_by", "worse_by_low", "worse_by_high", "certain_and_wrong"]
    table = pd.DataFrame(rows, columns=names)
    worse = (table["worse_by_low"] > 0) | np.isposinf(table["worse_by"])
    return table.assign(
        verdict=np.select([worse, table["worse_by_high"] < 0], ["worse", "better"], "unclear")
    )


def unseen_scores(archive: Archive, setup: Setup, recipe: Recipe) -> pd.DataFrame:
    """The Ignorance and y on every day of the station, by date, never from a fit that saw the day.

    Days of the training period come from ten folds, and the others from the fit on all of it.
    """
    training = gather(archive, setup)
    require_enough(training.y, "A comparison")
    days = pd.DataFrame({"eta": recipe.in_folds(training), "y": training.y}, training.rows["date"])
    if setup.start or setup.end:
        rows = archive.rows(setup.station, setup.lead)
        rows = rows[rows["obs"].notna() & ~rows["date"].isin(days.index)]
        y = setup.event.happens(rows["obs"].to_numpy()).astype(float)
        others = pd.DataFrame({"eta": recipe.fit(training).log_odds_of(rows), "y": y}, rows["date"])
        days = pd.concat([days, others.dropna()]).sort_index()
    return days.assign(score=SCORES["ignorance"].of_log_odds(days["eta"], days["y"]))


def b_against_a(a: pd.DataFrame, b: pd.DataFrame, dated: bool = True) -> tuple[pd.DataFrame, str]:
    """The daily scores on common days, and a verdict."""
    table = pd.concat({"a": a["score"], "b": b["score"]}, axis=1, join="inner").sort_index()
    if len(table) < 60:
        raise InputError(f"A and B share only {len(table)} days. A comparison needs at least 60.")
    table["gain_so_far"] = (table["a"] - table["b"]).cumsum()
    y = a["y"][table.index].to_numpy()
    gain, low, high = skill_interval(table["b"].to_numpy(), table["a"].to_numpy(), y, dated)
    verdict = "B is better" if low > 0 else "A is better" if high < 0 else "These days cannot tell"
    low, high = (-high, -low) if gain < 0 else (low, high)
    sentence = (
        f"{verdict}. On {len(table):,} common days A's Ignorance is {table['a'].mean():.3f} and "
        f"B's {table['b'].mean():.3f}: B is {100 * abs(gain):.1f} % "
        f"{'worse' if gain < 0 else 'better'} "
        f"(95 % interval {100 * low:.1f} to {100 * high:.1f} %)."
    )
    return table.rename_axis("date").reset_index(), sentence.replace(" -", " −")


def require_same_outcome(a: Setup, b: Setup) -> None:
    if replace(a, lead=b.lead, inputs=b.inputs, start=b.start, end=b.end) != b:
        raise InputError(
            f"A forecasts {a.station} with a threshold of {a.event.threshold:g}, and B another "
            "station or event, so their scores cannot be compared. Go back to it, or pin again."
        )


def _season(cases: Cases) -> Cases | None:
    columns = [j for j, item in enumerate(cases.inputs) if not item.sources]
    return cases.using(columns) if columns else None


def _with_rivals(
    archive: Archive, setup: Setup, cases: Cases, own: dict[str, Array], tested: np.ndarray
) -> Forecasts:
    table, notes = pd.DataFrame(own), list(cases.notes)
    ensemble = [c for c in archive.columns if c.variable == archive.observed]
    if members := [column.name for column in ensemble if column.product in ("c", "e")]:
        values = cases.rows[members].to_numpy()
        count = np.isfinite(values).sum(axis=1)
        share = setup.event.happens(values).sum(axis=1) / np.where(count, count, np.nan)
        table["Raw ensemble"] = logit(share)
    ready_made = {f"{name} ({column})": column for column, name in archive.rivals.items()}
    if setup.event == Event():
        for name, column in ready_made.items():
            table[name] = logit(cases.rows[column].to_numpy())
    elif archive.rivals:
        notes.append("The archive's ready-made probabilities are for more than 0 only: not shown.")
    table = table[tested]
    if empty := [str(name) for name in table if table[name].isna().all()]:
        notes.append(f"Not available on these days: {', '.join(empty)}.")
    table = table.drop(columns=empty)
    if lacking := int(table.isna().any(axis=1).sum()):
        notes.append(f"{lacking:,} days left out, because one of the other forecasts lacks them.")
    table = table.dropna()
    y = cases.y[table.index]
    require_enough(y, "Verification")
    return Forecasts(table, y, tuple(notes), ready_made)
