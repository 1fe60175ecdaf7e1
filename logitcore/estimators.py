"""The ridge and the lasso as scikit-learn classifiers. Both scale their inputs themselves."""

from abc import ABC, abstractmethod
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from logitcore.errors import InputError
from logitcore.fitting import Fit, lasso_path, ridge
from logitcore.fitting.arrays import as_dense, column_names, refuse_sparse
from logitcore.fitting.problem import non_negative, require_observed
from logitcore.fitting.scores import Array, logistic

try:
    from sklearn.base import BaseEstimator, ClassifierMixin
    from sklearn.utils import Tags
    from sklearn.utils.multiclass import check_classification_targets
    from sklearn.utils.validation import check_array, check_is_fitted, column_or_1d, validate_data
except ImportError as error:
    raise ImportError(
        "logitcore.estimators needs scikit-learn 1.6 or later. Install logitcore with its sklearn "
        "extra (pip install '.[sklearn]' in its folder), or run pip install -U scikit-learn."
    ) from error

__all__ = ["LassoLogit", "RidgeLogit"]


class _Logit(ClassifierMixin, BaseEstimator, ABC):
    @abstractmethod
    def _solve(self, X: ArrayLike, y: ArrayLike) -> Fit: ...

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Fit X (days × inputs) to y. The event is the later of y's two sorted labels."""
        inputs = self._inputs(X)
        validate_data(self, X, y, skip_check_array=True)
        classes, happened = _two_classes(y)
        self.fit_ = fit = self._solve(inputs, happened)
        self.classes_ = classes
        self.coef_ = (fit.coef / fit.scale)[None]
        self.intercept_ = fit.intercept - self.coef_ @ fit.mean
        return self

    def decision_function(self, X: ArrayLike) -> Array:
        """The log-odds of `classes_[1]`, one for each row of X."""
        check_is_fitted(self, "fit_")
        inputs = self._inputs(X)
        validate_data(self, X, reset=False, skip_check_array=True)
        return self.fit_.log_odds(inputs)

    def predict_proba(self, X: ArrayLike) -> Array:
        """The probabilities of the two `classes_`, as rows of X × 2."""
        log_odds = self.decision_function(X)
        return np.column_stack([logistic(-log_odds), logistic(log_odds)])

    def predict(self, X: ArrayLike) -> np.ndarray:
        """The likelier of `classes_` for each row of X."""
        likely = self.decision_function(X) > 0
        return self.classes_[likely.astype(int)]

    def _inputs(self, X: ArrayLike) -> ArrayLike:
        """X, checked: by us first, since our refusals name the column. A table keeps its names."""
        matrix = check_array(as_dense(X, "X"), dtype=float, ensure_all_finite=False, estimator=self)
        return X if column_names(X) or np.ma.is_masked(X) else matrix

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.classifier_tags.multi_class = False
        return tags


class RidgeLogit(_Logit):
    """`logitcore.ridge` as a classifier of two classes.

    Args:
        lam: the penalty λ. With neither `lam` nor `mu`, leave-one-out chooses it.
        mu: the bound Σβ² ≤ mu, in place of `lam`.
        loss: the score to minimise, "ignorance" or "brier".

    Attributes:
        fit_: the `Fit`, with its scores and the coefficients of the scaled inputs.
        coef_, intercept_: for inputs in their own units.
    """

    def __init__(
        self, lam: float | None = None, *, mu: float | None = None, loss: str = "ignorance"
    ) -> None:
        self.lam = lam
        self.mu = mu
        self.loss = loss

    def _solve(self, X: ArrayLike, y: ArrayLike) -> Fit:
        return ridge(X, y, self.lam, self.loss, mu=self.mu)


class LassoLogit(_Logit):
    """A point of `logitcore.lasso_path` as a classifier of two classes.

    Args:
        lam: the penalty λ. With neither `lam` nor `mu`, leave-one-out chooses it.
        mu: the bound Σ|β| ≤ mu in place of `lam`, or "loo" or "aic" for the best by that measure.

    Attributes:
        fit_: the `Fit`, with its scores and the coefficients of the scaled inputs.
        coef_, intercept_: for inputs in their own units.
    """

    def __init__(self, lam: float | None = None, *, mu: float | str | None = None) -> None:
        self.lam = lam
        self.mu = mu

    def _solve(self, X: ArrayLike, y: ArrayLike) -> Fit:
        if self.lam is not None:
            if self.mu is not None:
                raise InputError(f"Give lam or mu, not both; got {self.lam!r} and {self.mu!r}.")
            path = lasso_path(X, y, [non_negative(self.lam, "lam")])
            return path.at(path.mu[0])
        if isinstance(self.mu, str) and self.mu not in ("loo", "aic"):
            raise InputError(f"mu must be a number, 'loo' or 'aic'; got {self.mu!r}.")
        path = lasso_path(X, y)
        if isinstance(self.mu, str | None):
            return path.at(path.mu[np.argmin(path.aic if self.mu == "aic" else path.loo_score)])
        return path.at(self.mu)


def _two_classes(y: Any) -> tuple[np.ndarray, np.ndarray]:
    refuse_sparse(y, "y")
    require_observed(y, pd.isna(np.asarray(y)))
    labels = column_or_1d(np.asarray(y), warn=True)
    if labels.dtype == object:
        labels = pd.Series(labels).infer_objects().to_numpy()
    codes, classes = pd.factorize(labels, sort=True)
    if len(classes) != 2 or (labels.dtype.kind in "fc" and not np.isfinite(classes).all()):
        check_array(labels, dtype=None, ensure_2d=False, input_name="y")
        check_classification_targets(labels)
        raise InputError(
            f"Only binary classification is supported. y has {len(classes)} "
            f"{'class' if len(classes) == 1 else 'classes'}, and a fit needs two."
        )
    return np.asarray(classes, dtype=labels.dtype), codes
