from itertools import combinations, islice

import numpy as np
import pytest
from scipy.optimize import minimize

from logitcore.fitting.stepwise import PRECISION, Stepwise


def cost(X, y, columns):
    """Half of the penalised AIC, by a general optimiser."""
    Z = (X[:, columns] - X[:, columns].mean(axis=0)) / X[:, columns].std(axis=0)

    def objective(beta):
        margin = (2 * y - 1) * (beta[0] + Z @ beta[1:])
        return np.logaddexp(0, -margin).sum() + PRECISION * beta[1:] @ beta[1:] / 2

    return minimize(objective, np.zeros(len(columns) + 1)).fun + len(columns)


@pytest.mark.parametrize("seed", range(4))
def test_the_search_finds_what_trying_every_subset_finds(seed):
    random = np.random.default_rng(seed)
    X = random.normal(size=(500, 9)) + 0.6 * random.normal(size=(500, 1))
    X[:, 2] = X[:, 0] + X[:, 1] + 0.7 * random.normal(size=500)
    y = (X @ [1.2, 0.9, 0, 0, 0, 0, 0.4, -0.4, 0] + random.logistic(size=500) > 0).astype(float)
    units = [[0], [1], [2], [3], [4], [5], [6, 7, 8]]
    for size, found in enumerate(islice(Stepwise(X, y, units).subsets(), 3), 1):
        costs = {
            frozenset(subset): cost(X, y, [j for unit in subset for j in units[unit]])
            for subset in combinations(range(len(units)), size)
        }
        assert found == min(costs, key=costs.get)


def test_separable_constant_and_repeated_columns_end_the_search():
    x = np.linspace(-1, 1, 80)
    X = np.column_stack([np.ones(80), x, x, np.cos(40 * x)])
    subsets = list(Stepwise(X, (x > 0).astype(float), [[0], [1], [2], [3]]).subsets())
    assert [len(subset) for subset in subsets] == [1, 2, 3, 4]
    assert subsets[0] in ({1}, {2})
