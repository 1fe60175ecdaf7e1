"""Picked inputs and chosen months, from the matrix to the commands and the saved model."""

import json
from datetime import date

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from logitcore import InputError, Study, load
from logitcore.archives import simulate
from logitcore.inputs import input_selection, periods, sets
from logitcore.inputs.cases import NO_SEASON, PICKED_SEASON, select_cases
from logitcore.inputs.setup import PICKED, Event, Setup, comparable
from logitcore.models import saved
from logitcore.studies import forecast, two_setups
from logitcore.validation.folds import blocked_folds
from logitcore.validation.tuning import Tuning
from tests.cli.test_models import run, table_of

WINTER, SUMMER = periods.SEASONS["Dec–Feb"], periods.SEASONS["Jun–Aug"]
PLACE = ("Fablehaven", 48)
DATA = ("simulated", "--station", "Fablehaven", "--lead", 48)


@pytest.fixture(scope="module")
def archive(simulated):
    return simulated.only(*PLACE)


@pytest.fixture
def twins(make_archive):
    """Columns whose names are those of derived inputs."""
    names = ["mslp_h", "mslp_h_sq", "mslp_e1", "mslp_e2", "mslp_mean", "mslp_var", "mslp_spread"]
    return make_archive([0, 1, 0], **{name: [1, 2, 4] for name in names})


@pytest.mark.parametrize("name", ["recommended", "summary", "IV", "all"])
def test_each_input_can_be_picked_alone(archive, twins, name):
    for data in (archive, twins):
        inputs = sets.resolve(data, name)
        words = input_selection.exact_words(inputs, [item.name for item in inputs])
        assert [input_selection.named(inputs, [w]) for w in words] == [(i,) for i in inputs]
        offers = input_selection.offers(data, name)
        assert set(words) <= set(offers) and len(set(offers.values())) == len(offers)


def test_an_exact_word_is_the_own_name_where_that_names_no_more(archive):
    inputs = sets.resolve(archive, "recommended")
    words = input_selection.exact_words(inputs, ["prcp_mean_cbrt", "mslp_h", "mslp_h_sq"])
    assert words == ("prcp_mean_cbrt", "mslp_h:plain", "mslp_h_sq")


def test_a_pick_in_winter_is_those_columns_on_those_days(archive):
    study = Study(archive, only=["prcp_h", "mslp_h:plain"], months=[12, 1, 2])
    rows = archive.table[archive.table["date"].dt.month.isin([12, 1, 2])].dropna()
    assert list(study.X) == ["prcp_h_cbrt", "mslp_h"]
    assert_allclose(study.X, np.column_stack([np.cbrt(rows["prcp_h"]), rows["mslp_h"]]))
    assert "Dec–Feb" in repr(study) and "only prcp_h" in repr(study)
    assert list(study.skill()["inputs"]) == [PICKED]


def test_the_season_is_in_a_pick_if_it_is_named_and_only_then(archive):
    assert "season_cos" not in Study(archive, only="prcp").X
    whole, pick = (Study(archive, months=WINTER, only=o) for o in (None, ["season", "prcp"]))
    assert "season_cos" not in whole.X and NO_SEASON in whole.notes
    assert "season_cos" in pick.X and PICKED_SEASON in pick.notes
    assert list(Study(archive, only="season").X) == ["season_cos", "season_sin"]


def test_folds_are_runs_of_the_chosen_days(archive):
    cases = select_cases(archive, Setup(*PLACE, months=WINTER))
    dates = [cases.rows["date"][fold] for fold in blocked_folds(cases)]
    assert all(a.max() < b.min() for a, b in zip(dates, dates[1:], strict=False))


def test_six_months_are_counted_in_the_chosen_months(archive):
    start, end = periods.six_months(archive, PLACE[0], SUMMER)
    assert (
        len(periods.in_period(archive, Setup(*PLACE, start=start, end=end, months=SUMMER))) == 182
    )


@pytest.mark.parametrize(
    ("given", "label"),
    [
        ("12,1,2", "Dec–Feb"),
        ([2, 12, 1, 1], "Dec–Feb"),
        (" 4, 06,7,8", "Apr, Jun–Aug"),
        (np.int64(5), "May"),
        (range(2, 13), "Feb–Dec"),
        (range(1, 13), ""),
    ],
)
def test_months_are_read_and_named(given, label):
    assert periods.months_label(periods.parse_months(given)) == label


