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
from logitcore.inputs.cases import FEWEST_OF_A_KIND, Cases, select_cases
from logitcore.inputs.data_warnings import FEW_EVENTS
from logitcore.inputs.features import SEASON, Array, base_values
from logitcore.inputs.setup import Setup
from logitcore.studies import ready_made
from logitcore.studies.calibration import Days
from logitcore.validation.folds import (
    FEWEST_DAYS,
    climatology_in,
    cross_val_predict,
    fair_reference,
    more_cases,
    require_enough,
    splits,
)
from logitcore.validation.intervals import mean_interval, skill_interval
from logitcore.validation.tuning import Tuning
from logitcore.words import Nouns

MODEL, CLIMATOLOGY, SEASONAL = "Model", "Climatology", "Seasonal climatology"
MONTHS_FOR_A_SEASON = 10
SAME_SCORE = 1e-9


@dataclass(frozen=True, eq=False)
class Forecasts:
    """Log-odds, a column a forecast. They keep near-certainty apart from certainty, ±inf."""

    log_odds: pd.DataFrame
    y: Array
    notes: tuple[str, ...] = ()
    columns: Mapping[str, str] = field(default_factory=dict)
    """The archive's column for each ready-made forecast."""
    days: Days = None
    base_rates: Mapping[str, Array] = field(default_factory=dict)
    """For each forecast whose training days vary: its log-odds without inputs."""
    warnings: tuple[str, ...] = ()
    """Those of the notes that are reasons not to trust any result."""

    @property
    def dated(self) -> bool:
        return self.days is not None

    @property
    def nouns(self) -> Nouns:
        return Nouns.of(self.dated)

    @property
    def keys(self) -> dict[str, str]:
        """Each forecast's name in a command's table: for a ready-made one, that of its column."""
        return {
            str(n): self.columns.get(str(n), str(n).lower().replace(" ", "_"))
            for n in self.log_odds
        }

    def probability(self, name: str) -> Array:
        return expit(self.log_odds[name].to_numpy())

    def without_fold_drift(self, name: str) -> Array:
        """The probability for comparing days with each other, as ROC and reliability do.

        Holding out wet days lowers the base rate for just those days, so a forecast with little
        else to go on would seem to know the weather backwards. This takes that drift out.
        """
        if name not in self.base_rates:
            return self.probability(name)
        eta, base = self.log_odds[name].to_numpy(), self.base_rates[name]
        own = (eta - base).round(6)
        # What the inputs explain of a wet spell does not move the intercept.
        explained = min(expit(own + base.mean()).var() / self.y.var(), 1)
        return expit(own + base.mean() + round(explained, 6) * (base - base.mean()))

    def scores(self, name: str, score: str) -> Array:
        if name == CLIMATOLOGY:
            return self.reference(MODEL, score)
        return self._scores(name, score)

    def reference(self, name: str, score: str) -> Array:
        """Climatology's daily scores, to measure this forecast's skill from, as Explore does."""
        if CLIMATOLOGY not in self.base_rates:
            return self._scores(CLIMATOLOGY, score)
        return fair_reference(self.scores(name, score), self.base_rates[CLIMATOLOGY], self.y, score)

    def _scores(self, name: str, score: str) -> Array:
        if score == "brier":
            return SCORES[score].of_probability(self.probability(name), self.y)
        eta = self.log_odds[name].to_numpy()
        return np.logaddexp(0, np.where(self.y == 1, -eta, eta))


def refitted(
    archive: Archive, setup: Setup, tuning: Tuning, test_from: date | None = None
) -> Forecasts:
    """From ten folds, or trained before `test_from` and tested from that day on."""
    cases = select_cases(archive, setup)
    _require_days(cases.y, archive)
    masks = splits(cases, test_from)
    model = cross_val_predict(cases, tuning.fit, masks) if test_from else tuning.in_folds(cases)
    own = {MODEL: model, CLIMATOLOGY: climatology_in(cases.y, masks)}
    if season := _season(cases, cases.take(~masks[0]) if test_from else cases):
        own[SEASONAL] = cross_val_predict(season, Tuning("ridge", "loo").fit, masks)
    base_rates = {} if test_from else dict.fromkeys(own, own[CLIMATOLOGY])
    return _with_rivals(archive, setup, cases, own, base_rates, np.any(masks, axis=0))


