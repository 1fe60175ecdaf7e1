import numpy as np
import pytest

import logitcore
from logitcore.errors import InputError


@pytest.fixture(scope="module")
def make(simulated):
    dates = simulated.rows("Mockford", 48)["date"]
    period = {"start": dates.iloc[0].date(), "end": dates.iloc[599].date()}

    def study(**options):
        options = {"inputs": "prcp+mslp:mean:plain", **period, **options}
        return logitcore.Study(simulated, "Mockford", 48, **options)

    return study


@pytest.fixture(scope="module")
def study(make):
    return make()


def test_verify_names_the_inspected_forecast_and_only_a_model_that_it_draws(study, make):
    days = study.y.index
    shown = logitcore.show(study, "verify", unseen=days[350].date(), inspect="raw_ensemble")
    reliability, parts, rivals, roc, value = shown.answers
    for answer in (reliability, parts):
        assert "the raw ensemble" in answer.sentence and "250 test days" in answer.sentence
        assert "asso" not in answer.caption and "inputs" not in answer.caption
    earlier = make(end=days[349].date()).summary()["mu"]
    assert f"{earlier:.3g}" != f"{study.summary()['mu']:.3g}"
    for answer in (rivals, roc, value):
        assert f"Lasso at μ = {earlier:.3g}. Trained on 350 earlier days" in answer.caption
    for answer in (reliability, parts, roc, value):
        assert f"250 test days, {days[350].date()}" in answer.caption
        assert "inspected: the raw ensemble" in answer.caption


def test_verifys_tables_are_in_the_charts_units(study, make):
    reliability, parts, rivals, roc, _ = logitcore.show(make(score="brier"), "verify").answers
    released = study.verify("brier")
    assert rivals.table["Brier score"].tolist() == pytest.approx(released["score"].tolist())
    assert parts.table["Brier score"][:3].sum() == pytest.approx(released["score"][0])
    curve = roc.table[roc.table["Forecast"] == "Model"]
    area = np.trapezoid(curve["Hits, %"], curve["False alarms, %"])
    assert area == pytest.approx(100 * 100 * released["auc"][0])
    assert 50 < reliability.table["Forecast probability, %"].max() <= 100


@pytest.mark.parametrize("against", ["climatology", "previous"])
@pytest.mark.parametrize(
    ("scale", "heading", "column", "factor"),
    [("skill", "Brier skill, %", "skill", 100), ("difference", "Fall in Brier score", "gain", 1)],
)
def test_skill_says_brier_everywhere(make, against, scale, heading, column, factor):
    study, options = make(score="brier"), {"sets": ["I", "II"], "against": against}
    skill, penalty = logitcore.show(study, "skill", fit="paper", scale=scale, **options).answers
    for answer in (skill, penalty):
        said = answer.sentence, answer.caption, answer.figure.charts[0].y.label
        assert all("Brier" in text for text in (*said, " ".join(answer.table)))
        assert "paper's ridge" in answer.caption and "asso" not in answer.caption
    assert "Sets of inputs: I; II." in skill.caption
    released = study.skill(**options)
    at_lead = skill.table[skill.table["Lead time, h"] == 48]
    assert at_lead[heading].tolist() == pytest.approx((factor * released[column]).tolist())


def test_skill_leaves_more_out_of_other_sets(make):
    shown = logitcore.show(make(inputs="I"), "skill", sets="prcp+mslp:mean:plain", without="mslp")
    assert "(without Pressure)" in shown.answers[0].caption
    assert "without" not in shown.answers[1].caption


def test_the_board_says_how_far_each_dial_moved(make):
    study = make(inputs="summary", penalty="ridge", mu=1.0, without="t2m")
    day = study.y.index[40].date()
    changes = {"dials": {"mslp": 990}, "spread": 2, "season": "2001-07-04"}
    board, effect = logitcore.show(study, "what-if", day=day, **changes).answers
    issued, moved = 100 * study.probability(day), 100 * study.probability(day, **changes)
    table = board.table.set_index("Reason")
    base, *totals = table["Probability, %"].dropna()
    assert totals == pytest.approx([issued, moved])
    assert base + table["Step, percentage points"].sum() == pytest.approx(moved)
    for said in ("→ 990 hPa", "Ensemble spread 1 → 2 times", f"{day.day} {day:%b} → 4 Jul"):
        assert said in board.sentence
    assert f"As issued: {issued:.0f} %" in board.sentence and f": {moved:.0f} %" in board.sentence
    assert f"Day shown: {day}" in board.caption
    for answer in (board, effect):
        assert "Ridge at μ = 1." in answer.caption and "without Temperature" in answer.caption
    released = 100 * study.effect("mslp")["probability"]
    assert effect.table["Probability, %"].tolist() == pytest.approx(released.tolist())


def test_the_board_opens_on_the_most_uncertain_day(study):
    board, _ = logitcore.show(study, "what-if").answers
    assert board.sentence.startswith("As issued: 50 %. What happened: ")
    assert not board.figure.position


def test_two_studies_are_compared(study, make):
    a = make(without="prcp")
    (answer,) = logitcore.show(study, "what-if", compare=a).answers
    released = study.compare(a)
    gain = released["n"] * (released["other_score"] - released["score"])
    assert answer.table["B's gain so far, nats"].iloc[-1] == pytest.approx(gain)
    assert answer.sentence.startswith("B is better") and "without Rain" in answer.caption


@pytest.mark.parametrize(
    ("view", "options", "said"),
    [
        ("verify", {"inspect": "Best"}, "inspect must be one of Model, Climatology"),
        ("verify", {"unseen": "later"}, "unseen must be one of folds, loo"),
        ("verify", {"score": "log"}, "score is a choice of the study"),
        ("skill", {"sets": []}, "Name at least one set"),
        ("skill", {"question": "run", "fit": "paper"}, "takes no other option"),
        ("skill", {"scale": "log"}, "scale must be one of"),
        ("what-if", {"day": "1800-01-01"}, "no complete forecast"),
        ("what-if", {"dials": {"prcp": -1}}, "cannot be negative"),
        ("what-if", {"dials": ["mslp"]}, "dials must map names to levels"),
        ("what-if", {"effect": "snow"}, "effect must be one of"),
        ("what-if", {"compare": "a"}, "needs a Study of the same archive"),
        ("what-if", {"compare": "a", "spread": 2}, "takes no other option"),
    ],
)
def test_a_bad_option_is_refused_by_name(study, view, options, said):
    with pytest.raises(InputError, match=said):
        logitcore.show(study, view, **options)
