"""Experiments on small samples: over-fitting, collinearity, and criteria for choosing μ."""

import time
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.archives.columns import Variable
from logitcore.errors import ConvergenceError, InputError
from logitcore.fitting import SCORES, lasso_path, ridge
from logitcore.inputs.cases import Cases, select_cases
from logitcore.inputs.data_warnings import FEW_EVENTS
from logitcore.inputs.features import Array, Input, base_values
from logitcore.inputs.setup import Setup
from logitcore.studies.lessons.score_surface import correlation, event_correlations
from logitcore.validation.cross_validation import FoldPaths
from logitcore.validation.sample_size import require_enough

FEW_DAYS, SAMPLES, MOST_ADDED = 100, 20, 30
SLIGHT_PENALTY = 0.0005  # keeps the fit finite once the inputs can tell all days apart
TWIN_DAYS, DRAWS, TWINS = 100, 40, 0.75
TWIN_BOUNDS = {"lasso": 0.4, "ridge": 0.08}
MANY, FEW = 54, 4
NOISE = Variable("Random numbers")
CLEAR_RISE = 0.1  # of the lowest score


@dataclass(frozen=True, eq=False)
class OverFitting:
    """Training and leave-one-out scores against the number of inputs."""

    table: pd.DataFrame
    """A row a number of inputs: train_score, loo_score and delta, averaged over the samples."""
    days: int
    """In each sample."""
    real: int
    """How many of the inputs are the data's own. Those after them are random numbers."""

    @property
    def turn(self) -> int | None:
        """The best number of inputs, if the score of days left out clearly rises after it."""
        unseen = self.table["loo_score"].to_numpy()
        return int(unseen.argmin()) if unseen[-1] > (1 + CLEAR_RISE) * unseen.min() else None


def over_fitting(archive: Archive, setup: Setup) -> OverFitting:
    """The scores as the archive's columns are added one by one, at the set-up's place and event.

    They are averaged over SAMPLES samples, since one small sample's curve is mostly luck.
    """
    cases = every_column(archive, setup)
    require_enough(cases.y, "This step", cases.dated)
    real = min(len(cases.inputs), MOST_ADDED)
    cases = _padded_with_noise(cases.using(range(real)), MOST_ADDED)
    rng, rows = np.random.default_rng(0), []
    for _ in range(SAMPLES):
        few = _stratified_sample(cases, min(FEW_DAYS, len(cases.y)), rng, repeats=False)
        fits = [ridge(few.X, few.y, mu=0)]
        fits += [ridge(few.X[:, : k + 1], few.y, SLIGHT_PENALTY) for k in range(MOST_ADDED)]
        rows.append([(fit.train_score, fit.loo_score, fit.delta) for fit in fits])
    table = pd.DataFrame(np.mean(rows, axis=0), columns=["train_score", "loo_score", "delta"])
    return OverFitting(table, len(few.y), real)


@dataclass(frozen=True, eq=False)
class BootstrapCoefficients:
    """The coefficients of two collinear inputs, over bootstrap samples of the days."""

    inputs: tuple[Input, ...]
    coef: dict[str, Array]
    """For "none", "ridge" and "lasso", a row a draw; NaN where no unpenalised fit exists."""
    correlation: float
    made_up: bool
    """The data has no twins, so the second input is the first with noise added."""


def bootstrap_coefficients(archive: Archive, setup: Setup) -> BootstrapCoefficients:
    """The two most correlated of the set-up's strong columns, fitted on DRAWS seeded samples."""
    cases = every_column(archive, setup)
    require_enough(cases.y, "This step", cases.dated)
    strength = event_correlations(cases)
    strong = np.argsort(-strength)[: min(12, np.count_nonzero(strength))]
    if not len(strong):
        raise InputError("This step needs an input that varies, and this data has none.")
    alike = np.atleast_2d(np.corrcoef(cases.X[:, strong].T))
    alike[(alike > 0.999) | np.tri(len(strong), dtype=bool)] = -1
    if made_up := bool(alike.max() < TWINS):
        pair = _with_noisy_copy(cases.using([strong[0]]))
    else:
        pair = cases.using(strong[np.argwhere(alike == alike.max())[-1]])
    rng = np.random.default_rng(0)
    coef = {name: np.full((DRAWS, 2), np.nan) for name in ("none", "ridge", "lasso")}
    for draw in range(DRAWS):
        days = _stratified_sample(pair, TWIN_DAYS, rng, repeats=True)
        lasso = lasso_path(days.X, days.y)
        coef["lasso"][draw] = lasso.at(min(TWIN_BOUNDS["lasso"], lasso.mu[-1])).coef
        coef["ridge"][draw] = ridge(days.X, days.y, mu=TWIN_BOUNDS["ridge"]).coef
        if lasso.complete:
            coef["none"][draw] = lasso.coef[-1]
    return BootstrapCoefficients(pair.inputs, coef, correlation(pair), made_up)


@dataclass(frozen=True, eq=False)
class SelectionCriteria:
    """AIC, approximate leave-one-out and cross-validation along one sample's lasso path."""

    cases: Cases
    table: pd.DataFrame
    """A row a λ: lam, mu, count, and on one scale half the AIC, the formula and the folds."""
    seconds: dict[str, float]
    periods: int

    @property
    def random(self) -> int:
        """How many of the inputs are random numbers."""
        return sum(item.about == NOISE for item in self.cases.inputs)