def left_one_out(archive: Archive, setup: Setup, fit: Fit) -> Forecasts:
    """From the paper's formula, for a fit on all of the set-up's days."""
    cases = select_cases(archive, setup)
    _require_days(y := cases.y, archive)
    exact = climatology_log_odds(y)
    by_formula = logit(y.mean()) + (y.mean() - y) / (y.var() * (len(y) - 1))
    fits = {MODEL: fit, CLIMATOLOGY: None}
    if season := _season(cases, cases):
        fits[SEASONAL] = Tuning("ridge", "loo").fit(season).fit
    own = {name: one.loo_log_odds if one and one.mu else exact for name, one in fits.items()}
    base_rates = {name: exact if eta is exact else by_formula for name, eta in own.items()}
    return _with_rivals(archive, setup, cases, own, base_rates, np.ones(len(y), dtype=bool))


def comparison(forecasts: Forecasts, score: str) -> pd.DataFrame:
    """Each forecast's mean score, and how much worse than the model's it is."""
    model, rows = forecasts.scores(MODEL, score), []
    for name in map(str, forecasts.log_odds):
        daily = forecasts.scores(name, score)
        certain_and_wrong = int(np.isinf(forecasts.scores(name, "ignorance")).sum())
        worse_by = mean_interval(daily - model, forecasts.y, forecasts.dated)
        rows.append((name, daily.mean(), *worse_by, certain_and_wrong))
    names = ["forecast", "score", "worse_by", "worse_by_low", "worse_by_high", "certain_and_wrong"]
    table = pd.DataFrame(rows, columns=names)
    # One certain miss makes the Ignorance infinite, and says little about the other days.
    better, worse = table["worse_by_high"] < -SAME_SCORE, table["worse_by_low"] > SAME_SCORE
    kinds = np.array([np.isposinf(table["worse_by"]), worse, better])
    verdict = np.select(list(kinds), np.array(["infinite", "worse", "better"]), "unclear")
    few = min(forecasts.y.sum(), (1 - forecasts.y).sum()) < FEW_EVENTS
    return table.assign(verdict=np.where(few & (verdict != "infinite"), "unclear", verdict))


def unseen_scores(archive: Archive, setup: Setup, tuning: Tuning) -> pd.DataFrame:
    """The Ignorance and y on every day of the station, by date, never from a fit that saw the day.

    Days of the training period come from ten folds, and the others from the fit on all of it.
    """
    training = select_cases(archive, setup)
    require_enough(training.y, "A comparison", training.dated)
    days = pd.DataFrame({"eta": tuning.in_folds(training), "y": training.y}, training.rows["date"])
    if setup.start or setup.end:
        rows = archive.rows(setup.station, setup.lead)
        rows = rows[rows["obs"].notna() & ~rows["date"].isin(days.index)]
        y = setup.event.happens(rows["obs"].to_numpy()).astype(float)
        others = pd.DataFrame({"eta": tuning.fit(training).log_odds_of(rows), "y": y}, rows["date"])
        days = pd.concat([days, others.dropna()]).sort_index()
    return days.assign(score=SCORES["ignorance"].of_log_odds(days["eta"], days["y"]))


