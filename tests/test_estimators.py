import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import sparse
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import (
    check_dataframe_column_names_consistency,
    check_estimator,
)

from logitcore import InputError, lasso_path
from logitcore.estimators import LassoLogit, RidgeLogit

both = pytest.mark.parametrize("kind", [LassoLogit, RidgeLogit])
rng = np.random.default_rng(0)
X = pd.DataFrame(rng.normal(size=(200, 3)) * [1, 10, 0.1] + 5, columns=["rain", "wind", "sun"])
y = (X["rain"] + rng.logistic(size=200) > 5).to_numpy()


@both
def test_every_check_of_scikit_learn_passes(kind, monkeypatch):
    monkeypatch.setenv("SCIPY_ARRAY_API", "1")  # or one check is skipped
    results = check_estimator(kind(), on_fail=None)
    assert len(results) > 40
    assert [(r["check_name"], r["exception"]) for r in results if r["status"] != "passed"] == []
    check_dataframe_column_names_consistency(kind.__name__, kind())


@pytest.mark.parametrize(
    ("ours", "weight", "options"),
    [
        (RidgeLogit(0.02), 1 / (2 * 0.02 * 200), {}),
        (LassoLogit(0.02), 1 / (0.02 * 200), {"l1_ratio": 1, "solver": "saga"}),
    ],
)
def test_they_agree_with_scikit_learns_own(ours, weight, options):
    theirs = make_pipeline(
        StandardScaler(), LogisticRegression(tol=1e-10, max_iter=5000, random_state=0, **options)
    )
    theirs.fit(X, y, logisticregression__sample_weight=np.full(len(y), weight))
    assert_allclose(ours.fit(X, y).predict_proba(X), theirs.predict_proba(X), atol=1e-6)
    assert_allclose(ours.decision_function(X), X @ ours.coef_[0] + ours.intercept_[0])


def test_the_lassos_bound():
    path = lasso_path(X, y)
    assert LassoLogit().fit(X, y).fit_.loo_score == pytest.approx(path.loo_score.min())
    assert LassoLogit(mu="aic").fit(X, y).fit_.aic == pytest.approx(path.aic.min())
    assert LassoLogit(mu=0.3).fit(X, y).fit_.coef.tolist() == pytest.approx([0.3, 0, 0])
    for options, cause in [
        ({"mu": "best"}, "mu must .* got 'best'"),
        ({"mu": 1, "lam": 1}, "lam or mu, not both"),
        ({"mu": -1}, "mu must .* got -1"),
    ]:
        with pytest.raises(InputError, match=cause):
            LassoLogit(**options).fit(X, y)


@both
@pytest.mark.parametrize("labels", [("dry", "wet"), (-1, 1), (2, 7), (0.5, 1.5), (False, True)])
@pytest.mark.parametrize("dtype", [None, "category", object])
def test_any_two_labels(kind, labels, dtype):
    model = kind(0.01).fit(X, pd.Series(np.where(y, labels[1], labels[0]), dtype=dtype))
    plain = kind(0.01).fit(X, y)
    assert tuple(model.classes_) == labels
    assert_allclose(model.predict_proba(X), plain.predict_proba(X))
    assert model.predict(X).tolist() == [labels[int(wet)] for wet in plain.predict(X)]


@both
def test_a_search_over_a_pipeline(kind):
    pipeline = make_pipeline(StandardScaler().set_output(transform="pandas"), kind())
    name = f"{kind.__name__.lower()}__mu"
    search = GridSearchCV(pipeline, {name: [0, 0.7]}, scoring="neg_log_loss", cv=3).fit(X, y)
    assert search.best_params_ == {name: 0.7}
    assert search.best_estimator_[-1].fit_.names == ("rain", "wind", "sun")


@both
def test_refusals_name_the_cause_and_the_column(kind):
    model = kind(0.1).fit(X, y)
    for bad, message in [
        (X.assign(wind="calm"), "text .* in column wind"),
        (X.assign(wind=pd.array([1, pd.NA] * 100)), "pd.NA.* row 1 .* in column wind"),
        (sparse.csr_array(X), "sparse"),
    ]:
        with pytest.raises(InputError, match=message):
            model.predict(bad)
        with pytest.raises(InputError, match=message):
            kind().fit(bad, y)
    with pytest.raises(InputError, match="column sky: pd.NA or NaN in row 2"):
        kind().fit(X, pd.Series(["dry", "wet", pd.NA, "dry"] * 50, dtype="string", name="sky"))
    assert_allclose(kind(0.1).fit(X.astype(pd.SparseDtype(float)), y).coef_, model.coef_)


def test_without_scikit_learn_the_extra_is_named(pytestconfig):
    code = "import sys; sys.modules['sklearn'] = None; import logitcore.estimators"
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=pytestconfig.rootpath, capture_output=True, text=True
    )
    assert "needs scikit-learn" in done.stderr and "[sklearn]" in done.stderr
