from datetime import date

import numpy as np
import pytest
from sklearn.metrics import log_loss

import logitcore
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.studies import skill
from logitcore.validation.comparison import disagreement
from logitcore.validation.curve import validation_curve
from logitcore.validation.held_out import HeldOut
from logitcore.validation.intervals import mean_interval


@pytest.mark.parametrize(
    ("station", "lead", "inputs", "climatology", "best"),
    [
        ("Frankfurt", 48, "I", 0.689121, 0.478153),
        ("London", 120, "III", 0.693996, 0.560496),
        ("Zurich", 72, "root", 0.692694, 0.371233),
    ],
)
def test_catalogue_to_table_matches_the_reference(
    airports, station, lead, inputs, climatology, best
):
    row = skill.skill_at(airports, Setup(station, lead), [inputs], folds=0)[0].iloc[0]
    assert row["climatology"] == pytest.approx(climatology, abs=1e-5)
    assert row["loo_score"] == pytest.approx(best, abs=1e-4)
    assert row["skill"] == pytest.approx(1 - best / climatology, abs=2e-4)
    assert row[["skill_low", "delta_high"]].isna().all()


def test_a_short_records_skill_is_that_of_ten_refits_from_scratch(simulated):
    setup = Setup(simulated.stations[0], 48, "prcp:h:plain+squared", end=date(2001, 7, 19))
    cases = select_cases(simulated, setup)
    p, deltas = np.empty(len(cases.y)), []
    usual = (cases.y.sum() - cases.y) / (len(cases.y) - 1)
    for test in np.array_split(np.arange(len(cases.y)), 10):
        train = np.setdiff1d(np.arange(len(cases.y)), test)
        rain = cases.rows["prcp_h"].to_numpy()
        X = np.column_stack([cases.X[:, :2], rain, (rain - rain[train].mean()) ** 2])
        fit = logitcore.ridge(X[train], cases.y[train])
        p[test] = fit.predict(X[test])
        deltas.append(fit.delta)
    table, notes = skill.skill_at(simulated, setup, [setup.inputs])
    row = table.iloc[0]
    assert row["skill"] == pytest.approx(1 - log_loss(cases.y, p) / log_loss(cases.y, usual), 1e-4)
    assert row["skill_low"] < row["skill"] < row["skill_high"] < 1
    assert [row["delta_low"], row["delta_high"]] == pytest.approx([min(deltas), max(deltas)], 1e-3)
    assert "that of 10 folds" in notes[0]


@pytest.mark.parametrize("score", ["ignorance", "brier"])
@pytest.mark.parametrize(("inputs", "lead"), [("II", 24), ("III", 240)])
def test_a_long_records_bar_on_delta_is_that_of_ten_refits(simulated, inputs, lead, score):
    setup = Setup(simulated.stations[0], lead, inputs)
    cases, found = select_cases(simulated, setup), skill.assess(simulated, setup, score)
    days = np.arange(len(cases.y))
    samples = [cases.take(np.setdiff1d(days, fold)) for fold in np.array_split(days, 10)]
    refits = [logitcore.ridge(one.X, one.y, score=score) for one in samples]
    assert found.deltas is None
    deltas = skill.fold_deltas(simulated, setup, found)
    assert deltas == pytest.approx([fit.delta for fit in refits], rel=0.01)


def test_each_set_against_the_one_before(simulated):
    planned = skill.plan(simulated, Setup(simulated.stations[0], 48), ["I", "II"], [48])
    found = {setup: skill.assess(simulated, setup, "brier") for setup in planned[0]}
    table = skill.skill_table(planned, found, {}, stepwise=True)
    first, second = table["loo_score"]
    assert list(table["reference"]) == ["climatology", "I"]
    assert table["skill"][1] == pytest.approx(1 - second / first)
    assert table["gain"][1] == pytest.approx(first - second)


def test_only_a_clear_winner_stands_alone(simulated):
    def contenders(*names):
        setups = {name: Setup("Fablehaven", 48, name) for name in names}
        return skill.contenders({name: skill.assess(simulated, s) for name, s in setups.items()})

    assert contenders("t2m:h:plain", "II") == ["II"]
    assert len(contenders("prcp:h:plain", "prcp+t2m:h:plain")) == 2


def test_events_in_one_fold_promise_nothing(make_archive):
    archive = make_archive([1, 1] + [0] * 38, prcp_h=np.random.default_rng(0).random(40))
    table, notes = skill.skill_at(archive, Setup("A", 24), ["I"])
    assert table["skill_low"][0] < 0 and table["skill_high"][0] < 1
    assert notes[-1].startswith("Warning: Only 2 of 40 days")


def test_a_misleading_aic_is_pointed_out(airports):
    found = validation_curve(airports, Setup("Frankfurt", 48, "III", end=date(2012, 11, 6)))
    assert found.bound("aic") > 3 * found.bound("loo")
    assert "disagree" in disagreement(found)


def test_members_form_one_group(simulated):
    groups = validation_curve(simulated, Setup(simulated.stations[0], 48, "III")).groups()
    assert sorted(map(len, groups.values())) == [1, 1, 1, 1, 50]


@pytest.mark.parametrize("score", ["ignorance", "brier"])
@pytest.mark.parametrize("events", [100, 600])
@pytest.mark.parametrize("lam", [1e3, 1e6])
def test_a_constant_model_is_not_told_from_climatology(score, events, lam):
    y = np.zeros(1250)
    y[np.linspace(0, 1249, events).astype(int)] = 1
    X = np.random.default_rng(0).normal(size=(1250, 6))
    fit = logitcore.ridge(X, y, lam, score)
    held_out = HeldOut.by_formula(fit, y, False, fit.loo_log_odds)
    gain = mean_interval(held_out.climatology_scores(score) - held_out.scores(score), y, False)
    for value, low, high in held_out.skill(score), gain:
        assert 0 < abs(value) < 1e-4 and low <= 0 <= high