def b_against_a(a: pd.DataFrame, b: pd.DataFrame, dated: bool = True) -> tuple[pd.DataFrame, str]:
    """The daily scores on common days, and a verdict."""
    table = pd.concat({"a": a["score"], "b": b["score"]}, axis=1, join="inner").sort_index()
    days = Nouns.of(dated).cases
    if len(table) < 60:
        raise InputError(f"A and B share only {len(table)} {days}. A comparison needs at least 60.")
    table["gain_so_far"] = (table["a"] - table["b"]).cumsum()
    y = a["y"][table.index].to_numpy()
    gain, low, high = skill_interval(table["b"].to_numpy(), table["a"].to_numpy(), y, dated)
    unclear = f"These {days} cannot tell"
    verdict = "B is better" if low > 0 else "A is better" if high < 0 else unclear
    low, high = (-high, -low) if gain < 0 else (low, high)
    sentence = (
        f"{verdict}. On {len(table):,} common {days} A's Ignorance is {table['a'].mean():.3f} "
        f"and B's {table['b'].mean():.3f}: B is {100 * abs(gain):.1f} % "
        f"{'worse' if gain < 0 else 'better'} "
        f"(95 % interval {100 * low:.1f} to {100 * high:.1f} %)."
    )
    return table.rename_axis("date").reset_index(), sentence.replace(" -", " −")


def require_same_outcome(a: Setup, b: Setup) -> None:
    if replace(a, lead=b.lead, inputs=b.inputs, start=b.start, end=b.end, without=b.without) != b:
        raise InputError(
            f"A forecasts {a.station} with a threshold of {a.event.threshold:g}, and B another "
            "station or event, so their scores cannot be compared. Go back to it, or pin again."
        )


def _require_days(y: Array, archive: Archive) -> None:
    events = int(y.sum())
    if len(y) < FEWEST_DAYS or min(events, len(y) - events) < FEWEST_OF_A_KIND:
        raise InputError(
            f"Verification needs at least {FEWEST_DAYS} {archive.nouns.cases}, {FEWEST_OF_A_KIND} "
            f"with the event and {FEWEST_OF_A_KIND} without. Here there are {len(y):,}, "
            f"{events:,} with the event. {more_cases(archive.dated)}"
        )


def _season(cases: Cases, training: Cases) -> Cases | None:
    """The season alone, if the model uses it or the training days cover most of a year."""
    used = any(not item.sources for item in cases.inputs)
    if used or (cases.dated and training.rows["date"].dt.month.nunique() >= MONTHS_FOR_A_SEASON):
        return replace(cases, inputs=SEASON, base=base_values(SEASON, cases.rows))
    return None


def _with_rivals(
    archive: Archive,
    setup: Setup,
    cases: Cases,
    own: dict[str, Array],
    base_rates: dict[str, Array],
    tested: np.ndarray,
) -> Forecasts:
    table, notes = pd.DataFrame(own), list(cases.notes)
    ensemble = [c for c in archive.columns if c.variable == archive.observed]
    if members := [column.name for column in ensemble if column.product in ("c", "e")]:
        values = cases.rows[members].to_numpy()
        count = np.isfinite(values).sum(axis=1)
        share = setup.event.happens(values).sum(axis=1) / np.where(count, count, np.nan)
        table["Raw ensemble"] = logit(share)
    found, remarks = ready_made.probabilities(archive, setup.event, cases)
    notes += remarks
    columns = {}
    for column, p in found.items():
        title = archive.rivals[column]
        name = f"{'Ready-made' if title == column else title} ({column})"
        table[name], columns[name] = logit(p), column
    table = table[tested]
    if empty := [str(name) for name in table if table[name].isna().all()]:
        notes.append(f"Not available on these {cases.nouns.cases}: {', '.join(empty)}.")
    table = table.drop(columns=empty)
    if lacking := int(table.isna().any(axis=1).sum()):
        notes.append(
            f"{lacking:,} {cases.nouns.cases} left out, "
            "because one of the other forecasts lacks them."
        )
    table = table.dropna()
    y = cases.y[table.index]
    _require_days(y, archive)
    dates = cases.rows["date"].to_numpy()[table.index]
    days = dates.astype("datetime64[D]").astype(np.int64) if cases.dated else None
    base_rates = {name: eta[table.index] for name, eta in base_rates.items()}
    return Forecasts(table, y, tuple(notes), columns, days, base_rates, cases.warnings)
