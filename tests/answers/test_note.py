"""The note is short, agrees with the pages, and drops no warning."""

import html
import re
from dataclasses import replace

import numpy as np
import pytest

from logitcore import Study, load, show
from logitcore.drawing.palette import RED
from logitcore.studies import shared_model
from logitcore.words import points, span
from tests.answers import notes


@pytest.fixture(scope="module")
def studies(simulated):
    return notes.studies(simulated)


def visible(view):
    body = view.to_html().partition("<body>")[2].partition("<script>")[0]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", body)).split())


@pytest.mark.parametrize("name", ["ordinary", "rare", "plain", "no skill"])
def test_at_most_300_words_with_two_charts_and_every_warning(studies, name):
    study = studies[name]
    note = show(study, "note")
    text = visible(note)
    assert 120 < len(text.split()) <= 300
    assert not re.search(r"[μλδ]|\bnan\b", text)
    assert note.to_html().count('class="note-chart"') == 2 and len(note.to_html()) < 300_000
    assert f"{study.y.sum()} of {len(study.y)} " in text
    warnings = shared_model.model_warnings(study._archive, study._setup, study._tuning)
    assert all(one in text for one in warnings) and (warnings or name != "rare")


@pytest.mark.parametrize(
    "choices",
    [{}, {"reference": "raw_ensemble", "score": "brier"}, {"groups": {"Both": ["prcp", "mslp"]}}],
    ids=str,
)
def test_its_figures_are_the_studys(simulated, choices):
    study = Study(simulated, "Mockford", 48, end="2002-03-01", **choices)
    gain, carriers, face_value = show(study, "note").answers
    skill, low, high = study.summary()[["skill", "skill_low", "skill_high"]]
    assert f"{points(skill)} (95 % interval {span(low, high)})" in gain.sentence
    assert choices.get("reference", "climatology").replace("_", " ") in gain.sentence
    shares = carriers.table.set_index("Input")["Share, points of skill"] / 100
    assert shares.iloc[:-1].sum() == pytest.approx(skill) == shares["All inputs"]
    if low > 0:
        assert shares.iloc[0] == pytest.approx(study.contributions()["contribution"].max())
    assert ("“Both” gives" in carriers.sentence) == ("groups" in choices)
    verdict = show(study, "verify").answers[0].sentence
    assert face_value.sentence[:4] == verdict[:4]


def test_noise_gets_no_gain_and_no_carrier(studies):
    gain, carriers, _ = show(studies["no skill"], "note").answers
    assert gain.sentence.startswith("These rows show no clear gain over the base rate.")
    assert carriers.sentence == "There is no clear gain to share out."


def test_names_stay_text_and_noise_is_not_named(studies):
    note = show(studies["plain"], "note")
    assert note.answers[1].sentence.startswith(f"The input “{notes.ODD[:50]}")
    assert "<b>Income" not in note.to_html() and "noise" not in visible(note)


def test_a_strong_calendar_is_named(make_archive):
    rng, wave = np.random.default_rng(0), np.cos(np.arange(740) * 2 * np.pi / 365)
    archive = make_archive(rng.logistic(size=740) + 3 * wave, x=rng.normal(size=740))
    assert "Against seasonal climatology" in show(Study(archive), "note").answers[0].sentence


def test_a_record_of_some_months_says_which(make_archive):
    x = np.random.default_rng(0).normal(size=1100)
    archive = make_archive(x + x[::-1], x=x)
    julys = replace(archive, table=archive.table[archive.table["date"].dt.month == 7])
    assert re.search(r"2022-07-31 \(Jul\w* only\)", show(Study(julys), "note").about[0])


def test_chances_that_are_wrong_get_a_no_and_a_red_dot(make_archive):
    rng = np.random.default_rng(0)
    x = rng.uniform(-3, 3, 1500)
    archive = make_archive(rng.logistic(size=1500) + np.where(x > 0, 1.5, -1.5), x=x**5)
    answer = show(Study(archive, only="x"), "note").answers[2]
    assert answer.sentence.startswith("No") and "(red dot)" in answer.sentence
    _, came, low, high = answer.table.iloc[-1]
    assert RED in answer.figure and not low <= came <= high


def test_too_few_days_for_the_charts_still_give_a_note():
    note = show(Study(load(notes.plain_table(rows=40))), "note")
    assert note.answers[2].sentence == "There are too few rows to tell."


def test_many_warnings_displace_explanations_and_nothing_else(studies):
    study = studies["plain"]
    doubts = [f"Doubt {n} is a long one{', and goes on' * 12}." for n in range(6)]
    archive = replace(study._archive, notes=tuple(f"Warning: {one}" for one in doubts))
    full, brief = show(study, "note"), show(Study(archive), "note")
    assert all(one in visible(brief) for one in doubts)
    for long, short in zip(full.answers, brief.answers, strict=True):
        assert long.sentence == " ".join([short.sentence, *short.fine_print]).strip()
    assert "Each dot" in visible(full) and "Each dot" not in visible(brief)
