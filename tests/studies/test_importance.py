"""The ranking, on designs with a known answer and against refits by another solver."""

import shlex

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.special import expit

from benchmarks.honesty.ranking import SETUP, design, rates
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.studies import importance
from logitcore.studies.importance.group_ranking import REPLACEABLE, UNCLEAR
from logitcore.studies.importance.groups import Group, near_duplicates
from logitcore.validation.curve import validation_curve
from logitcore.validation.refits import Refits
from logitcore.validation.tuning import Tuning


def ranked(archive, setup=SETUP):
    return importance.ranking(Refits.of(select_cases(archive, setup), Tuning()), setup)


def grouped(archive, setup=SETUP):
    cases = select_cases(archive, setup)
    return [{cases.inputs[j].name for j in group.columns} for group in near_duplicates(cases)]


def test_twins_are_grouped_and_a_decoy_is_not():
    assert {"a", "twin"} in grouped(design("twins", 182, 0))
    assert {"decoy"} in grouped(design("decoy", 182, 0))


def test_a_negated_twin_in_other_units_is_grouped():
    assert {"a", "twin", "negated"} in grouped(design("triplets", 182, 0))


def test_a_name_does_not_repeat_itself():
    shares = ("Rain, share above 1 mm", "Rain, share above 10 mm", "Rain, mean")
    assert Group(shares, ()).name == "Rain, share above 1 mm ≈ 10 mm ≈ mean"
    assert Group(("wind speed", "wind gust"), ()).name == "wind speed ≈ wind gust"


def test_a_chain_does_not_become_one_group(make_archive):
    random = np.random.default_rng(0)
    u, v = random.normal(size=(2, 300))
    chain = {f"x{'i' * k}": np.cos(k / 5) * u + np.sin(k / 5) * v for k in range(9)}
    groups = grouped(make_archive(u > v, **chain, flat=0 * u + 0.1, level=0 * u + 0.7))
    assert max(map(len, groups)) == 2
    assert {"flat"} in groups


def test_members_and_squares_stay_together(simulated):
    groups = grouped(simulated, Setup("Mockford", 240, "IV"))
    assert sum(map(len, groups)) == 314
    assert {"season_cos", "season_sin"} in groups and {"prcp_h", "prcp_h_sq"} in groups
    members = {f"prcp_e{k}{square}" for k in range(1, 51) for square in ("", "_sq")}
    assert any(members <= group for group in groups)


def test_the_loss_agrees_with_refits_by_another_solver():
    cases = select_cases(design("twins", 120, 1), SETUP)
    model, names = Refits.of(cases, Tuning()), [item.name for item in cases.inputs]

    def held_out(X, lams):
        scores = []
        for days, lam in zip(np.array_split(np.arange(120), 10), lams, strict=True):
            train, y = np.delete(X, days, axis=0), np.delete(cases.y, days)
            Z = (X - train.mean(axis=0)) / train.std(axis=0)
            Z = np.column_stack([np.ones(120), Z, -Z])  # β is a difference of positive parts
            seen, cost = np.delete(Z, days, axis=0), lam * (np.arange(Z.shape[1]) > 0)

            def objective(beta, seen=seen, y=y, cost=cost):
                eta = seen @ beta
                value = np.mean(np.logaddexp(0, eta) - y * eta) + cost @ beta
                return value, seen.T @ (expit(eta) - y) / len(y) + cost

            bounds = [(None, None)] + [(0, None)] * (len(cost) - 1)
            eta = Z[days] @ minimize(objective, 0 * cost, jac=True, bounds=bounds, tol=1e-12).x
            scores.append(np.logaddexp(0, eta) - cases.y[days] * eta)
        return np.mean(scores)

    lams = model.curve.folds.lambdas(model.fit.mu)
    with_all = np.logaddexp(0, (1 - 2 * cases.y) * model.whole.log_odds).mean()
    assert held_out(cases.X, lams) == pytest.approx(with_all, abs=1e-3)  # which is interpolated
    without = held_out(np.delete(cases.X, names.index("b"), axis=1), lams)
    table = importance.importance_at(design("twins", 120, 1), SETUP)[0].set_index("inputs")
    assert table["loss"]["b"] == pytest.approx(without - with_all, abs=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["twins", "triplets", "decoy", "table", "persistent", "crowd"])
def test_rates_on_a_long_record(kind):
    found = rates(kind, 1600, 6)
    assert found["true two first"] == 100
    # The mean of the crowd is all but a, so there only b is sure to be needed.
    assert found["true needed"] >= (50 if kind == "crowd" else 100)
    assert found["any useless needed"] == 0 and found["needed replaceable"] == 0
    assert found["loss in interval"] >= 80
    assert found["useless replaceable"] >= 90
    assert kind not in ("decoy", "table") or found["paper: a true one first"] == 0


@pytest.mark.slow
def test_rates_on_six_months():
    found = rates("decoy", 182, 10)
    assert found["a true one first"] >= 70 > found["paper: a true one first"]
    assert found["any useless needed"] == 0 and found["needed replaceable"] == 0
    assert found["loss in interval"] >= 85


@pytest.mark.parametrize(("kind", "days"), [("rare", 182), ("rare", 1600), ("weak", 1600)])
def test_a_group_that_is_hard_to_see_is_not_called_replaceable(kind, days):
    found = rates(kind, days, 6)
    assert found["needed replaceable"] == 0 and found["any useless needed"] == 0
    assert found["a true one first"] >= (100 if days == 1600 else 60)


@pytest.mark.parametrize(("days", "verdict"), [(182, UNCLEAR), (1600, REPLACEABLE)])
def test_only_a_long_record_can_clear_a_group(days, verdict):
    for seed in range(4):
        found = ranked(design("noise", days, seed))
        assert found.skill.low <= 0 and set(found.groups["verdict"]) == {verdict}
        assert (found.groups["loss_low"] < found.groups["loss_high"]).all()
    table, notes = importance.importance_at(design("noise", days, 0), SETUP)
    assert list(table) == importance.COLUMNS and "no clear skill" in notes[-1]


def test_too_few_events_are_not_ranked(make_archive):
    x = np.arange(200.0)
    with pytest.raises(InputError, match=r"too few days to rank.* 9 with the event"):
        importance.importance_at(make_archive(x % 23 == 0, x=x), SETUP)


def test_names_with_spaces_can_be_told_apart(make_archive):
    random = np.random.default_rng(0)
    x, error = random.normal(size=(2, 200))
    archive = make_archive(x > error, **{"wind speed": x, "it's calm": -x})
    table, _ = importance.importance_at(archive, SETUP)
    assert shlex.split(table["inputs"][0]) == ["wind speed", "it's calm"]


@pytest.mark.parametrize("inputs", ["recommended", "all"])
def test_axams_is_led_by_inputs_of_the_model_on_explore(axams, inputs):
    setup = Setup("Axams", 24, inputs)
    found, curve = ranked(axams, setup), validation_curve(axams, setup)
    size = np.abs(curve.path.at(curve.bound("auto")).coef)
    in_use = [size[columns].any() for columns in found.groups["columns"]]
    assert list(found.groups["in_model"]) == in_use and all(in_use[:10]) and not all(in_use)
    # Rain and the maximum temperature have nearly equal coefficients, and either may lead.
    assert size[found.groups["columns"][0]].max() > 0.9 * size.max()
