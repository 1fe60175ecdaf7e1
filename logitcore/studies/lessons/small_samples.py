"""Few days and many inputs: over-fitting, swinging coefficients, and choosing the bound."""

import time
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.errors import ConvergenceError, InputError
from logitcore.fitting import SCORES, lasso_path, ridge
from logitcore.models.held_out import FoldPaths, require_enough
from logitcore.models.inputs import Array, Input, base_values
from logitcore.models.setup import FEW_EVENTS, Cases, Setup, gather
from logitcore.studies.lessons.landscape import strengths

FEW_DAYS, DRAWS = 150, 40
SLIGHT_PENALTY = 0.002  # keeps the fit finite once the inputs can tell all days apart
MANY, FEW = 54, 4


def over_fitting(archive: Archive, setup: Setup) -> pd.DataFrame:
    """Scores as inputs are added one by one, on days spread evenly over the period."""
    cases = _every_column(archive, setup)
    spread = np.unique(np.linspace(0, len(cases.y) - 1, FEW_DAYS).astype(np.intp))
    few = cases.take(spread)
    require_enough(few.y, f"This step takes {FEW_DAYS} of the days. It")
    rows = []
    for count in range(min(len(few.inputs), 40) + 1):
        fit = ridge(few.X[:, :count], few.y, SLIGHT_PENALTY) if count else ridge(few.X, few.y, mu=0)
        rows.append((count, len(few.y), fit.train_score, fit.loo_score, fit.delta))
    return pd.DataFrame(rows, columns=["inputs", "days", "train_score", "loo_score", "delta"])


@dataclass(frozen=True, eq=False)
class Redraws:
    inputs: tuple[Input, ...]
    coef: dict[str, Array]
    """For "none", "ridge" and "lasso", a row a draw; NaN where no unpenalised fit exists."""


def redraws(archive: Archive, setup: Setup) -> Redraws:
    """The two most alike of the strong inputs, fitted on seeded draws of the days."""
    cases = _every_column(archive, setup)
    require_enough(cases.y, "This step")
    strength = strengths(cases)
    strong = np.argsort(-strength)[: min(12, np.count_nonzero(strength))]
    if len(strong) < 2:
        raise InputError("This step needs two inputs that vary, and this data has fewer.")
    alike = np.abs(np.corrcoef(cases.X[:, strong].T))
    alike[(alike > 0.999) | np.tri(len(strong), dtype=bool)] = -1
    pair = cases.using(strong[np.argwhere(alike == alike.max())[-1]])
    rng = np.random.default_rng(0)
    coef = {name: np.full((DRAWS, 2), np.nan) for name in ("none", "ridge", "lasso")}
    for draw in range(DRAWS):
        # Each kind of day is drawn in its usual share, so that no draw lacks one.
        kinds = [np.flatnonzero(pair.y == kind) for kind in (0, 1)]
        sizes = [max(3, round(100 * len(kind) / len(pair.y))) for kind in kinds]
        days = pair.take(
            np.concatenate([rng.choice(k, n) for k, n in zip(kinds, sizes, strict=True)])
        )
        lasso = lasso_path(days.X, days.y)
        coef["lasso"][draw] = lasso.at(min(0.4, lasso.mu[-1])).coef
        coef["ridge"][draw] = ridge(days.X, days.y, mu=0.08).coef
        if lasso.complete:
            coef["none"][draw] = lasso.coef[-1]
    return Redraws(pair.inputs, coef)


@dataclass(frozen=True, eq=False)
class Criteria:
    cases: Cases
    table: pd.DataFrame
    """A row a λ: lam, mu, count, and on one scale half the AIC, the formula and the folds."""
    seconds: dict[str, float]
    periods: int


def criteria(archive: Archive, setup: Setup, many: bool) -> Criteria:
    """With `many` inputs, the run of days on which AIC does worst; else the first usable one."""
    cases = _every_column(archive, setup)
    cases = cases.using(range(min(MANY if many else FEW, len(cases.inputs))))
    runs = np.array_split(np.arange(len(cases.y)), max(1, len(cases.y) // 200))
    samples = [cases.take(run) for run in runs[:8]]
    usable = [s for s in samples if min(s.y.sum(), (1 - s.y).sum()) >= FEW_EVENTS]
    require_enough((usable or samples)[0].y, "This step takes about 200 days in a row. It")
    found = [_criteria(sample, len(usable)) for sample in usable[: 8 if many else 1]]
    worst = max(
        found,
        key=lambda c: (
            c.table["formula"].iloc[int(c.table["half_aic"].argmin())] - c.table["formula"].min()
        ),
    )
    started, score = time.perf_counter(), SCORES["ignorance"].of_log_odds
    folds = FoldPaths.of(worst.cases, "lasso")
    scores = [score(folds.log_odds(mu), worst.cases.y).mean() for mu in worst.table["mu"]]
    seconds = worst.seconds | {"folds": time.perf_counter() - started}
    return replace(worst, table=worst.table.assign(folds=scores), seconds=seconds)


def real_refits(found: Criteria, days: range) -> tuple[Array, float]:
    """The score of each day at each λ when it is really left out, and the seconds it took."""
    cases, lams, started = found.cases, found.table["lam"].to_numpy(), time.thread_time()
    scores = []
    for day in days:
        others = np.arange(len(cases.y)) != day
        X = cases.X[others]
        try:
            path = lasso_path(X, cases.y[others], lams)
        except ConvergenceError as error:
            raise InputError(f"A refit without day {day + 1} failed. {error}") from error
        z = (cases.X[day] - X.mean(axis=0)) / np.where(np.ptp(X, axis=0) > 0, X.std(axis=0), 1)
        scores.append(SCORES["ignorance"].of_log_odds(path.intercept + path.coef @ z, cases.y[day]))
    return np.array(scores), time.thread_time() - started


def _criteria(cases: Cases, periods: int) -> Criteria:
    top = (strengths(cases) * cases.y.std()).max()
    started = time.perf_counter()
    path = lasso_path(cases.X, cases.y, top * np.geomspace(1, 0.003, 18))
    fitted = time.perf_counter()
    columns = {"lam": path.lam, "mu": path.mu, "count": path.delta, "half_aic": path.aic / 2}
    table = pd.DataFrame(columns | {"formula": path.loo_score})
    seconds = {"half_aic": fitted - started, "formula": time.perf_counter() - started}
    return Criteria(cases, table, seconds, periods)


def _every_column(archive: Archive, setup: Setup) -> Cases:
    """Set `all`: the strongest input first, then the rest as they come.

    Rain enters by its root, or a few downpours would decide every small sample.
    """
    cases = gather(archive, replace(setup, inputs="all"))
    inputs = tuple(
        replace(i, transform="root") if i.variable == "prcp" else i for i in cases.inputs
    )
    cases = replace(cases, inputs=inputs, base=base_values(inputs, cases.rows))
    first = int(np.argmax(strengths(cases)))
    return cases.using([first, *(j for j in range(len(cases.inputs)) if j != first)])
