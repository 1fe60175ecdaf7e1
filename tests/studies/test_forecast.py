from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit, logit

from logitcore import Study
from logitcore.archives import Archive, simulate
from logitcore.archives.archive import Run
from logitcore.archives.layout import make_table
from logitcore.errors import InputError
from logitcore.inputs.setup import Event, Setup
from logitcore.models import thresholds
from logitcore.models.model import Model
from logitcore.studies import forecast
from logitcore.studies.forecast import AMOUNTS
from logitcore.validation.curve import validation_curve
from logitcore.validation.tuning import Tuning

SETUP = Setup("Fablehaven", 0, "recommended", Event(1))
FIRST = date(2002, 2, 1)


@pytest.fixture(scope="module")
def archive():
    return simulate(3, 420, ["Fablehaven"], [24, 72])


def own(values, names, observed="prcp", dates=None, lead=24):
    dates = pd.date_range("2001-01-01", periods=len(values)) if dates is None else dates
    table = make_table(
        ["Here"] * len(values), dates, np.full(len(values), lead), values, ["obs", *names]
    )
    return Archive("own", table, tuple(names), observed)


def one_day(archive, setup=SETUP, first=FIRST, more=()):
    return forecast.forecast_day(archive, *forecast.plan(archive, setup, first)[0], Tuning(), more)


def test_nothing_observed_or_forecast_after_the_run_counts(archive):
    events, table = [Event(0.5, below=True), *AMOUNTS, Event(25)], archive.table.copy()
    setup = replace(SETUP, event=events[0])
    before, notes = forecast.forecast_at(archive, setup, events, FIRST)
    rng, first = np.random.default_rng(0), pd.Timestamp(FIRST)
    # From the eve on, whose rain may still be falling when the run starts.
    unknown = table["date"] >= first - pd.Timedelta(days=1)
    table.loc[unknown, "obs"] = rng.exponential(30, unknown.sum())
    later = table["date"] - pd.to_timedelta(table["lead_h"] - 24, "h") > first
    table.loc[later, list(archive.forecasts)] = rng.normal(
        0, 500, (later.sum(), len(archive.forecasts))
    )
    after, same_notes = forecast.forecast_at(replace(archive, table=table), setup, events, FIRST)
    assert (after["obs"] != before["obs"]).all() and notes == same_notes
    pd.testing.assert_frame_equal(after.drop(columns="obs"), before.drop(columns="obs"))

    table.loc[table["date"] == first - pd.Timedelta(days=2), "obs"] += 30
    moved, _ = forecast.forecast_at(replace(archive, table=table), setup, events, FIRST)
    assert not moved["climatology"].equals(before["climatology"])


def test_a_week_comes_from_one_run(archive):
    planned = forecast.plan(archive, SETUP, FIRST)
    assert [(one.lead, one.end, when.date()) for one, when in planned] == [
        (24, date(2002, 1, 30), date(2002, 2, 1)),
        (72, date(2002, 1, 30), date(2002, 2, 3)),
    ]
    with pytest.raises(InputError, match="nearest is from 2002-02-24"):
        forecast.plan(archive, SETUP, date(2030, 1, 1))
    with pytest.raises(InputError, match="needs 60 earlier days to learn from, and has 18"):
        one_day(archive, first=date(2001, 1, 20))


def test_times_of_day_tell_the_runs_apart():
    starts = pd.date_range("2001-01-01", periods=8, freq="12h")
    parts = [
        own(np.ones((8, 2)), ["prcp_h"], dates=starts + pd.Timedelta(hours=h), lead=h)
        for h in (6, 30)
    ]
    both = replace(parts[0], table=pd.concat([part.table for part in parts], ignore_index=True))
    planned = forecast.plan(both, Setup("Here", 0), date(2001, 1, 3))
    assert [when for _, when in planned] == [datetime(2001, 1, 3, 6), datetime(2001, 1, 4, 6)]


def test_the_probability_is_that_of_explores_model_on_the_earlier_days(archive):
    day = one_day(archive)
    found = validation_curve(archive, day.setup)
    row = archive.rows("Fablehaven", 24).query("date == @day.date")
    assert day.chance.own == pytest.approx(Model.on(found, "auto").predict(row)[0], abs=1e-12)
    assert day.chance.skill.value <= found.auto_skill + 1e-3
    members = row.filter(regex=r"prcp_(c|e\d+)").to_numpy()
    assert (day.raw.value, day.raw.share(Event(1))) == pytest.approx(
        (members.mean(), (members > 1).mean())
    )
    assert day.obs == row["obs"].iloc[0]


def test_crossing_thresholds_meet_at_their_mean_and_a_stand_in_gives_way():
    raw = {Event(0): 0.5, Event(1, below=True): 0.4, Event(1): 0.2, Event(5): 0.3, Event(9): 0.0}
    chances = {event: np.array([p]) for event, p in raw.items()}
    found = thresholds.made_monotone(chances, firm=list(raw)[:3])
    assert np.concatenate(list(found.values())) == pytest.approx([0.55, 0.45, 0.2, 0.2, 0.001])


