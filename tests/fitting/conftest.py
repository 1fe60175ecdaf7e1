"""Problems and independent checks that the fitting tests share."""

import warnings

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit


def _draw(days=200, inputs=6, seed=0, offset=0.0):
    """Correlated inputs, of which the first two matter."""
    rng = np.random.default_rng(seed)
    X = rng.normal(size=(days, inputs)) + rng.normal(size=(days, 1))
    return X, 1.0 * (rng.random(days) < expit(offset + 1.2 * X[:, 0] - 0.8 * X[:, 1]))


def _hard_cases():
    X, y = _draw()
    big, big_y = _draw(400, 60)
    rng = np.random.default_rng(1)
    return {
        "plain": (X, y),
        "many inputs": (big, big_y),
        "constant": (np.c_[np.full(200, 14.62), X], y),
        "only constant": (np.full((200, 2), 14.62), y),
        "duplicated": (np.c_[X, 1.8 * X[:, 0] + 32, -X[:, 1]], y),
        "nearly duplicated": (np.c_[X, X + 1e-9 * rng.normal(size=X.shape)], y),
        "collinear": (np.c_[X, X[:, 0] - X[:, 1], X.mean(axis=1)], y),
        "many collinear": (np.c_[big, big[:, :5], big[:, :9] - big[:, 9:18]], big_y),
        "more inputs than days": _draw(182, 314),
        "2 % events": _draw(800, 20, offset=-4.7),
        "heavy tails": (np.c_[X, rng.standard_cauchy((200, 3)) ** 2, np.exp(3 * X[:, 0])], y),
        "indicators": (1.0 * (_draw(30, 12)[0] > 0), y[:30]),
        "separable": (X, X[:, 0] > X[:, 1]),
        "quasi-separable": (np.c_[X, y * (np.arange(200) < 20)], y),
        "a single event": (X[:30], np.arange(30) == 7),
        "two days": (X[:2], np.array([0, 1])),
        "three days": (X[:3], np.array([0, 1, 1])),
    }


HARD_CASES = _hard_cases()


@pytest.fixture(params=HARD_CASES)
def hard_case(request):
    return HARD_CASES[request.param]


@pytest.fixture
def draw():
    return _draw


def _scaled(X):
    varies = np.ptp(X, axis=0) > 0
    return np.where(varies, X - X.mean(axis=0), 0) / np.where(varies, X.std(axis=0), 1)


@pytest.fixture
def scaled():
    return _scaled


@pytest.fixture
def slopes():
    """∂R/∂β₀ and ∂R/∂β, straight from the definitions."""

    def slopes(X, y, intercept, coef, score="ignorance"):
        Z = _scaled(X)
        p = expit(intercept + Z @ coef)
        d = p - y if score == "ignorance" else 2 * p * (1 - p) * (p - y)
        return d.mean(), Z.T @ d / len(y)

    return slopes


@pytest.fixture
def ridge_kkt(slopes):
    def residual(X, y, fit):
        first, rest = slopes(X, y, fit.intercept, fit.coef, fit.score)
        return max(abs(first), np.abs(rest + 2 * fit.lam * fit.coef).max())

    return residual


@pytest.fixture
def lasso_kkt(slopes):
    def residual(X, y, intercept, coef, lam):
        first, rest = slopes(X, y, intercept, coef)
        gaps = np.where(coef != 0, np.abs(rest + lam * np.sign(coef)), np.abs(rest) - lam)
        return max(abs(first), gaps.max())

    return residual


def _season(day):
    angle = 2 * np.pi * np.asarray(day, dtype=float) / 365.2425
    return np.c_[np.cos(angle), np.sin(angle)]


@pytest.fixture
def airport(real_data):
    """The named input sets and the event for one station and lead, straight from its file."""

    def read(station, lead_h):
        table = pd.read_csv(real_data / "airports" / f"{station}_{lead_h // 24}.csv")
        season = _season((pd.to_datetime(table["date"]) - pd.Timestamp("1970-01-01")).dt.days)
        high, control = table["hres"].to_numpy(), table["ctr"].to_numpy()
        members = table.loc[:, "p1":"p50"].to_numpy()
        mean, roots = members.mean(axis=1), np.sqrt(members)
        squares = (high - high.mean()) ** 2, (mean - mean.mean()) ** 2
        columns = {
            "I": [high],
            "III": [high, control, members],
            "root": [high**0.5, control**0.5, roots.mean(axis=1), roots.std(axis=1, ddof=1)],
            "summary": [high, squares[0], mean, squares[1], members.var(axis=1, ddof=1)],
        }
        sets = {name: np.column_stack([season, *parts]) for name, parts in columns.items()}
        return sets, table["obs"].to_numpy() > 0

    return read


@pytest.fixture(params=["as it is", "with season"])
def axams(request, real_data):
    import rdata

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the file names no text encoding
        (table,) = rdata.read_rda(real_data / "axams" / "RainAxams.rda").values()
    X = table.loc[:, "robs":].to_numpy(dtype=float)[:, 1:]
    if request.param == "with season":
        X = np.c_[_season(table["day"]), X]
    return X, table["robs"].to_numpy() > 0
