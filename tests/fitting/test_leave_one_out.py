"""Days on which the leave-one-out formula overshoots, against real refits."""

import numpy as np
import pytest
from scipy.special import expit

from benchmarks.honesty.refits import gaps, models
from logitcore.fitting import lasso_path, ridge
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.validation.cross_validation import held_out_fit, left_out
from logitcore.validation.curve import curve_of
from logitcore.validation.paper_ridge import paper_ridge


@pytest.fixture(scope="module")
def wettest_apart():
    """Rain that levels off, and a wettest forecast that alone holds the square's coefficient."""
    random = np.random.default_rng(0)
    x = np.minimum(random.gamma(0.5, 4, 800), 14)
    y = 1.0 * (random.random(800) < expit(np.cbrt(x) * 2.2 - 2.2))
    x[0], y[0] = 60, 1
    return x, y


@pytest.mark.parametrize("penalty", ["lasso", "ridge"])
def test_a_day_that_alone_holds_a_square_is_really_refitted(wettest_apart, penalty):
    x, y = wettest_apart
    X = np.column_stack([x, (x - x.mean()) ** 2])

    def fit_on(days):
        if penalty == "ridge":
            return ridge(X[days], y[days], lam=1e-4)
        path = lasso_path(X[days], y[days], [1e-3])
        return path.at(path.mu[0])

    fit, real = fit_on(slice(None)), fit_on(slice(1, None)).log_odds(X[:1])[0]
    checked = left_out(fit, X, y)
    assert abs(fit.loo_log_odds[0] - real) > 10
    assert checked[0] == pytest.approx(real, rel=1e-4)
    assert np.array_equal(checked[1:], fit.loo_log_odds[1:])


def test_the_curve_its_headline_and_the_papers_ridge_are_all_checked(wettest_apart, make_archive):
    x, y = wettest_apart
    cases = select_cases(make_archive(y, prcp_h=x), Setup("A", 24, "summary"))
    curve = curve_of(cases)
    loosest = curve.path.at(np.inf)
    shown = curve.held_out(loosest).skill().value
    assert abs(shown - curve.loo_skill[-1]) > 0.02
    assert shown == pytest.approx(curve.table["skill"].iloc[-1])
    assert shown == pytest.approx(held_out_fit(cases, loosest).skill().value)
    assert curve.auto_skill == pytest.approx(curve.table["skill"].max())
    fit, held_out, _ = paper_ridge(cases, "ignorance", 10)
    assert np.array_equal(held_out.log_odds, left_out(fit, cases.X, cases.y))


def test_the_run_alone_at_frankfurt_is_as_real_refits_have_it(airports):
    for part, refits, columns in models(airports, Setup("Frankfurt", 72, "summary")):
        found = gaps(refits, columns, most=4, sampled=0)
        assert abs(found["shown"]) < 0.3
        if part == "run alone":
            assert found["formula"] < -80
            assert refits.on(columns).skill().value == pytest.approx(0.23, abs=0.01)