@pytest.mark.parametrize("first", [date(2001, 4, 1), FIRST])
def test_any_thresholds_are_in_order_and_never_certain(archive, first):
    amounts = (-5, 0, 0.2, 0.3, 20, 1e6)
    more = tuple(Event(mm, below) for mm in amounts for below in (False, True))
    chances = one_day(archive, first=first, more=more).chances
    for name in ("probability", "usual"):
        values = [getattr(chance, name) for chance in chances.values()]
        exceeding = [1 - p if e.below else p for e, p in zip(chances, values, strict=True)]
        assert (np.diff(exceeding) <= 1e-12).all() and min(values) > 0 and max(values) < 1
    assert chances[Event(1e6)].verdict == "too few events"
    assert chances[Event(1e6)].probability == 0.001
    assert chances[Event(-5, True)].probability < 0.01


def test_a_rare_threshold_borrows_the_odds_and_keeps_its_own_count():
    eta = np.linspace(-4, 4, 200)
    obs = np.where(np.arange(200) >= 197, 30.0, 1.0)
    p = thresholds.StandIn.fitted(Event(20), Event(5), obs, eta).probability(eta)
    assert p.sum() == pytest.approx(3.5)
    assert np.ptp(logit(p) - eta) < 1e-9
    below = thresholds.StandIn.fitted(Event(20, True), Event(5), obs, eta)
    assert below.probability(np.array([99.0])) == pytest.approx(1 - p[-1])


def test_knowing_the_season_is_no_skill():
    rng, days = np.random.default_rng(1), np.arange(1500)
    truth = expit(2 * np.cos(2 * np.pi * days / 365.25))
    monsoon = own(np.column_stack([3.0 * (rng.random(1500) < truth), rng.random(1500)]), ["prcp_h"])
    setup, first = replace(SETUP, station="Here"), date(2005, 1, 1)
    day = one_day(monsoon, setup, first)
    assert validation_curve(monsoon, day.setup).auto_skill > 0.2
    assert day.chance.verdict != "better" and day.chance.skill.value < 0.03
    assert day.chance.usual == pytest.approx(truth[0], abs=0.12)


def test_probabilities_are_near_the_truth_and_cautions_name_their_days():
    long = simulate(4, 1300, ["Fablehaven"], [24])
    first = date(2004, 6, 1)
    day, row = one_day(long, first=first), long.table[long.table["date"] == "2004-06-01"]
    last_year = long.table[-365:]
    wettest = last_year.iloc[[long.truth(last_year, 10).argmax()]]
    wet = one_day(long, first=wettest["date"].iloc[0].date())
    assert long.truth(row, 0.2)[0] < 0.1 and long.truth(wettest, 10)[0] > 0.5
    for found, known in ((day, row), (wet, wettest)):
        probabilities = [found.chances[event].probability for event in AMOUNTS]
        truth = [long.truth(known, event.threshold)[0] for event in AMOUNTS]
        assert probabilities == pytest.approx(truth, abs=0.1)
    assert day.chance.verdict == "better" and not day.beyond

    table = long.table.copy()
    table.loc[row.index, table.filter(like="prcp_").columns] = 900.0
    table.loc[row.index, table.filter(like="t2m_").columns] = np.nan
    odd = one_day(replace(long, table=table), first=first, more=(Event(80),))
    assert odd.setup.without == ("t2m",)
    said = " ".join(forecast.cautions(long, [odd], list(odd.chances)))
    assert "rain above 80 mm on Tue 1" in said
    assert "training day on Tue 1 (Rain" in said and "lacks inputs on Tue 1 (Temperature" in said


def test_a_rare_frost_leans_on_the_median():
    rng = np.random.default_rng(2)
    run = np.append(rng.normal(10, 4, 299), -1)
    mild = own(np.column_stack([run + rng.normal(0, 1, 300), run]), ["t2m_h"], "t2m")
    day = one_day(mild, Setup("Here", 0, "I", Event(0, True)), date(2001, 10, 27))
    assert list(day.chances) == [Event(0, True)] and day.chance.verdict == "too few events"
    assert day.chance.probability > 10 * day.chance.usual


def test_an_old_run_says_so_and_loses_its_past_days(archive):
    issued = datetime(2002, 2, 1, tzinfo=UTC)
    live = replace(archive, run=Run(issued, issued))

    def at(hours):
        now = issued + timedelta(hours=hours)
        leads = [one.lead for one, _ in forecast.coming(live, SETUP, now)]
        return leads, forecast.run_in_words(live.run, now)

    assert at(10) == ([24, 72], "From the run of 2002-02-01 00:00 UTC, 10 h old.")
    assert at(26) == ([72], "From the run of 2002-02-01 00:00 UTC, 26 h old.")
    assert at(40)[1].startswith("An old forecast, not today's")
    with pytest.raises(InputError, match="says nothing of the coming days"):
        at(72)


def test_a_study_gives_the_table_and_a_plain_table_is_told_what_applies(archive):
    study = Study(archive, lead=24, threshold=1)
    table = study.forecast("2002-02-01")
    assert table["threshold"].tolist() == [0.2, 1, 5, 10] * 2
    assert table["probability"][1] == round(one_day(archive).chance.probability, 4)
    with pytest.raises(InputError, match="finite"):
        study.forecast(thresholds=[np.nan])
    with pytest.raises(InputError, match="no dates.*What if"):
        forecast.recent_week(replace(archive, dated=False), "Fablehaven")
