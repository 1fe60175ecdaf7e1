import html
import io
import json
import re
import zipfile
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from logitcore import archives
from logitcore.answers.learn import course
from logitcore.answers.learn.formula import formula_html
from logitcore.answers.learn.steps import PARTS
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from tests.peer import unpenalised

ODD = "a<b>&**c**"


def table_of(folder, rows, names):
    rng = np.random.default_rng(0)
    table = pd.DataFrame(rng.normal(size=(rows, len(names))), columns=names)
    table["outcome"] = 1 * (rng.random(rows) < expit(table @ [1.5, -0.6, 0][: len(names)]))
    table.to_csv(folder / "trial.csv", index=False)
    archive = archives.load(folder / "trial.csv")
    return archive, Setup(archive.stations[0], 0, "recommended")


@pytest.fixture(scope="module")
def trial(tmp_path_factory):
    return table_of(tmp_path_factory.mktemp("course"), 70, ["dose", ODD, "height"])


def lesson(data, number, title=None):
    shown = course.screen(*data, number)
    return shown.lessons[title or shown.opening]


def drawn(lesson):
    """The numbers that the browser gets, with the control's positions as "at"."""
    (table,) = json.loads(lesson.answer.figure.text)["tables"]
    columns = {"at": table["at"], **table["linear"], **table["held"]}
    return {name: np.array(v) for name, v in columns.items() if not name.endswith("ring")}


def text_of(page):
    return html.unescape(re.sub(r"<(script|style).*?</\1>|<[^>]*>", "", page, flags=re.DOTALL))


def test_step_1_answers_with_the_fit_and_asks_only_for_controls_that_are_there(trial):
    by_hand, newton = lesson(trial, "1"), lesson(trial, "1", "Newton's steps")
    cases = select_cases(*trial)
    x = cases.X[:, [[item.label for item in cases.inputs].index("dose")]]
    fit = unpenalised((x - x.mean()) / x.std(), cases.y)
    exact = f"intercept {fit.intercept_[0]:.2f} and slope {fit.coef_[0, 0]:.2f}".replace("-", "−")
    assert exact in by_hand.solution and exact in newton.solution
    assert f"lowest score is {drawn(by_hand)['score'].min():.3f}" in by_hand.solution
    assert "the larger “dose” is, the more likely" in by_hand.solution
    assert by_hand.answer.sentence.startswith(
        "With intercept 0.00 and slope 0.00 the score is 0.693"
    )
    scores = drawn(newton)["score"].round(3)
    assert f"in {np.flatnonzero(scores == scores[-1])[0]} steps" in newton.solution
    assert "Step down" in newton.task and "Step down" in newton.answer.figure.text


def test_step_2_answers_as_by_hand(trial):
    solution = lesson(trial, "2").solution
    assert f"to {-0.7 * np.log(0.99) - 0.3 * np.log(0.01):.3f}" in solution
    assert "from 0.210 to 0.294" in solution and "falls from 0.420 to 0.304" in solution


def test_step_3_answers_with_the_lowest_point_and_names_its_own_sample(trial):
    found = lesson(trial, "3")
    unseen = drawn(found)["loo_score"]
    assert re.search(rf"with {unseen.argmin()} inputs?, at {unseen.min():.3f}", found.solution)
    assert "70 rows with up to 30 inputs, 27 of them random numbers" in found.answer.caption
    assert found.answer.table["Score on rows left out, nats"].to_numpy() == pytest.approx(
        unseen, rel=1e-4
    )


def test_step_4_answers_with_the_last_stop_in_a_corner(trial):
    found = lesson(trial, "4", f"dose and {ODD}")
    numbers = drawn(found)
    last = numbers["at"][numbers["lasso"][:, 1] == 0].max()
    assert f"From μ = {last:g} down" in found.solution
    assert f"weight of {ODD} is exactly zero" in found.solution
    assert f"2 inputs (dose; {ODD})" in found.answer.caption


def test_step_5_counts_the_draws_of_each_twin(simulated):
    found = lesson((simulated, Setup(simulated.stations[0], 48)), "5")
    numbers = drawn(found)
    second_only, first_only = (numbers["lasso"] == 0).sum(axis=0)
    assert re.search(rf"input in {first_only} of 40 draws, .* in {second_only}\.", found.solution)
    assert f"to {numbers['none'][:, 0].max():.2f} with no bound" in found.solution


