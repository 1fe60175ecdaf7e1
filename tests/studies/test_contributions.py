"""Contributions, against every order by brute force and on designs with a known answer."""

import shlex
from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from sklearn.metrics import log_loss

import logitcore
from benchmarks.honesty import contributions as bench
from benchmarks.honesty.ranking import SETUP, design
from logitcore.answers.importance.contributions import sentence
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.periods import six_months
from logitcore.inputs.setup import Event, Setup
from logitcore.studies.importance.contributions import (
    COLUMNS,
    MOST_VARIABLES,
    POOLED,
    contributions,
    contributions_at,
)
from logitcore.studies.importance.shapley import owen_values
from logitcore.validation.refits import Refits
from logitcore.validation.tuning import Tuning


def over_every_order(worth, teams):
    """Owen's definition: the mean gain over the orders that keep each team together."""
    team_of = {player: number for number, team in enumerate(teams) for player in team}
    gains = []
    for order in permutations(team_of):
        changes = sum(team_of[a] != team_of[b] for a, b in zip(order, order[1:], strict=False))
        if changes == len(teams) - 1:
            before = {player: frozenset(order[: order.index(player)]) for player in team_of}
            gains.append([worth(before[p] | {p}) - worth(before[p]) for p in sorted(team_of)])
    return np.mean(gains, axis=0)


def overlapping(players, seed):
    """A game like ours: players cover parts of one signal, and each part counts once."""
    covers = np.random.default_rng(seed).random((players, 40)) ** 3
    return lambda coalition: covers[list(coalition)].max(axis=0, initial=0)


@pytest.mark.parametrize("teams", [[[0], [1], [2], [3]], [[0, 1], [2], [3, 4, 5]], [[0, 1, 2]]])
def test_owen_values_match_their_definition(teams):
    worth = overlapping(6, 0)
    assert_allclose(owen_values(worth, teams, 1000).values, over_every_order(worth, teams))


def test_sampled_values_add_up_and_lie_within_their_error():
    teams, errors = [[0, 1], [2, 3], *([player] for player in range(4, 10))], []
    for seed in range(10):
        worth = overlapping(10, seed)
        exact, sampled = (owen_values(worth, teams, budget) for budget in (10_000, 200))
        assert_allclose(sampled.values.sum(axis=0), worth(range(10)))
        errors += list((sampled.values - exact.values).mean(axis=1) / sampled.player_error)
    assert 0.3 < np.std(errors) < 1.3


def test_a_long_record_against_fits_from_scratch(simulated):
    setup = Setup("Mockford", 72, "prcp+mslp:h+mean:plain")
    cases = select_cases(simulated, setup)
    table = contributions(simulated, setup, Refits.of(cases, Tuning("lasso", 3.0))).to_frame()
    path, y = logitcore.lasso_path(cases.X, cases.y), cases.y
    lam, climatology = path.at(3.0).lam, log_loss(y, (y.sum() - y) / (len(y) - 1))
    players = [[0, 1], [2], [3], [4], [5]]  # the season, then each variable's run and mean
    known = {frozenset(): 0}

    def skill(coalition):
        if coalition not in known:
            columns = [column for player in coalition for column in players[player]]
            score = logitcore.lasso_path(cases.X[:, columns], y, [lam]).loo_score[0]
            known[coalition] = 1 - score / climatology
        return known[coalition]

    expected, everyone = over_every_order(skill, [[0], [1, 2], [3, 4]]), frozenset(range(5))
    rows = {
        ("season", ""): {0},
        ("prcp", ""): {1, 2},
        ("prcp", "run"): {1},
        ("mslp", "ensemble"): {4},
    }
    assert list(table) == COLUMNS and len(table) == 7
    for key, own in rows.items():
        found = table.set_index(["variable", "part"]).loc[key]
        assert list(found[["contribution", "alone", "unique"]]) == pytest.approx(
            [
                expected[list(own)].sum(),
                skill(frozenset(own)),
                skill(everyone) - skill(everyone - own),
            ],
            abs=1e-5,
        )


