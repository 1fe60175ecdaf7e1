from datetime import date

import numpy as np
import pytest
from numpy.testing import assert_allclose

from logitcore import InputError
from logitcore.inputs import sets
from logitcore.inputs.cases import select_cases
from logitcore.inputs.periods import six_months
from logitcore.inputs.setup import Event, Setup, comparable

NAN = np.nan


@pytest.fixture
def small(make_archive):
    return make_archive(
        [0, 1, 0, 2, NAN, 3],
        start="1970-01-01",
        prcp_h=[0, 1, 4, 9, 1, 1],
        prcp_e1=[1, 0, 4, 1, 1, 1],
        prcp_e2=[4, 0, 4, NAN, 1, 1],
        prcp_e3=[16, 3, 4, 9, 1, 1],
    )


def columns(cases):
    return dict(zip([item.name for item in cases.inputs], cases.X.T, strict=True))


@pytest.mark.parametrize(
    ("name", "count"), [("I", 3), ("II", 8), ("III", 54), ("IV", 314), ("summary", 17), ("root", 6)]
)
def test_sets_have_the_papers_sizes(simulated, name, count):
    assert len(sets.resolve(simulated, name)) == count


def test_summary_by_hand_with_a_missing_member_and_a_missing_observation(small):
    cases = select_cases(small, Setup("A", 24, "summary"))
    x = columns(cases)
    assert cases.y.tolist() == [0, 1, 0, 1, 1]
    assert cases.notes == ("1 of 6 days left out: no observation.", *cases.warnings)
    assert_allclose(x["season_sin"], np.sin(2 * np.pi * np.array([0, 1, 2, 3, 5]) / 365.2425))
    assert_allclose(x["prcp_h_sq"], [9, 4, 1, 36, 4])
    assert_allclose(x["prcp_mean"], [7, 1, 4, 5, 1])
    assert_allclose(x["prcp_var"], [63, 3, 0, 32, 0])


def test_roots_are_taken_of_the_members(small):
    x = columns(select_cases(small, Setup("A", 24, "root")))
    assert x["prcp_mean_root"][0] == pytest.approx(7 / 3)
    assert x["prcp_spread_root"][0] == pytest.approx(np.std([1, 2, 4], ddof=1))


def test_a_part_of_the_days_learns_its_own_centres(small):
    part = select_cases(small, Setup("A", 24, "summary")).take(np.array([0, 2]))
    assert_allclose(columns(part)["prcp_h_sq"], [4, 4])


def test_compared_sets_share_their_days(small):
    first, second = (
        select_cases(small, s) for s in comparable(small, Setup("A", 24), ["I", "III"])
    )
    assert list(first.rows["date"]) == list(second.rows["date"])
    assert len(first.y) == 4


def test_a_mix_takes_no_root_of_temperature_and_says_so(simulated):
    mix = "prcp+t2m:mean:plain+root"
    names = [item.name for item in sets.resolve(simulated, mix)]
    assert names[2:] == ["prcp_mean", "prcp_mean_root", "t2m_mean"]
    assert "Temperature" in sets.absences(simulated, mix)[0]


def test_a_mix_survives_odd_names():
    mix = sets.Mix(("a+b", "c:d,e"), ("other",), ("plain",))
    assert sets.Mix.parse(str(mix)) == mix


def test_six_months_are_182_days(simulated):
    station = simulated.stations[0]
    setup = Setup(station, 48, "I", Event(), *six_months(simulated, station))
    assert len(select_cases(simulated, setup).y) == 182


@pytest.mark.parametrize(
    ("setup", "message"),
    [
        (Setup("B", 24), "no station 'B'. Choose from A"),
        (Setup("A", 48), "no lead time of 48 h"),
        (Setup("A", 24, "V"), "'V' is not a set"),
        (Setup("A", 24, "wind:h:plain"), "no variable 'wind'"),
        (Setup("A", 24, event=Event(50)), "above 50 mm on 0 of 5 days.*0 to 3"),
        (Setup("A", 24, start=date(2000, 1, 1)), "between 1970-01-01 and 1970-01-06"),
    ],
)
def test_refusals(small, setup, message):
    with pytest.raises(InputError, match=message):
        select_cases(small, setup)
