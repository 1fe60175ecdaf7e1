"""The relaxed lasso and the training skill, against refits made the long way."""

from dataclasses import replace

import numpy as np
import pytest
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import log_loss
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import logitcore
from logitcore.archives.columns import Variable
from logitcore.inputs.cases import Cases, select_cases
from logitcore.inputs.features import Input
from logitcore.inputs.setup import Setup
from logitcore.validation.curve import curve_of
from logitcore.validation.relaxed import MOST_REFITTED, relaxed_curve, shrinkage_verdict


@pytest.fixture(scope="module")
def made(simulated):
    """Cases of independent inputs with these true coefficients."""
    rows = select_cases(simulated, Setup(simulated.stations[0], 48)).rows

    def cases(days, coef, seed=0):
        random = np.random.default_rng(seed)
        X = random.normal(size=(days, len(coef)))
        inputs = (Input(f"x{j}", f"x{j}", "other", about=Variable("x")) for j in range(len(coef)))
        y = (X @ coef > random.logistic(size=days)).astype(float)
        return Cases(tuple(inputs), rows[:days], X, y)

    return cases


def refitted(X, y):
    regression = LogisticRegression(solver="newton-cholesky", tol=1e-8)
    # Weights of 100 make the penalty a hundredth, whatever scikit-learn calls its parameter.
    weights = {"logisticregression__sample_weight": np.full(len(y), 100)}
    return make_pipeline(StandardScaler(), regression).fit(X, y, **weights)


@pytest.mark.parametrize(("days", "tolerance"), [(200, 1e-5), (800, 0.01)])
def test_it_matches_folds_that_select_and_refit_the_long_way(made, days, tolerance):
    cases = made(days, [1.5, -0.9, 0.8, 0.3, 0, 0])
    X, y, relaxed = cases.X, cases.y, relaxed_curve(cases, curve_of(cases))
    assert list(relaxed.size) == list(range(7)) and relaxed.skill[0] == 0
    p = np.empty((6, days))
    for test in np.array_split(np.arange(days), 10):
        train = np.delete(np.arange(days), test)
        order = np.argsort(logitcore.lasso_path(X[train], y[train]).drop_out_mu)
        for size in range(1, 7):
            chosen = X[:, order[:size]]
            p[size - 1, test] = refitted(chosen[train], y[train]).predict_proba(chosen[test])[:, 1]
    usual = log_loss(y, (y.sum() - y) / (days - 1))
    # On a long record, leave-one-out stands in for the fit on nine folds.
    assert relaxed.skill[1:] == pytest.approx(
        [1 - log_loss(y, q) / usual for q in p], abs=tolerance
    )


def test_choosing_among_noise_earns_no_skill(made):
    cases = made(120, np.zeros(100))
    curve = curve_of(cases)
    relaxed = relaxed_curve(cases, curve)
    assert relaxed.size.max() == MOST_REFITTED and relaxed.step(curve.path.mu[-1]) is None
    assert relaxed.skill[relaxed.size >= 3].max() < 0


def test_each_step_has_the_lassos_inputs_and_separable_data_stays_finite(made):
    cases = made(60, [200, 100, 0, 0])
    curve = curve_of(cases)
    relaxed = relaxed_curve(cases, curve)
    assert not curve.path.complete and np.isfinite(relaxed.skill).all()
    for mu in [*np.linspace(0, curve.path.mu[-1], 20), 0.1]:
        assert relaxed.size[relaxed.step(mu)] == np.count_nonzero(curve.path.at(mu).coef)


def test_inputs_that_never_vary_leave_one_step(made):
    cases = replace(made(60, [1, 1]), base=np.ones((60, 2)))
    assert list(relaxed_curve(cases, curve_of(cases)).skill) == [0]


@pytest.mark.parametrize(
    ("skills", "verdict"),
    [
        ((0.48, 0.38, 0.50), "most of the loss"),
        ((0.30, 0.20, 0.50), "costs"),
        ((0.55, 0.50, 0.50), "costs"),
        ((0.39, 0.38, 0.50), "harmless"),
        ((0.30, 0.38, 0.50), "helps"),
    ],
)
def test_a_loss_is_blamed_on_shrinkage_only_if_refitting_wins_most_back(skills, verdict):
    assert shrinkage_verdict(*skills) == verdict


@pytest.mark.parametrize("penalty", ["lasso", "ridge"])
def test_training_skill_runs_from_zero_to_that_of_the_plain_fit(made, penalty):
    cases = made(200, [1, -0.5, 0])
    curve, y = curve_of(cases, penalty), cases.y
    plain = log_loss(y, refitted(cases.X, y).predict_proba(cases.X))
    ends = curve.training_skill(curve.path.train_score)[[0, -1]]
    assert ends == pytest.approx([0, 1 - plain / log_loss(y, np.full(200, y.mean()))], abs=1e-5)
