"""The Ignorance (in nats) and the Brier score. Smaller is better."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from logitcore.errors import InputError

Array = NDArray[np.float64]


def logistic(eta: Array) -> Array:
    """g(η) = 1 / (1 + exp(−η)), accurate far into the lower tail."""
    with np.errstate(over="ignore"):
        return 1 / (1 + np.exp(-eta))


def softplus(eta: Array) -> Array:
    """ln(1 + exp η), without overflow."""
    return np.maximum(eta, 0) + np.log1p(np.exp(-np.abs(eta)))


@dataclass(frozen=True)
class Score:
    """A proper score.

    Both scores treat event and non-event alike, so the fitters need only a function of the
    margin m, the log-odds given to what happened: `loss` is S(m), `slopes` is (S′(m), S″(m)).
    """

    name: str
    loss: Callable[[Array], Array]
    slopes: Callable[[Array], tuple[Array, Array]]
    outcomes: Callable[[Array], tuple[Array, Array]]  # p ↦ S(p, 1), S(p, 0)

    def of_log_odds(self, eta: ArrayLike, y: ArrayLike) -> Array:
        """Each day's score, for log-odds and outcomes that broadcast together.

        Where y is a probability and not 0 or 1, it is the expected score.
        """
        eta = np.asarray(eta, dtype=float)
        return _expected(self.loss(eta), self.loss(-eta), y)

    def of_probability(self, p: ArrayLike, y: ArrayLike) -> Array:
        """`of_log_odds` for probabilities. Nothing is clipped: a false certainty may score inf."""
        p = np.asarray(p, dtype=float)
        if np.any((p < 0) | (p > 1)):
            raise InputError(f"Probabilities must lie in [0, 1]; got {p.min():g} to {p.max():g}.")
        return _expected(*self.outcomes(p), y)


def _expected(if_event: Array, if_not: Array, y: ArrayLike) -> Array:
    # An outcome that cannot happen adds nothing, even if its score is infinite.
    y = np.asarray(y, dtype=float)
    return y * np.where(y == 0, 0, if_event) + (1 - y) * np.where(y == 1, 0, if_not)


def _ignorance(margin: Array) -> Array:
    return softplus(-margin)


def _ignorance_slopes(margin: Array) -> tuple[Array, Array]:
    d = -1 / (1 + np.exp(np.minimum(margin, 700)))
    return d, -d * (1 + d)


def _ignorance_outcomes(p: Array) -> tuple[Array, Array]:
    with np.errstate(divide="ignore"):
        return -np.log(p), -np.log1p(-p)


def _brier(margin: Array) -> Array:
    return logistic(-margin) ** 2


def _brier_slopes(margin: Array) -> tuple[Array, Array]:
    miss = logistic(-margin)
    slope = -2 * miss**2 * (1 - miss)
    return slope, slope * (3 * miss - 2)


def _brier_outcomes(p: Array) -> tuple[Array, Array]:
    return (1 - p) ** 2, p**2


IGNORANCE = Score("ignorance", _ignorance, _ignorance_slopes, _ignorance_outcomes)
BRIER = Score("brier", _brier, _brier_slopes, _brier_outcomes)
SCORES: dict[str, Score] = {score.name: score for score in (IGNORANCE, BRIER)}


def score_named(name: str) -> Score:
    """The score called "ignorance" or "brier", or an InputError."""
    if not isinstance(name, str) or name not in SCORES:
        raise InputError(f"score must be 'ignorance' or 'brier'; got {name!r}.")
    return SCORES[name]
