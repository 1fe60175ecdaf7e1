"""Does it change? The verdicts, and the sentences that the page makes of them."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from logitcore.answers.importance import change
from logitcore.answers.importance.change_sentences import sentence
from logitcore.answers.importance.view import compared
from logitcore.archives import Archive
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.periods import SEASONS
from logitcore.inputs.setup import Event, Setup
from logitcore.studies.cache import cached
from logitcore.studies.importance.change import comparisons
from logitcore.studies.importance.differences import REST, WHOLE, differences
from logitcore.studies.importance.shared import column_of, contributions_of
from logitcore.validation.intervals import Estimate
from logitcore.validation.refits import Refits
from logitcore.validation.tuning import Tuning

SETUP = Setup("A", 24, "all")
LEADS = (24, 48, 72, 96, 120)


def record(weights, days=1500, seed=0):
    """For each station and lead, the weight of each column in the log-odds of rain."""
    random, dates, frames = np.random.default_rng(seed), pd.date_range("2000", periods=days), []
    for (station, lead), own in weights.items():
        columns = {name: random.normal(size=days) for name in own}
        log_odds = sum((w(dates) if callable(w) else w) * columns[n] for n, w in own.items())
        obs = 3.0 * (random.random(days) < expit(log_odds))
        keys = {"station": station, "date": dates, "lead_h": lead, "obs": obs}
        frames.append(pd.DataFrame(keys | columns))
    return Archive("simulated", pd.concat(frames, ignore_index=True), tuple(columns))


def compare(archive, over, setup=SETUP):
    return change.Comparison(archive, setup, over, comparisons(archive, setup)[over])


def chart(archive, over, setup=SETUP):
    return compared(compare(archive, over, setup), Tuning())


@pytest.fixture(scope="module")
def fading_run():
    weights = zip(LEADS, [(1.5, 1.5), (1, 1.5), (0, 1.5), (0, 1.5), (0, 0)], strict=True)
    return record(
        {("A", h): {"mslp_h": run, "t2m_h": 0, "mslp_mean": mean} for h, (run, mean) in weights}
    )


def test_the_run_is_dropped_where_it_is_useless_and_not_where_nothing_has_skill(fading_run):
    said = chart(fading_run, "lead").sentence
    assert re.match(r"The skill is 3\d points at 24 h, but 0 at 120 h\. The single", said)
    assert said.endswith(
        "The single run is needed up to 48 h and can be dropped from 72 to 96 h. The ensemble is "
        "needed up to 96 h. At 120 h, these days show no clear skill."
    )


def test_a_loss_is_that_of_all_variables_runs(fading_run):
    column = column_of(fading_run, SETUP, Tuning(), False)
    rest = select_cases(fading_run, replace(SETUP, without=("mslp_h", "t2m_h")))
    loss = column.contributions.skill.value - Refits.of(rest, Tuning()).whole.skill().value
    assert column.losses["run"].value == pytest.approx(loss, abs=0.003)


@pytest.mark.parametrize("lead", LEADS[:2])
def test_a_column_is_the_first_chart_at_its_lead(fading_run, lead):
    setup = replace(SETUP, lead=lead)
    first = cached(contributions_of, fading_run, setup, Tuning(), False)
    table = chart(fading_run, "lead").table
    own = table[table["Lead time"] == f"{lead} h"]["Contribution, points of skill"].dropna()
    assert list(own) == [100 * x for x in (*first.to_frame()["contribution"], first.skill.value)]


def test_one_disastrous_day_does_not_hide_that_the_ensemble_is_needed(airports):
    """Without it, the parabola in the run's rain calls one very wet day dry."""
    column = column_of(airports, Setup("Brussels", 24, "summary"), Tuning(), True)
    assert column.losses["ensemble"].high < 0.2 and column.verdict("ensemble") == "needed"


@pytest.mark.parametrize(
    ("verdicts", "said"),
    [
        (
            "nn?cc",
            "is needed up to 48 h and can be dropped from 96 h on; these days cannot tell at 72 h",
        ),
        ("ccccc", "can be dropped at every lead time"),
        (
            "nn?nc",
            "is needed up to 48 h and can be dropped at 120 h; the answer wavers from 72 to 96 h",
        ),
        ("?nnn?", "is needed from 48 to 96 h; these days cannot tell at 24 and 120 h"),
    ],
)
def test_the_sentence_names_only_leads_with_that_verdict(fading_run, verdicts, said):
    losses = {"n": (0.05, 0.02, 0.08), "c": (0.002, -0.005, 0.009), "?": (0.002, -0.03, 0.034)}
    column, over = column_of(fading_run, SETUP, Tuning(), True), compare(fading_run, "lead")
    results = {
        setup: replace(column, losses={"run": Estimate(*losses[verdict])})
        for setup, verdict in zip(over.setups, verdicts, strict=True)
    }
    assert sentence(over, results) == f"The single run {said}."