@pytest.mark.parametrize(
    "tuning", [Tuning(), Tuning("lasso", 0.5), Tuning("lasso", 0.0), Tuning("ridge")], ids=str
)
@pytest.mark.parametrize("short", [True, False])
def test_the_parts_add_up_to_the_models_skill(simulated, tuning, short):
    setup = Setup(
        "Fablehaven", 120, "summary", Event(), *six_months(simulated, "Fablehaven") * short
    )
    refits = Refits.of(select_cases(simulated, setup), tuning)
    found = contributions(simulated, setup, refits)
    total = sum(variable.contribution.value for variable in found.variables)
    assert total == pytest.approx(refits.whole.skill().value, abs=1e-9)
    for variable in (v for v in found.variables if v.variable != "season"):
        assert [part.part for part in variable.parts] == ["run", "ensemble"]
        assert sum(part.contribution.value for part in variable.parts) == pytest.approx(
            variable.contribution.value
        )


def test_twins_share_equally_and_are_not_ordered():
    found = bench.split(design("twins", 1600, 0), SETUP)
    share = {variable.variable: variable for variable in found.variables}
    assert share["a"].contribution.value == pytest.approx(
        share["twin"].contribution.value, abs=0.01
    )
    assert share["twin"].alone > 0.1 and share["twin"].is_dispensable and share["b"].is_needed
    assert ["twin", "a"] in [[one.variable for one in tier] for tier in found.tiers]  # data's order
    assert not any(share[f"noise{letter}"].helps for letter in "wxyz")


@pytest.mark.slow
def test_a_wide_table_pools_its_weakest_columns(make_archive):
    random = np.random.default_rng(0)
    X = random.normal(size=(40, 800))
    y = X[37] + X[38] > random.logistic(size=800)
    archive = make_archive(y, **{f"x{'i' * j}": column for j, column in enumerate(X)})
    table, notes = contributions_at(archive, SETUP)
    assert (
        len(table) == MOST_VARIABLES
        and POOLED in set(table["variable"])
        and "share one" in notes[-1]
    )
    assert set(table["variable"][:2]) == {f"x{'i' * 37}", f"x{'i' * 38}"}
    assert len(" ".join(table["inputs"]).split()) == 42


def test_a_columns_categories_are_one_group():
    rng = np.random.default_rng(5)
    deck = rng.choice(["upper", "middle", "lower"], 600)
    age = rng.normal(size=600)
    outcome = 2 * (deck == "upper") - 2 * (deck == "lower") + rng.logistic(size=600) > 0
    table = pd.DataFrame({"deck": deck, "age": age, "outcome": outcome.astype(int)})
    found = logitcore.Study(logitcore.load(table)).contributions()
    assert list(found["variable"]) == ["deck", "age"] and set(found["part"]) == {""}
    assert len(shlex.split(found["inputs"][0])) == 2


def test_no_skill_and_too_few_events_are_said(make_archive):
    archive = design("noise", 182, 0)
    assert "no clear skill" in sentence(bench.split(archive, SETUP), archive)
    x = np.arange(200.0)
    with pytest.raises(InputError, match="splitting the skill needs.* 9 with the event"):
        contributions_at(make_archive(x % 23 == 0, x=x), SETUP)


def test_at_brussels_the_run_is_good_alone_and_adds_nothing(airports):
    said = sentence(bench.split(airports, Setup("Brussels", 24, "recommended")), airports)
    assert said.startswith("Rain gives 53 of the 54 points of skill")
    assert "run alone would give 49 points, but adds next to nothing to the ensemble" in said


@pytest.mark.slow
def test_rain_leads_at_the_airports_and_at_axams(airports, axams):
    assert bench.rain_leads(airports) == [True] * 20
    found = bench.split(axams, Setup("Axams", 24, "recommended"))
    assert len(found.variables) == 11 and [one.label for one in found.leaders] == ["Rain"]


@pytest.mark.slow
def test_intervals_hold_and_noise_does_not_help():
    assert bench.weather_rates(20, 182, 168)["interval holds"] >= 90
    assert bench.useless_rates("persistent", 182, 10)["interval above 0"] <= 5
