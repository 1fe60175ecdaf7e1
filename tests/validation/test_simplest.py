"""The bound "simplest": the tightest that loses at most one point against the recommended one."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import logitcore


def table(rows, strength=1.0):
    rng = np.random.default_rng(3)
    X = rng.normal(size=(rows, 5))
    y = rng.random(rows) < expit(strength * X @ [1.5, 0.7, 0.3, 0, 0])
    return logitcore.load(pd.DataFrame(X, columns=list("abcde")).assign(obs=y * 1))


@pytest.mark.parametrize("penalty", ["lasso", "ridge"])
@pytest.mark.parametrize("rows", [150, 1500])
def test_it_loses_at_most_a_point_and_any_tighter_bound_loses_more(penalty, rows):
    archive = table(rows)
    study = logitcore.Study(archive, penalty=penalty, mu="simplest")
    simplest, curve = study.summary(), study._curve
    least = logitcore.Study(archive, penalty=penalty).summary()["skill"] - 0.01
    assert simplest["skill"] >= least
    for mu in simplest["mu"] * np.linspace(0, 0.985, 12):
        assert curve.held_out(curve.path.at(mu)).skill().value < least


def test_without_skill_it_keeps_no_input():
    assert logitcore.Study(table(1500, strength=0), mu="simplest").summary()["active"] == 0