def selection_criteria(archive: Archive, setup: Setup, many: bool) -> SelectionCriteria:
    """The criteria on about 200 of the set-up's days, with MANY inputs or else FEW.

    With `many`, the sample is the run of days on which AIC does worst; else the first usable one.
    """
    cases = every_column(archive, setup)
    cases = cases.using(range(min(MANY if many else FEW, len(cases.inputs))))
    if many:
        cases = _padded_with_noise(cases, MANY)
    days, count = np.arange(len(cases.y)), max(1, len(cases.y) // 200)
    # A table may be sorted by its outcome, so its rows are dealt out in turn.
    runs = np.array_split(days, count) if cases.dated else [days[k::count] for k in range(count)]
    samples = [cases.take(run) for run in runs[:8]]
    usable = [s for s in samples if min(s.y.sum(), (1 - s.y).sum()) >= FEW_EVENTS]
    taking = f"This step takes about 200 of the {cases.nouns.cases}. It"
    require_enough((usable or samples)[0].y, taking, cases.dated)
    found = [_criteria(sample, len(usable)) for sample in usable[: 8 if many else 1]]
    worst = max(
        found,
        key=lambda c: (
            c.table["formula"].iloc[int(c.table["half_aic"].argmin())] - c.table["formula"].min()
        ),
    )
    started = time.perf_counter()
    folds = FoldPaths.of(worst.cases, "lasso")
    scores = [folds.at(mu).scores().mean() for mu in worst.table["mu"]]
    seconds = worst.seconds | {"folds": time.perf_counter() - started}
    return replace(worst, table=worst.table.assign(folds=scores), seconds=seconds)


def exact_leave_one_out(found: SelectionCriteria, days: range) -> tuple[Array, float]:
    """The Ignorance of these `days` of the sample in `found`, by refitting without each.

    Returns the scores, as days × λ, and the seconds of processor time that they took.
    """
    cases, lams, started = found.cases, found.table["lam"].to_numpy(), time.thread_time()
    scores = []
    for day in days:
        others = np.arange(len(cases.y)) != day
        X = cases.X[others]
        try:
            path = lasso_path(X, cases.y[others], lams)
        except ConvergenceError as error:
            raise InputError(
                f"A refit without {cases.nouns.case} {day + 1} failed. {error}"
            ) from error
        z = (cases.X[day] - X.mean(axis=0)) / np.where(np.ptp(X, axis=0) > 0, X.std(axis=0), 1)
        scores.append(SCORES["ignorance"].of_log_odds(path.intercept + path.coef @ z, cases.y[day]))
    return np.array(scores), time.thread_time() - started


def _criteria(cases: Cases, periods: int) -> SelectionCriteria:
    top = (event_correlations(cases) * cases.y.std()).max()
    started = time.perf_counter()
    path = lasso_path(cases.X, cases.y, top * np.geomspace(1, 0.003, 18))
    fitted = time.perf_counter()
    columns = {"lam": path.lam, "mu": path.mu, "count": path.delta, "half_aic": path.aic / 2}
    table = pd.DataFrame(columns | {"formula": path.loo_score})
    seconds = {"half_aic": fitted - started, "formula": time.perf_counter() - started}
    return SelectionCriteria(cases, table, seconds, periods)


def every_column(archive: Archive, setup: Setup) -> Cases:
    """Set `all`: the strongest input first, then the rest as they come.

    Rain enters by its root, or a few downpours would decide every small sample.
    """
    cases = select_cases(archive, setup.with_set("all"))
    inputs = tuple(
        replace(i, transform="root") if i.variable == "prcp" else i for i in cases.inputs
    )
    cases = replace(cases, inputs=inputs, base=base_values(inputs, cases.rows))
    first = int(np.argmax(event_correlations(cases)))
    return cases.using([first, *(j for j in range(len(cases.inputs)) if j != first)])


def _stratified_sample(cases: Cases, size: int, rng: np.random.Generator, repeats: bool) -> Cases:
    """`size` random days with the event in its usual share, but at least three of each kind."""
    kinds = [np.flatnonzero(cases.y == kind) for kind in (0, 1)]
    events = int(np.clip(round(size * cases.y.mean()), 3, size - 3))
    days = [rng.choice(k, n, repeats) for k, n in zip(kinds, (size - events, events), strict=True)]
    return cases.take(np.concatenate(days))


def _padded_with_noise(cases: Cases, count: int) -> Cases:
    """The cases with random inputs added up to `count`, since a few columns cannot over-fit."""
    names = [f"random_{k}" for k in range(len(cases.inputs), count)]
    noise = np.random.default_rng(1).normal(size=(len(cases.y), len(names)))
    inputs = (*cases.inputs, *(Input(name, name, "other", about=NOISE) for name in names))
    return replace(cases, inputs=inputs, base=np.hstack([cases.base, noise]))


def _with_noisy_copy(cases: Cases) -> Cases:
    (item,), x = cases.inputs, cases.X
    copy = Input("copy", "copy", "other", about=Variable("Its noisy copy"))
    noise = 0.1 * x.std() * np.random.default_rng(1).normal(size=x.shape)
    return replace(cases, inputs=(item, copy), base=np.hstack([x, x + noise]))