def test_a_small_loss_is_not_slight_where_it_may_be_most_of_the_skill(fading_run):
    column = column_of(fading_run, SETUP, Tuning(), True)
    column = replace(column, losses={"run": Estimate(0.008, -0.002, 0.018)})
    weak = replace(column.contributions, skill=Estimate(0.02, 0.005, 0.035))
    assert column.verdict("run") == "can go"
    assert replace(column, contributions=weak).verdict("run") == "unclear"


@pytest.mark.parametrize(("low", "close"), [(0.0005, True), (-0.0005, True), (0.003, False)])
def test_a_verdict_on_the_edge_is_a_close_call(fading_run, low, close):
    column = column_of(fading_run, SETUP, Tuning(), True)
    assert replace(column, losses={"run": Estimate(0.03, low, 0.06)}).is_close_call == close


def test_nothing_is_claimed_before_all_columns_are_in(fading_run):
    over, column = compare(fading_run, "lead"), column_of(fading_run, SETUP, Tuning(), True)
    assert change.answer(over, {SETUP: column}).sentence == "Fitting: 1 of 5 columns are ready."
    refused = dict.fromkeys(over.setups, InputError("Too few days."))
    said = "Nothing could be fitted for any lead time. Too few days."
    assert change.answer(over, refused).sentence == said


def test_forecast_models_are_sources():
    models = {"prcp_h_gfs_seamless": 0, "prcp_h_icon_seamless": 0, "prcp_h_ecmwf_ifs025": 2}
    said = chart(record({("A", 24): models, ("A", 48): models}), "lead").sentence
    assert "can each be dropped at every lead time. ecmwf_ifs025" in said
    assert "is needed at every lead time. Drop no more than one" in said


def test_stations_differ_only_where_they_do():
    same, other = {"wind": 1.5, "fog": 0.5}, {"wind": 0.5, "fog": 1.5}
    alike = record({(name, 24): same for name in "ABCDEF"})
    assert chart(alike, "station").sentence == (
        "wind clearly gives the most at every station. These days show no clear difference "
        "between the stations in what any variable gives."
    )
    found = chart(record({("A", 24): same, ("<B>", 24): other}), "station")
    assert re.match(r"(wind|fog) gives 2\d points at (A|<B>), but \d at", found.sentence)
    assert found.sentence.endswith("fog clearly gives the most at <B>, and wind at A.")
    assert "<B>" not in found.figure


def test_seasons_are_compared_with_each_other_beside_the_whole_year():
    archive = record({("A", 24): {"wind": 1, "fog": lambda day: 2 * day.month.isin([6, 7, 8])}})
    over = compare(archive, "season")
    assert [over.name(one) for one in over.shown] == ["All year", *SEASONS]
    columns = {one: column_of(archive, one, Tuning(), False) for one in over.setups}
    found = {key: larger.months for key, larger, _ in differences(columns)}
    assert found == dict.fromkeys([("fog", ""), WHOLE], (6, 7, 8))


def test_small_changes_of_several_variables_are_found_together():
    small = dict.fromkeys("bcdef", 0.4)
    weights = {("A", 24): {"a": 2} | small, ("B", 24): {"a": 2} | dict.fromkeys(small, 0)}
    archive = record(weights, days=2500)
    columns = {
        s: column_of(archive, s, Tuning(), False) for s in compare(archive, "station").setups
    }
    assert (REST, SETUP) in [one[:2] for one in differences(columns)]
    assert "The variables other than a together give" in chart(archive, "station").sentence


def test_a_threshold_without_events_is_named():
    said = chart(record({("A", 24): {"wind": 1, "fog": 0}}), "threshold").sentence
    assert "Nothing could be fitted at thresholds of 5 and 10 mm." in said


def test_only_what_applies_is_offered(simulated):
    setup = Setup(simulated.stations[0], 48, event=Event(2))
    found = comparisons(simulated, setup)
    assert list(found) == ["lead", "station", "season", "threshold"]
    assert [one.event.threshold for one in found["threshold"]] == [0.2, 1, 2, 5, 10]
    short = record({("A", 24): {"wind": 1}}, days=100)
    assert list(comparisons(short, SETUP)) == ["threshold"]
    plain = replace(record({("A", 24): {"wind": 1}}), dated=False, observed="sold")
    assert comparisons(plain, SETUP) == {}
