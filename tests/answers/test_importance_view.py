"""Importance's view: its tables and captions say what its charts show."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import logitcore
from logitcore.answers.importance.view import view
from logitcore.archives import Archive
from logitcore.errors import InputError
from logitcore.inputs.periods import six_months
from logitcore.inputs.setup import Setup
from logitcore.validation.tuning import Tuning

SETUP = Setup("A", 24, "recommended")


@pytest.fixture(scope="module")
def archive():
    """Simulated. `gust` nearly repeats `wind`, and B's record starts two years after A's."""
    random, frames = np.random.default_rng(1), []
    for station, first in {"A": "2010-01-01", "B": "2012-01-01"}.items():
        wind, fog, noise, error = random.normal(size=(4, 700))
        obs = (random.random(700) < expit(2 * wind + fog)) * random.exponential(9, 700)
        columns = {"wind": wind, "gust": wind + 0.05 * error, "fog": fog, "noise": noise}
        keys = {"station": station, "date": pd.date_range(first, periods=700), "lead_h": 24}
        frames.append(pd.DataFrame(keys | {"obs": obs} | columns))
    return Archive("simulated", pd.concat(frames, ignore_index=True), tuple(columns))


@pytest.fixture(scope="module")
def answers(archive):
    return view(archive, SETUP, Tuning(), "threshold").answers


def test_the_losses_are_in_points_as_drawn_and_as_a_refit_finds(archive, answers):
    table = answers[3].table.set_index("Group")["Loss, points of skill"]
    drawn = re.findall(r'aria-label="(\S+) ', answers[3].figure.replace("−", "-"))
    assert list(table.round(1)) == list(map(float, drawn))
    whole, rest = (
        logitcore.Study(archive, station="A", lead=24, without=out).summary()["skill"]
        for out in ([], ["fog"])
    )
    assert table["fog"] == pytest.approx(100 * (whole - rest), abs=1)


def test_the_contributions_add_up_to_the_shortlists_whole_skill(answers):
    *shares, total = answers[0].table["Contribution, points of skill"]
    assert sum(shares) == pytest.approx(total) == answers[1].table["Skill, %"].iloc[-1]


def test_a_comparison_names_every_threshold_with_its_own_bound(archive, answers):
    bounds = answers[2].table.groupby("Threshold")["Bound μ"].first()
    assert len(bounds) == 5
    for name, mu in bounds.items():
        assert f"{mu:.3g} ({name})" in answers[2].caption
    study = logitcore.Study(archive, station="A", lead=24, threshold=5)
    assert bounds["above 5 mm"] == pytest.approx(study.summary()["mu"])


def test_other_stations_have_their_own_six_months_but_share_chosen_dates(archive):
    start, end = six_months(archive, "A")
    own = view(archive, replace(SETUP, start=start, end=end), Tuning(), "station").answers[2]
    assert set(own.table["Station"]) == {"A", "B"}
    assert "182 days, 2010-01-01 to 2012-06-30" in own.caption and "six months" in own.caption
    dates = replace(SETUP, start=start, end=end.replace(month=9))
    shared = view(archive, dates, Tuning(), "station").answers[2]
    assert "Nothing could be fitted at B" in shared.sentence and "six months" not in shared.caption


def test_an_adopted_shortlist_keeps_the_caption_of_the_whole_set(archive, answers):
    marked = answers[1].table.query("Marked == 'yes'")["Inputs"].item()
    first, fewest, *_ = view(archive, replace(SETUP, only=tuple(marked.split())), Tuning()).answers
    assert "2 inputs" in first.caption
    assert fewest.caption.startswith(answers[1].caption) and "whole set" in fewest.caption


def test_a_file_has_the_stand_ins_and_the_key(archive):
    text = view(archive, SETUP, Tuning(), "threshold").to_html()
    assert re.search("“(wind|gust)” can be swapped for “(wind|gust)”", text)
    assert "A set is enough if" in text


def test_an_unknown_comparison_is_refused_and_an_impossible_one_is_warned_of(archive):
    with pytest.raises(InputError, match="over must be one of lead, station, season, threshold"):
        view(archive, SETUP, Tuning(), "leads")
    shown = view(archive, SETUP, Tuning(), "lead")
    assert shown.warnings == ["This data has too few lead times to compare them."]
    assert shown.answers[2].question == "Does it change with the station?"
