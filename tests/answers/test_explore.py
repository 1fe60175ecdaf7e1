"""Explore's view of a study, and of a bare path."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import logitcore


def chosen_row(answer):
    [(_, row)] = answer.table[answer.table["Fit"] == "chosen, exact"].iterrows()
    return row


def coefficients(row):
    return row.filter(like="Scaled coefficient of").to_numpy(float)


@pytest.fixture(scope="module")
def short(simulated):
    """The simulated archive at two leads."""
    rows = simulated.table
    return replace(simulated, table=rows[rows["lead_h"].isin([24, 48])])


@pytest.mark.parametrize("penalty", ["lasso", "ridge"])
def test_the_chosen_row_and_the_sentence_are_the_studys_model(short, penalty):
    choices = {"station": short.stations[0], "inputs": "summary", "penalty": penalty, "mu": 0.77}
    study = logitcore.Study(short, lead=48, without=["mslp"], **choices)
    [answer] = logitcore.show(study).answers
    row, coef = chosen_row(answer), study.coefficients()
    assert row["Bound μ"] == 0.77
    assert coefficients(row) == pytest.approx(coef.to_numpy())
    assert row["Skill on unseen days, %"] == pytest.approx(100 * study.summary()["skill"])
    assert f"{row['Skill on unseen days, %']:.0f} % better" in answer.sentence
    assert f"= {coef[coef.abs().idxmax()]:.3g}".replace("-", "−") in answer.sentence
    assert "with all inputs" in answer.sentence
    other = logitcore.Study(short, lead=24, without=["mslp"], **choices)
    assert row["Skill at 24 h, %"] == pytest.approx(100 * other.summary()["skill"], abs=1e-3)
    if penalty == "lasso":
        assert row["Refitted skill, %"] == pytest.approx(100 * study.refitted_skill())
        assert f"score {100 * study.refitted_skill():.0f} %" in answer.sentence
    for words in (penalty.title(), "without Pressure", f"{len(coef)} inputs", "Simulated"):
        assert words in answer.caption


def test_another_bound_changes_neither_the_scene_nor_the_caption(short):
    choices = {"station": short.stations[0], "lead": 48, "inputs": "I"}
    tight, loose = (
        logitcore.show(logitcore.Study(short, mu=mu, **choices)).answers[0] for mu in (0, 1)
    )
    assert tight.figure.text is loose.figure.text
    assert tight.caption == loose.caption
    assert tight.sentence.startswith("0 of") and "coefficients" not in tight.sentence


def sample(rows, inputs):
    random = np.random.default_rng(0)
    X = random.normal(size=(rows, inputs))
    return X, X[:, 0] + random.normal(size=rows) > 0


X, Y = sample(150, 4)
ODD = pd.DataFrame(X, columns=['a "b" </script>', "twice", "twice", 7])
PATHS = {
    "array": lambda: logitcore.lasso_path(X, Y),
    "odd names": lambda: logitcore.lasso_path(ODD, Y),
    "constant column": lambda: logitcore.lasso_path(np.c_[X, np.ones(len(X))], Y),
    "one input": lambda: logitcore.ridge_path(X[:, 0], Y),
    "brier": lambda: logitcore.ridge_path(X, Y, "brier"),
    "wide": lambda: logitcore.lasso_path(*sample(40, 300)),
    "given penalties": lambda: logitcore.lasso_path(X, Y, lams=[0.1, 0.03, 0.01]),
    "repeated empty fits": lambda: logitcore.lasso_path(X, Y, lams=[9, 8, 0.01]),
    "one fit": lambda: logitcore.lasso_path(X, Y, lams=[0.05]),
    "coarse": lambda: logitcore.lasso_path(X, Y, points=5),
    "separable": lambda: logitcore.lasso_path(X, X[:, 0] > 0),
    "empty": lambda: logitcore.lasso_path(X, Y, lams=[9]),
    "uncorrelated": lambda: logitcore.lasso_path([0, 0, 1, 1], [0, 1, 0, 1]),
}


@pytest.mark.parametrize("kind", PATHS)
def test_any_path_opens_on_its_best_fit_and_tells_of_rows(kind):
    path = PATHS[kind]()
    [answer] = logitcore.show(path).answers
    row, best = chosen_row(answer), path.loo_score.argmin()
    assert row["Bound μ"] == path.mu[best]
    assert coefficients(row) == pytest.approx(path.coef[best])
    assert row.filter(like="Leave-one-out").item() == pytest.approx(path.loo_score[best])
    assert f"{path.score.title()} score is {path.loo_score[best]:.3f}" in answer.sentence
    assert answer.table["Bound μ"].tolist() == sorted(set(path.mu))
    assert answer.table.columns.is_unique
    assert " rows; " in answer.caption and "day" not in answer.caption + answer.sentence
    bars = json.loads(answer.figure.text)["panels"][1]["rows"]
    assert sorted(column for bar in bars for column in bar["entries"]) == [
        *range(path.coef.shape[1])
    ]


@pytest.mark.parametrize(
    ("kind", "words"),
    [
        ("separable", "separable"),
        ("wide", "can flatter"),
        ("empty", "Every coefficient is 0"),
        ("one fit", "cannot move"),
    ],
)
def test_a_path_that_misleads_says_why(kind, words):
    assert words in " ".join(logitcore.show(PATHS[kind]()).warnings)
    assert logitcore.show(PATHS["array"]()).warnings == []
