"""Figures from independent solvers, and hard problems, on the real archives."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from logitcore import lasso_path, ridge
from logitcore.fitting import SCORES
from logitcore.validation.climatology import climatology_log_odds

CLIMATOLOGY = {"Brussels": 0.693547, "Frankfurt": 0.689121, "London": 0.693996, "Zurich": 0.692694}

# For each of the sets I, III and root: the training and the leave-one-out Ignorance at λ = 0.01,
# and the best leave-one-out Ignorance. From a Newton solver that agrees with scikit-learn to 1e-11.
RIDGE = """\
Brussels   24 0.442946 0.444463 0.395195 0.345279 0.364362 0.364348 0.335032 0.337440 0.321965
Brussels   48 0.478055 0.479763 0.446489 0.373037 0.400721 0.398924 0.365784 0.368494 0.349725
Brussels   72 0.510947 0.512758 0.492059 0.422252 0.459302 0.454590 0.403494 0.406429 0.393245
Brussels   96 0.575283 0.577461 0.571239 0.453149 0.490708 0.483878 0.445643 0.448835 0.436597
Brussels  120 0.600674 0.603146 0.600593 0.495835 0.536468 0.526446 0.489774 0.493095 0.486441
Frankfurt  24 0.468525 0.470194 0.435810 0.388431 0.408639 0.406081 0.354160 0.356638 0.350390
Frankfurt  48 0.501050 0.502910 0.478153 0.403463 0.432624 0.430194 0.381283 0.383945 0.377672
Frankfurt  72 0.527896 0.529875 0.515236 0.415831 0.451441 0.448382 0.403488 0.406363 0.399719
Frankfurt  96 0.569497 0.571654 0.566133 0.463730 0.502253 0.491808 0.450833 0.453892 0.446454
Frankfurt 120 0.598331 0.600576 0.597301 0.508762 0.547042 0.531645 0.493046 0.496154 0.491977
London     24 0.510457 0.513485 0.483329 0.421658 0.457719 0.456756 0.407608 0.411997 0.405306
London     48 0.512016 0.514843 0.484804 0.430629 0.472373 0.467945 0.417806 0.422127 0.418227
London     72 0.565337 0.569030 0.563496 0.452896 0.506908 0.502051 0.458896 0.463688 0.457295
London     96 0.590485 0.594195 0.590965 0.496619 0.552592 0.540139 0.495124 0.500090 0.496351
London    120 0.600301 0.603574 0.601205 0.521773 0.572664 0.560496 0.523062 0.528123 0.524220
Zurich     24 0.442806 0.444331 0.391961 0.347272 0.360892 0.360870 0.337378 0.339874 0.334576
Zurich     48 0.453913 0.455403 0.398610 0.345346 0.362247 0.361732 0.348011 0.350486 0.342911
Zurich     72 0.470469 0.472078 0.435011 0.371214 0.396207 0.396201 0.373720 0.376431 0.371233
Zurich     96 0.513105 0.515057 0.496794 0.401804 0.432276 0.428273 0.410058 0.412961 0.403468
Zurich    120 0.592485 0.595466 0.592656 0.474291 0.508841 0.500892 0.478351 0.481714 0.475563
""".splitlines()

# λ, μ, intercept and coefficients for Frankfurt, 48 h, set summary. From SciPy's L-BFGS-B.
LASSO = [
    [0.2, 0.30343, -0.19061, 0.0, 0.0, 0.0, 0.0, 0.30343, 0.0, 0.0],
    [0.1, 0.99232, -0.12815, 0.0, 0.0, 0.0, 0.0, 0.99232, 0.0, 0.0],
    [0.05, 1.70277, 0.01647, 0.0, 0.0, 0.0, 0.0, 1.70277, 0.0, 0.0],
    [0.02, 2.64748, 0.23285, 0.13975, 0.0, 0.0, 0.0, 2.50772, 0.0, 0.0],
    [0.01, 4.61469, 0.12876, 0.19824, 0.0, 0.0, 0.0, 3.08596, -1.00703, -0.32346],
    [0.005, 5.59925, 0.20064, 0.23261, 0.01106, 0.0, -0.05928, 3.58648, -1.13894, -0.57088],
    [0.002, 6.28458, 0.26742, 0.25834, 0.0302, 0.15661, -0.17608, 3.80425, -1.19338, -0.6657],
    [0.001, 6.53873, 0.29395, 0.26764, 0.03707, 0.2246, -0.21834, 3.87798, -1.21324, -0.69986],
    [0.0005, 6.67196, 0.30808, 0.27241, 0.04058, 0.26027, -0.24001, 3.91685, -1.22332, -0.71851],
]


@pytest.mark.parametrize("line", RIDGE, ids=lambda line: "-".join(line.split()[:2]))
def test_ridge_matches_the_reference(airport, line):
    station, lead_h, *figures = line.split()
    sets, y = airport(station, int(lead_h))
    climatology = SCORES["ignorance"].of_log_odds(climatology_log_odds(y), y).mean()
    assert climatology == pytest.approx(CLIMATOLOGY[station], abs=1e-6)
    expected = np.array(figures, dtype=float).reshape(3, 3)
    for name, (train, loo, best) in zip(["I", "III", "root"], expected, strict=True):
        fit = ridge(sets[name], y, 0.01)
        assert (fit.train_score, fit.loo_score) == pytest.approx((train, loo), abs=1e-5)
        assert ridge(sets[name], y).loo_score == pytest.approx(best, abs=1e-4)


def test_lasso_matches_the_reference(airport):
    sets, y = airport("Frankfurt", 48)
    expected = np.array(LASSO)
    path = lasso_path(sets["summary"], y, expected[:, 0])
    assert_allclose(np.c_[path.lam, path.mu, path.intercept, path.coef], expected, 0, 1e-4)
    assert np.array_equal(path.coef == 0, expected[:, 3:] == 0)
    whole = lasso_path(sets["summary"], y)
    for row in expected:
        fit = whole.at(row[1])
        assert_allclose([fit.lam, fit.mu, fit.intercept, *fit.coef], row, 0, 1e-4)


def test_axams_with_its_constant_and_collinear_columns(axams, lasso_kkt, ridge_kkt):
    X, y = axams
    path = lasso_path(X, y)
    assert path.complete
    for row in zip(path.intercept, path.coef, path.lam, strict=True):
        assert lasso_kkt(X, y, *row) <= 1e-7
    assert path.delta.max() <= X.shape[1] - 6  # the rank
    assert lasso_path(X, y, points=20).mu[-1] == pytest.approx(path.mu[-1], rel=1e-4)
    assert ridge(X, y, 0).train_score == pytest.approx(path.train_score[-1], abs=1e-9)
    for score in SCORES:
        assert ridge_kkt(X, y, ridge(X, y, score=score)) <= 1e-7
