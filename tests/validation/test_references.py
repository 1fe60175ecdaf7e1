"""Each reference against refits or arithmetic of the test's own, and Verify against each."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from numpy.testing import assert_allclose
from scipy.special import expit
from sklearn.metrics import brier_score_loss, log_loss

from logitcore import InputError, Study, show
from logitcore.cli.commands.verify import verify
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Event, Setup
from logitcore.validation import references
from logitcore.validation.folds import blocked_folds
from logitcore.validation.measure import Measure, yardstick
from tests.peer import unpenalised

SETUP = Setup("A", 24, "all", Event(1), only=("x",))
SPLIT = date(2020, 4, 1)


@pytest.fixture
def rainy(make_archive):
    def make(days=200, runs=("prcp_h",), gaps=slice(0), official=slice(0), members=4):
        rng = np.random.default_rng(0)
        wet = rng.normal(size=days)

        def rain():
            return (wet + rng.normal(0.8, 0.6, days)).clip(0) ** 3

        columns = {name: rain() for name in (*runs, *(f"prcp_e{k + 1}" for k in range(members)))}
        for name in runs[:1]:
            columns[name][gaps] = np.nan
        pop = expit(3 * wet).round(1)
        pop[official] = np.nan
        archive = make_archive(rain(), x=wet, pop_official=pop, **columns)
        return replace(archive, forecasts=("x", *columns), rivals={"pop_official": "pop_official"})

    return make


def check_calibrated(archive, setup, x_of, test_from=None):
    cases = select_cases(archive, setup)
    found = references.forecast("calibrated_run", archive, setup.event, cases, test_from)
    x, y = np.asarray(x_of(cases.rows))[:, None], cases.y
    known = np.isfinite(x[:, 0])
    if test_from:
        folds = [(cases.rows["date"].dt.date >= test_from).to_numpy()]
    elif found.method == "leave-one-out":  # The two extreme days, and some others.
        days = [np.nanargmin(x), np.nanargmax(x), *np.flatnonzero(known)[::400]]
        folds = [np.arange(len(y)) == day for day in days]
    else:
        folds = blocked_folds(cases)
    first = len(y) - len(found.y)
    assert (np.isnan(found.log_odds) == ~known[first:]).all()
    for out in (out for out in folds if (out & known).any()):
        fit = unpenalised(x[known & ~out], y[known & ~out])
        theirs = fit.predict_proba(x[known & out])[:, 1]
        assert_allclose(found.probability[(known & out)[first:]], theirs, atol=0.003)


@pytest.mark.parametrize(
    ("made", "threshold", "test_from", "column"),
    [
        ({"days": 182}, 1, None, "prcp_h"),
        ({"days": 600}, 20, None, "prcp_h"),
        ({"days": 2000}, 1, None, "prcp_h"),
        ({}, 1, SPLIT, "prcp_h"),
        ({"gaps": slice(30, 70)}, 1, None, "prcp_h"),
        ({"gaps": slice(70, 110)}, 1, SPLIT, "prcp_h"),
        ({"runs": ("prcp_h_a", "prcp_h_b")}, 1, None, "prcp_h_a"),
        ({"runs": ("prcp_h_a", "prcp_h_b"), "gaps": slice(None)}, 1, None, "prcp_h_b"),
        ({"runs": ()}, 1, None, "prcp_e"),
        ({"gaps": slice(None)}, 1, None, "prcp_e"),
    ],
)
def test_the_calibrated_run_matches_refits(rainy, made, threshold, test_from, column):
    def x_of(rows):
        return np.cbrt(rows.filter(like=column)).mean(axis=1)

    check_calibrated(rainy(**made), replace(SETUP, event=Event(threshold)), x_of, test_from)


def test_a_temperature_is_calibrated_as_it_is(make_archive):
    truth, *errors = np.random.default_rng(1).normal(size=(3, 300))
    archive = make_archive(4 * truth, x=errors[0], t2m_h=4 * truth + 2 * errors[1])
    archive = replace(archive, observed="t2m")
    check_calibrated(archive, replace(SETUP, event=Event(0, True)), lambda rows: rows["t2m_h"])


def test_axams_calibrates_its_mean_of_rain(axams):
    station = axams.stations[0]
    setup = Setup(station, axams.leads(station)[0], "recommended")
    check_calibrated(axams, setup, lambda rows: rows["tppow_mean"])


def test_a_run_that_starts_after_the_training_days_is_refused(rainy):
    study = Study(rainy(gaps=slice(100)), inputs="all", only="x", reference="calibrated_run")
    with pytest.raises(InputError, match="A comparison with the calibrated run"):
        study.verify(unseen=SPLIT)


@pytest.mark.parametrize("score", ["ignorance", "brier"])
@pytest.mark.parametrize("name", ["raw_ensemble", "pop_official"])
def test_a_given_reference_is_kept_from_certainty_under_the_ignorance_only(rainy, name, score):
    archive = rainy(official=slice(50))
    rows = archive.table[50 if name == "pop_official" else 0 :]
    p = rows[name] if name in rows else (rows.filter(like="prcp_e") > 1).mean(axis=1)
    y, found = rows["obs"] > 1, yardstick(archive, SETUP, Measure(name, score))
    theirs = brier_score_loss(y, p) if score == "brier" else log_loss(y, p.clip(0.01, 0.99))
    assert found.forecast.scores(score).mean() == pytest.approx(theirs)
    notes = " ".join(found.notes)
    assert ("1 and 99 %" in notes) == (score == "ignorance")
    assert ("Only the 150 days" in notes) == ("is assumed" in notes) == (name == "pop_official")


def test_names_are_plain_and_refusals_say_why(rainy):
    archive = rainy()
    others = ("climatology", "pop_10mm")
    table = archive.table.assign(**dict.fromkeys(others, 0.4))
    archive = replace(archive, table=table, rivals={n: n for n in ("pop_official", *others)})
    offered = references.offered(archive, SETUP.event, select_cases(archive, SETUP))
    assert {name: one.title for name, one in offered.items()} == {
        "climatology": "Climatology",
        "calibrated_run": "The run alone, calibrated",
        "raw_ensemble": "Raw ensemble",
        "pop_official": "Official (ready-made)",
        "climatology_column": "Climatology (ready-made)",
    }
    with pytest.raises(InputError, match="no reference 'best' .* Choose from climatology, calib"):
        yardstick(archive, SETUP, Measure("best"))
    with pytest.raises(InputError, match="being for .*10 mm"):
        yardstick(archive, SETUP, Measure("pop_10mm"))


@pytest.mark.parametrize("score", ["ignorance", "brier"])
@pytest.mark.parametrize("name", [*references.BUILT_IN, "pop_official"])
def test_every_skill_of_verify_is_against_the_reference(rainy, name, score):
    archive = rainy(370, official=slice(40 if name == "pop_official" else 0))
    study = Study(archive, inputs="all", only="x", threshold=1, reference=name, score=score)
    for unseen in ("loo", SPLIT if name != "seasonal_climatology" else "2020-10-01", "folds"):
        table = study.verify(unseen=unseen).set_index("forecast")
        assert_allclose(table["skill"], 1 - table["score"] / table["score"][name], atol=1e-12)
        assert table["skill"][name] == 0
        assert ("calibrated_run" in table.index) == (name == "calibrated_run")
    shared = study._yardstick.on(study._model.held_out).skill()
    assert_allclose(table.loc["model", ["skill", "skill_low", "skill_high"]].tolist(), shared)


def test_the_comparison_and_the_command_lead_with_the_reference(rainy, tmp_path):
    archive = rainy()
    study = Study(archive, inputs="all", only="x", threshold=1, reference="raw_ensemble")
    rivals = show(study, "verify", inspect="Ready-made (pop_official)").answers[2]
    assert "the raw ensemble" in rivals.sentence.partition(".")[0]
    assert "against the raw ensemble" in rivals.caption and "1 and 99 %" in rivals.caption
    archive.table.to_csv(file := tmp_path / "rain.csv", index=False)
    flags = "--inputs all --only x --threshold 1 --reference raw_ensemble --mu simplest"
    result = CliRunner().invoke(verify, [str(file), *flags.split()], catch_exceptions=False)
    assert "Skill is against the raw ensemble. As a reference" in result.stderr
    simplest = Study(
        archive, None, None, "all", 1, only="x", reference="raw_ensemble", mu="simplest"
    )
    skill = float(result.stdout.splitlines()[1].split(",")[5])
    assert skill == pytest.approx(simplest.verify()["skill"][0], abs=1e-4)


def test_what_if_follows_the_reference_the_score_and_the_groups(rainy):
    archive = rainy(official=slice(10))
    plain = Study(archive, inputs="all", threshold=1, penalty="ridge", mu=1)
    options = {"reference": "pop_official", "score": "brier", "groups": {"Both": ["x", "prcp"]}}
    study = Study(archive, inputs="all", threshold=1, penalty="ridge", mu=1, **options)
    apart, board = (show(one, "what-if", day="2020-02-03").answers[0] for one in (plain, study))
    said = archive.table.set_index("date")["pop_official"][pd.Timestamp("2020-02-03")]
    assert board.sentence == f"{apart.sentence} Official (ready-made): {100 * said:.0f} %."
    assert "not scored" in show(study, "what-if", day="2020-01-02").answers[0].sentence
    steps, own = (one.table.set_index("Reason").iloc[:, 1].dropna() for one in (board, apart))
    assert steps["Both"] == pytest.approx(own.drop("Season", errors="ignore").sum())
    assert steps.sum() == pytest.approx(np.diff(board.table["Probability, %"].dropna())[0])
    assert "“Both” is " in board.caption
    found = study.compare(nothing := Study(archive, inputs="all", threshold=1, mu=0))
    assert found["other_score"] == pytest.approx(study.y.var(), rel=0.01)
    compared = show(study, "what-if", compare=nothing).answers[0]
    assert compared.table["Brier score of B"].mean() == pytest.approx(found["score"])
