"""Expected scores under a known true probability, and their decomposition."""

import numpy as np
import pandas as pd
from scipy.special import expit

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.fitting import SCORES, lasso_path, ridge
from logitcore.inputs.cases import Cases, select_cases
from logitcore.inputs.features import Array
from logitcore.inputs.setup import Setup
from logitcore.studies.verification import recalibrated


def expected_scores(truth: float) -> pd.DataFrame:
    """The expected score of each `issued` probability, when the true one is `truth`.

    The table has a column for each proper score, and the `absolute` error, which is improper.
    """
    issued = np.arange(1, 100) / 100
    true = np.full(len(issued), truth)
    proper = {name: rule.of_probability(issued, true) for name, rule in SCORES.items()}
    absolute = truth * (1 - issued) + (1 - truth) * issued
    return pd.DataFrame({"issued": issued, **proper, "absolute": absolute})


def score_decomposition(log_odds: Array, truth: Array) -> dict[str, float]:
    """The paper's decomposition: score = uncertainty − potential + lost + miscalibration.

    Takes each day's forecast log-odds and true probability. Returns these five, as mean Ignorance.
    """
    rule = SCORES["ignorance"]

    def expected(forecast: Array) -> float:
        return float(rule.of_probability(forecast, truth).mean())

    uncertainty, ideal = expected(np.full(len(truth), truth.mean())), expected(truth)
    calibrated = expected(recalibrated(expit(log_odds), truth))
    score = float(rule.of_log_odds(log_odds, truth).mean())
    return {
        "uncertainty": uncertainty,
        "potential": uncertainty - ideal,
        "lost": calibrated - ideal,
        "miscalibration": score - calibrated,
        "score": score,
    }


def decomposition_by_bound(archive: Archive, setup: Setup) -> pd.DataFrame:
    """The `score_decomposition` of a simulated set-up's lasso, with a row for each μ in `at`."""
    cases, truth = _with_truth(archive, setup)
    path = lasso_path(cases.X, cases.y, points=24)
    bounds = np.arange(0, min(path.mu[-1], 12) + 1e-9, 0.1).round(1)
    return pd.DataFrame(
        [{"at": mu, **score_decomposition(path.at(mu).log_odds(cases.X), truth)} for mu in bounds]
    )


def decomposition_by_count(archive: Archive, setup: Setup) -> pd.DataFrame:
    """The `score_decomposition` of a simulated set-up, with a row for each count of inputs in `at`.

    The inputs are those that last longest under the lasso, refitted by ridge.
    """
    cases, truth = _with_truth(archive, setup)
    path = lasso_path(cases.X, cases.y)
    order = np.argsort(path.drop_out_mu, kind="stable")[:20]
    rows = [{"at": 0, **score_decomposition(path.at(0).log_odds(cases.X), truth)}]
    for count in range(1, len(order) + 1):
        X = cases.X[:, order[:count]]
        rows.append({"at": count, **score_decomposition(ridge(X, cases.y).log_odds(X), truth)})
    return pd.DataFrame(rows)


def _with_truth(archive: Archive, setup: Setup) -> tuple[Cases, Array]:
    if archive.truth is None:
        raise InputError(
            f"The true probabilities of {archive.name} are unknown. Use simulated data."
        )
    cases = select_cases(archive, setup)
    above = archive.truth(cases.rows, setup.event.threshold)
    return cases, 1 - above if setup.event.below else above
