"""The verdicts of the ready views, on weather whose truth is known."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from benchmarks.honesty import paper as benchmark
from logitcore.answers.paper import figures, findings
from logitcore.archives import Archive
from logitcore.inputs.setup import Setup
from logitcore.studies import paper, paper_sets, paper_verdicts, skill
from logitcore.validation.curve import validation_curve
from logitcore.validation.intervals import Estimate

SETUP = Setup("A", 48)


def made_up(seed, *, days=1500, peak=None, errors=None, members=4, t2m=False):
    """Rain that follows moisture, and pressure if it has a `peak`.

    `errors` gives, for each lead, the error of the run and that which the members share. With
    `t2m`, there is a useless forecast of temperature too.
    """
    random = np.random.default_rng(seed)
    moisture, pressure = random.normal(size=days), random.normal(1013, 9, days)
    log_odds = 2 * moisture + (1 - 0.012 * (pressure - peak) ** 2 if peak else 0)
    obs = (log_odds + random.logistic(size=days) > 0) * random.uniform(1, 5, days)
    frames = []
    for lead, (run, shared) in (errors or {48: (0.3, 0.3)}).items():
        columns = {}
        for name, truth, unit in (("prcp", moisture + 6, 1), ("mslp", pressure, 2)):
            columns[f"{name}_h"] = truth + unit * random.normal(0, run, days)
            centre = truth + unit * random.normal(0, shared, days)
            for member in range(1, members + 1):
                columns[f"{name}_e{member}"] = centre + unit * random.normal(0, 0.3, days)
        if t2m:
            columns["t2m_h"] = random.normal(10, 5, days)
        dates = pd.date_range("2001-01-01", periods=days)
        keys = {"station": "A", "date": dates, "lead_h": lead, "obs": obs}
        frames.append(pd.DataFrame(keys | columns))
    return Archive("made up", pd.concat(frames, ignore_index=True), tuple(columns))


@pytest.mark.parametrize(("peak", "verdict"), [(1012, "agrees"), (1020, "differs")])
@pytest.mark.slow
def test_the_peak_is_found_where_it_was_put(peak, verdict):
    records = [paper.parabola(made_up(seed, peak=peak), SETUP) for seed in range(5)]
    assert sum(found.peak.low < peak < found.peak.high for found in records) >= 4
    for found in records:
        assert (found.bend_verdict, found.peak_verdict) == ("agrees", verdict)
        assert found.peak.high - found.peak.low < 5
        assert f"{found.peak.value:.1f} hPa" in findings.of_parabola(found)[1].here


@pytest.mark.parametrize("seed", range(3))
def test_pressure_without_an_effect_never_agrees(seed):
    found = paper.parabola(made_up(seed), SETUP)
    assert "agrees" not in (found.bend_verdict, found.peak_verdict)


@pytest.mark.parametrize(
    ("early", "late", "verdict", "sentence"),
    [
        (
            (0.1, 1),
            (1, 0.1),
            "agrees",
            "The run is clearly better at 24 h, and the ensemble at 144",
        ),
        ((1, 0.1), (1, 0.1), "differs", "The ensemble is clearly better at 24 to 144 h."),
        ((1, 0.1), (0.1, 1), "differs", "The run is clearly better at 144 h, and the ensemble at"),
        ((0.5, 0.48), (0.5, 0.48), "wide interval", "Neither is clearly better"),
    ],
)
def test_the_source_with_the_smaller_error_leads(early, late, verdict, sentence):
    archive = made_up(1, errors={24: early, 144: late})
    found = {lead: paper.sources(archive, replace(SETUP, lead=lead)) for lead in (24, 144)}
    assert figures.sources(found, "").sentence.startswith(sentence)
    assert [one.verdict for one in findings.of_sources(found)] == [verdict, "wide interval"]


RUN, LEVEL, ENSEMBLE = Estimate(-2, -3, -1), Estimate(0, -1, 1), Estimate(2, 1, 3)


def take_over(gaps, skill=ENSEMBLE):
    return paper.take_over({lead: paper.Sources(skill, skill, gap, None) for lead, gap in gaps})


@pytest.mark.parametrize(
    ("gaps", "verdict", "timing"),
    [
        ({96: RUN, 144: ENSEMBLE}, "agrees", "agrees"),
        ({24: RUN, 192: ENSEMBLE}, "agrees", "wide interval"),
        ({24: RUN, 48: ENSEMBLE}, "other leads", "differs"),
        ({24: RUN, 120: LEVEL}, "other leads", "other leads"),
        ({168: ENSEMBLE, 192: ENSEMBLE}, "other leads", "other leads"),
        ({24: RUN, 216: RUN}, "differs", "differs"),
    ],
)
def test_a_take_over_needs_leads_on_both_sides(gaps, verdict, timing):
    found = take_over(gaps.items())
    assert (found.verdict, found.timing) == (verdict, timing)
    assert take_over(gaps.items(), skill=LEVEL).verdict == "no skill"


def test_one_lead_of_ten_must_be_clearer_than_one_alone():
    barely = Estimate(1.1, 0.1, 2.1)
    assert paper_verdicts.clear_leads({24: barely}) == ([], [24])
    many = dict.fromkeys(range(24, 241, 24), LEVEL) | {24: barely, 48: RUN}
    assert paper_verdicts.clear_leads(many) == ([48], [])


@pytest.mark.parametrize(
    ("low", "high", "verdict"),
    [(-0.05, 0.05, "wide interval"), (0.001, 0.009, "agrees"), (0.02, 0.06, "differs")],
)
def test_next_to_nothing_needs_a_narrow_interval(low, high, verdict):
    assert paper_verdicts.adds_little(Estimate((low + high) / 2, low, high)) == verdict


def on_sets(archive):
    planned = skill.plan(archive, SETUP, ["I", "II", "III"], archive.leads("A"))
    assessed = {one: skill.assess(archive, one) for row in planned for one in row}
    return [findings.of_step(archive, one) for one in paper_sets.steps(archive, planned, assessed)]


@pytest.mark.parametrize(("errors", "verdict"), [((1, 0.1), "differs"), ((0.05, 2), "agrees")])
def test_the_paper_is_contradicted_where_the_ensemble_adds_skill(errors, verdict):
    found = on_sets(made_up(2, errors={48: errors}, t2m=True))
    assert found[2].verdict == verdict
    assert ("better at 48 h" in found[2].here) == (verdict == "differs")


@pytest.mark.parametrize(("last", "verdict"), [(120, "other leads"), (216, "agrees")])
def test_a_finding_needs_its_leads_and_its_inputs(last, verdict):
    found = on_sets(made_up(2, errors={last: (0.3, 0.3)}))
    assert [one.verdict for one in found] == [verdict, "other inputs", "other inputs"]
    assert ("The data covers 120 h" in found[0].here) == (last == 120)
    assert "no temperature" in found[1].here


def test_a_coin_toss_gets_no_verdict_but_that_it_has_no_skill():
    found = benchmark.rates("coin toss", 1600, 0.0, records=1)
    assert len(found) == 11 and found["wrong"].sum() == 0
    assert found.index[found["given"] > 0].tolist() == ["I"]


@pytest.mark.parametrize(
    ("errors", "lead", "verdict"),
    [((2, 0.1), 48, "agrees"), ((0.1, 2), 48, "differs"), ((2, 0.1), 168, "other leads")],
)
def test_the_best_forecast_survives_longest(errors, lead, verdict):
    archive, setup = made_up(3, days=182, errors={lead: errors}), replace(SETUP, lead=lead)
    found = paper.selection(archive, setup, curve := validation_curve(archive, setup))
    assert found.survivor_verdict == verdict
    assert found.mu == curve.path.mu[curve.path.aic.argmin()]


@pytest.mark.parametrize(("days", "members", "over_fits"), [(182, 40, True), (1500, 2, False)])
def test_only_many_inputs_on_few_days_are_called_over_fitting(days, members, over_fits):
    archive = made_up(4, days=days, members=members)
    curve = validation_curve(archive, replace(SETUP, inputs="IV"))
    chart = figures.over_fitting(curve, paper.over_fitting(curve), "")
    assert ("that is over-fitting" in chart.sentence) == over_fits


def test_the_airports_lack_pressure_alone(airports):
    names = ("sets", "lasso", "pressure", "ensemble", "over-fitting")
    assert [name for name in names if paper.lacking(airports, "Frankfurt", name)] == ["pressure"]


def test_a_plain_table_lacks_dates_and_one_lead_a_second():
    archive = made_up(0, days=50)
    assert paper.lacking(archive, "A", "ensemble") == "a second lead time"
    assert "dates" in paper.lacking(replace(archive, dated=False), "A", "lasso")
    unstated = replace(archive, table=archive.table.assign(lead_h=0))
    assert paper.lacking(unstated, "A", "sets") == "lead times"