@pytest.mark.parametrize(("title", "inputs"), [("Many inputs", 54), ("Few inputs", 3)])
def test_step_6_answers_with_each_lowest_point(trial, title, inputs):
    found = lesson(trial, "6.4", title)
    numbers = drawn(found)
    said = {"real": "leave-one-out", "formula": "formula", "half_aic": "AIC", "folds": "folds"}
    for name, words in said.items():
        mu, score = re.search(rf"{words} μ = (\S+) \((\S+)\)", found.solution).groups()
        row = numbers[name].argmin()
        assert float(mu) == pytest.approx(numbers["at"][row], rel=0.006)
        assert float(score) == pytest.approx(numbers["real"][row], abs=0.0006)
    assert f"70 rows with {inputs} inputs" in found.answer.caption
    regret = numbers["real"][numbers["half_aic"].argmin()] - numbers["real"].min()
    assert ("AIC's choice is too" in lesson(trial, "6.3", title).solution) == (regret > 0.03)
    assert f"score of {drawn(lesson(trial, '6.1'))['real'].min():.3f}" in (
        lesson(trial, "6.1").solution
    )


def test_aics_worst_sample_is_owned_up_to_only_where_it_was_sought(tmp_path):
    data = table_of(tmp_path, 400, ["dose"])
    assert PARTS["6.3"].lesson(PARTS["6.3"].source(*data), "few").preface == ""


def test_step_7_answers_from_its_curves_in_the_words_of_its_bars(trial):
    skill, lost, loose, total = (lesson(trial, f"7.{part}") for part in range(1, 5))
    numbers = drawn(skill)
    best = 1 - numbers["score"].min() / numbers["uncertainty"][0]
    assert f"a skill of {100 * best:.0f} %" in skill.solution
    assert skill.answer.table["Skill, %"].max() == pytest.approx(100 * best, rel=1e-4)
    assert f"With none it is {numbers['potential'][0]:.3f}" in lost.solution
    assert f"where it is {numbers['miscalibration'].max():.3f}" in loose.solution
    assert f"miscalibration is the larger loss: {numbers['miscalibration'][1]:.3f}" in (
        total.solution
    )
    for label in json.loads(total.answer.figure.text)["panels"][0]["y"]["names"]:
        assert label in total.answer.sentence.lower()
    assert total.answer.caption.startswith("Simulated data") and "leaves your data" in total.preface


def test_a_caption_names_what_was_knocked_out(trial):
    archive, setup = trial
    caption = lesson((archive, replace(setup, without=("height",))), "3").answer.caption
    assert "28 of them random numbers" in caption and "without height" in caption


@pytest.mark.parametrize(
    ("rows", "names", "number", "cause"),
    [
        pytest.param(70, ["dose"], "4", "there is only one.", marks=pytest.mark.slow),
        (24, ["dose", "age"], "5", "Here there are 24"),
    ],
)
def test_a_part_that_the_data_cannot_carry_is_simulated(tmp_path, rows, names, number, cause):
    text = text_of(course.handout(*table_of(tmp_path, rows, names), number))
    assert "leaves your data for Fablehaven, a simulated station" in text and cause in text
    assert "sidebar" not in text and "Use more rows" not in text


def test_the_course_is_whole_and_leaves_other_files_alone(trial, tmp_path):
    (tmp_path / "notes.html").write_text("mine")
    course.save(*trial, tmp_path, bare=True)
    assert "Try this" not in text_of((tmp_path / "step-1.html").read_text("utf-8"))
    course.save(*trial, tmp_path)
    pages = {path.name: path.read_text("utf-8") for path in tmp_path.iterdir()}
    assert pages.pop("notes.html") == "mine"
    assert set(re.findall(r'href="(step[^"]*)"', pages["index.html"])) == set(pages) - {
        "index.html"
    }
    for number, part in PARTS.items():
        page = pages[course.file_name(number)]
        text = text_of(page)
        assert ODD not in page and not re.search(r"sidebar|Explore|\\|Change the pair", text)
        assert all(title in text for title in (part.switch.titles.values() if part.switch else ()))
        assert text.count("Show the answer") == page.count('<div data-figure="scene">') > 0
    assert ODD in text_of(pages["step-4.html"])
    with zipfile.ZipFile(io.BytesIO(course.zipped(*trial))) as packed:
        assert packed.read("lasso-course/step-4.html").decode() == pages["step-4.html"]


def test_a_users_own_index_is_not_replaced(trial, tmp_path):
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(InputError, match="would be lost"):
        course.save(*trial, tmp_path)
    with pytest.raises(InputError, match="needs a folder"):
        course.save(*trial, tmp_path / "index.html")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_a_handout_opens_on_the_chosen_pair_and_has_no_navigation(trial):
    page = course.handout(*trial, "4", (2, 0))
    assert re.search(r"checked>([^<]*)", page)[1] == " and ".join(
        select_cases(*trial).inputs[j].label for j in (2, 0)
    )
    assert "Next" not in text_of(page)


def test_a_formula_is_plain_html():
    assert formula_html(r"\tfrac12 e^{-\beta_0} \le \text{a < b}") == (
        '<p class="course-formula"><span class="course-fraction"><span>1</span><span>2</span>'
        "</span><i>e</i><sup>−β<sub>0</sub></sup> ≤ a &lt; b</p>"
    )
