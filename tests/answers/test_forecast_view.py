"""The view of a week, and Data's answers: they say what was used, in the figure's units."""

import numpy as np
import pytest

from logitcore import Study
from logitcore.answers.data import figures
from logitcore.errors import InputError
from logitcore.inputs.setup import Event, Setup
from logitcore.showing import show


@pytest.fixture
def archive(make_archive):
    random = np.random.default_rng(0)
    forecast = random.gamma(1, 2, 200)
    obs = np.maximum(forecast + random.normal(-1, 1, 200), 0)
    obs[:10] = np.nan
    return make_archive(obs, prcp_h=forecast)


@pytest.mark.parametrize("thresholds", [None, [2, 40, 1]])
def test_the_week_is_the_studys_in_per_cent(archive, thresholds):
    study = Study(archive, inputs="I", threshold=2, penalty="ridge", mu=0.5)
    (answer,) = show(study, "forecast", day="2020-07-01", thresholds=thresholds).answers
    expected, table = study.forecast("2020-07-01", thresholds), answer.table
    for heading, column in (("Probability", "probability"), ("Skill over usual", "skill")):
        np.testing.assert_allclose(table[f"{heading}, %"], 100 * expected[column], atol=0.011)
    np.testing.assert_allclose(answer.figure.data[0].y, table["Probability, %"], atol=0.006)
    assert set(table["Observed, mm"]) == {archive.table["obs"][182]}
    assert "171 training days, 2020-01-11 to 2020-06-29" in answer.caption
    assert "ridge with the bound μ = 0.5 for rain above 2 mm, and with the rec" in answer.caption
    assert ("above 40 mm" in answer.caption) == bool(thresholds)
    assert ("above 5 mm" in answer.caption) == (not thresholds)


@pytest.mark.parametrize("options", [{"day": "1/7/2020"}, {"thresholds": []}, {"thresholds": "x"}])
def test_a_bad_option_is_refused_by_its_name(archive, options):
    with pytest.raises(InputError, match=next(iter(options)).rstrip("s")):
        show(Study(archive, inputs="I"), "forecast", **options)


def test_datas_captions_count_their_own_days_and_name_no_threshold(archive):
    setup = Setup("A", 24, "I", Event(3))
    pairs, usable = (
        figures.observed_against_forecast(archive, setup),
        figures.usable_days(archive, setup),
    )
    assert "190 days, 2020-01-11 to 2020-07-18" in pairs.caption
    assert "200 days, 2020-01-01 to 2020-07-18" in usable.caption
    assert "3 mm" not in pairs.caption + usable.caption
    assert pairs.table["Observed, mm"].tolist() == archive.table["obs"][10:].tolist()
    assert usable.table.iloc[0].tolist() == ["2020-01", 21, 10, 0]


def test_the_shares_of_a_yes_or_no_outcome_are_in_per_cent(make_archive):
    archive = make_archive([0, 0, 0, 1] * 10 + [1] * 40, prcp_h=[0] * 40 + [1] * 40)
    answer = figures.observed_against_forecast(archive, Setup("A", 24, "I"))
    assert answer.table["Outcome is yes, %"].tolist() == [25, 100]