@pytest.mark.parametrize(
    ("options", "message"),
    [
        *(({"months": m}, "is not a month") for m in (0, 13, "", "1,,2", "12-2", 1.5, True, "Dec")),
        ({"months": 7, "end": "2001-03-31"}, "no day in Jul .* among Jan–Mar"),
        ({"only": "wind"}, "no input 'wind' to pick from recommended"),
        ({"only": "mslp_h", "without": "mslp"}, "Every picked input is left out"),
    ],
)
def test_refusals(archive, options, message):
    with pytest.raises(InputError, match=message):
        Study(archive, **options)


def test_a_plain_table_takes_a_pick_and_no_months():
    random = np.random.default_rng(0)
    frame = pd.DataFrame(random.normal(size=(90, 2)), columns=["a,b", "c"])
    table = load(frame.assign(kind=["x", "y", "z"] * 30, outcome=random.integers(2, size=90)))
    assert list(Study(table, only="a,b").X) == ["a,b"]
    with pytest.raises(InputError, match="no dates, so leave out the months"):
        Study(table, months=1)


def test_a_pick_and_the_sets_beside_it_share_their_days(make_archive):
    gappy = make_archive([0, 1] * 4, prcp_h=range(8), mslp_h=[np.nan, 3, 1, 4, 1, 5, 9, 2])
    setups = comparable(gappy, Setup("A", 24, "II", only=("mslp",)), ["I", PICKED])
    assert [len(select_cases(gappy, one).y) for one in setups] == [7, 7]


def test_only_a_set_that_knock_outs_change_says_so(archive):
    setup = Setup(*PLACE, "II", without=("mslp",), only=("prcp_h", "mslp_h"))
    found = [input_selection.set_label(archive, setup.with_set(n)) for n in ("I", "II", PICKED)]
    assert found == ["I: one run", "II without Pressure", "Your pick without Pressure"]


def test_skill_draws_the_pick_beside_untouched_sets():
    common = ("skill", *DATA, "--months", "6,7,8", "--folds", 0)
    whole = table_of(run(*common, "--inputs", "I,II"))
    beside = table_of(run(*common, "--inputs", "I,II", "--only", "mslp"))
    alone = table_of(run(*common, "--inputs", "II", "--only", "mslp"))
    pd.testing.assert_frame_equal(beside, pd.concat([whole, alone], ignore_index=True))
    assert list(beside["inputs"]) == ["I", "II", PICKED]


def test_a_saved_model_keeps_its_pick_and_warns_outside_its_months(tmp_path):
    file = tmp_path / "model.json"
    run("fit", *DATA, "--only", "prcp_share_1", "--months", "12,1,2", "-o", file)
    (entry,) = (whole := json.loads(file.read_text()))["models"]
    assert (entry["set"], entry["only"]) == ("recommended", ["prcp_share_1"])
    assert entry["months"] == [1, 2, 12] and len(entry["inputs"]) == 1
    year = ("predict", file, *DATA, "--start", "2001-01-01", "--end", "2001-12-31")
    assert "Warning: 275 of 365 rows" in (everywhere := run(*year)).stderr
    assert table_of(everywhere)["probability"].notna().all()
    assert "Warning" not in (january := run(*year, "--months", 1)).stderr
    assert len(table_of(january)) == 31
    entry["months"] = [0]
    with pytest.raises(InputError, match="damaged"):
        saved.from_json(json.dumps(whole).encode(), "The file")


def test_a_forecast_opens_inside_the_months_and_warns_outside_them():
    short = simulate(days=500, leads=[24])
    setup = Setup(short.stations[0], 24, "recommended", only=("prcp_mean",), months=SUMMER)
    table, notes = forecast.forecast_at(short, setup, [Event()])
    assert table["date"][0].month in SUMMER and "far off" not in " ".join(notes)
    table, notes = forecast.forecast_at(short, setup, [Event()], date(2002, 1, 10))
    assert table["n"][0] == 92 and "far off in January" in " ".join(notes)


def test_a_model_of_some_months_is_compared_on_those(archive):
    winter = Setup(*PLACE, "I", end=date(2002, 6, 1), months=WINTER)
    days = two_setups.unseen_scores(archive, winter, Tuning()).index
    assert set(days.month) == set(WINTER) and days.max().year > 2002
    with pytest.raises(InputError, match="no day in common"):
        two_setups.require_same_outcome(winter, Setup(*PLACE, months=SUMMER))
