"""One day that decides a skill is named, and an interval's words never repeat a number."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.special import expit

from logitcore.archives.layout import FIRST_ROW
from logitcore.inputs.setup import Setup
from logitcore.studies.importance.contributions import contributions_at
from logitcore.studies.importance.group_ranking import importance_at
from logitcore.studies.importance.shortlist import shortlist_at
from logitcore.studies.saving import fit_place
from logitcore.studies.skill import skill_at
from logitcore.validation.climatology import climatology_log_odds
from logitcore.validation.held_out import HeldOut
from logitcore.validation.influence import one_day_warning
from logitcore.validation.tuning import Tuning
from logitcore.words import Nouns, points, span

DATES = FIRST_ROW + np.arange(300) * 86_400


def honest(seed, level=0.0, dated=True):
    random = np.random.default_rng(seed)
    log_odds = level + 2 * random.normal(size=len(DATES))
    y = 1.0 * (random.random(len(DATES)) < expit(log_odds))
    return HeldOut(y, log_odds, climatology_log_odds(y), None, "later days", dated)


def with_miss(held_out, day=40):
    log_odds = held_out.log_odds.copy()
    log_odds[day] = 60 * (1 - 2 * held_out.y[day])
    return replace(held_out, log_odds=log_odds)


@pytest.mark.parametrize(("dated", "name"), [(True, "day, 2000-02-10"), (False, "data row 41")])
def test_a_wild_miss_is_named_with_the_skill_of_the_other_days(dated, name):
    held_out = with_miss(honest(0, dated=dated))
    warning = one_day_warning(held_out, DATES, Nouns.of(dated))
    others = held_out.take(np.arange(300) != 40).skill().value
    assert f"{name}, makes" in warning
    assert f"would be {points(others)}, not {points(held_out.skill().value)}." in warning


def test_the_warning_follows_the_measure():
    wild, nouns = with_miss(honest(0)), Nouns.of(True)
    assert one_day_warning(replace(wild, score="brier"), DATES, nouns) is None
    assert "the reference's" in one_day_warning(replace(honest(0), reference=wild), DATES, nouns)


@pytest.mark.parametrize("level", [0, -4])
def test_honest_forecasts_seldom_get_the_warning(level):
    warned = [one_day_warning(honest(seed, level), DATES, Nouns.of(True)) for seed in range(200)]
    assert sum(map(bool, warned)) <= 4


@pytest.mark.parametrize(
    ("low", "high", "words"),
    [
        (0.17, 0.6, "17 to 60 %"),
        (0.036, 0.044, "3.6 to 4.4 %"),
        (-0.0002, 0.0003, "−0.02 to 0.03 %"),
        (0.04, 0.04, "very close to 4 %"),
        (0, 0, "exactly 0 %"),
        (-3, -2, "wholly below −100 %"),
        (np.nan, np.nan, "too uncertain to tell"),
    ],
)
def test_an_interval_never_has_two_equal_ends(low, high, words):
    assert span(low, high) == words


def test_the_commands_name_the_day(make_archive):
    held_out = honest(0)
    x = held_out.log_odds.copy()
    x[40] = 60 * (1 - 2 * held_out.y[40])
    archive, setup = make_archive(held_out.y, x=x), Setup("A", 24, "all", without=("season",))
    loose = Tuning("lasso", 5.0)
    for _, notes in (
        *(at(archive, setup, loose) for at in (contributions_at, importance_at, shortlist_at)),
        fit_place(archive, setup, loose),
        skill_at(archive, setup, ["all"]),
    ):
        assert sum("One day, 2020-02-10" in note for note in notes) == 1
