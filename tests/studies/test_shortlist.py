import shlex
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import logitcore
from benchmarks.honesty.ranking import SETUP, design
from benchmarks.honesty.shortlist import shortlist_of
from logitcore.answers.importance import shortlist as view
from logitcore.archives import Archive
from logitcore.archives.built_in.simulator import STATIONS, simulate
from logitcore.errors import InputError
from logitcore.fitting import lasso_path
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.inputs.units import units_of
from logitcore.studies.importance import shared
from logitcore.studies.importance.shortlist import is_enough
from logitcore.validation.folds import blocked_folds
from logitcore.validation.nested_selection import NestedSelection
from logitcore.validation.refits import Refits
from logitcore.validation.tuning import Tuning


def table_of(X, y, **more):
    keys = {"station": "A", "date": pd.date_range("2000-01-01", periods=len(y)), "lead_h": 24}
    columns = {f"x{j}": x for j, x in enumerate(X.T)} | more
    table = pd.DataFrame(keys | {"obs": y.astype(float)} | columns)
    return Archive("simulated", table, tuple(columns), dated=False)


def names(found, subset):
    return set(found.only(frozenset(subset)))


@pytest.mark.parametrize("kind", ["decoy", "crowd", "table"])
def test_the_two_true_inputs_are_enough(kind):
    archive = design(kind, 1600, 1)
    found = shortlist_of(archive, SETUP)
    assert names(found, found.offered.subset) == {"a", "b"}
    assert list(found.table()["enough"][:2]) == ["no", "yes"]
    assert view.answer(archive, found).sentence.startswith("2 inputs are enough: “")


def test_a_twin_stands_in_and_nothing_else_does():
    found = shortlist_of(design("twins", 1600, 1), SETUP)
    places = [names(found, [unit, *others]) for unit, others in found.stand_ins.items()]
    assert sorted(places, key=len) == [{"b"}, {"a", "twin"}]


def test_the_skill_of_one_input_is_that_of_choosing_it_again_in_each_fold():
    random = np.random.default_rng(0)
    signal = random.normal(size=200)
    X, y = signal[:, None] + random.normal(size=(200, 4)), signal + random.normal(size=200) / 2 > 0
    cases = select_cases(table_of(X, y), SETUP)
    refits = Refits.of(cases, Tuning())
    log_odds, chosen = np.empty(200), set()
    lams = refits.curve.folds.lambdas(refits.fit.mu)
    for out, lam in zip(blocked_folds(cases), lams, strict=True):
        seen, outcomes = cases.X[~out], cases.y[~out]
        j = np.argmin([lasso_path(seen[:, [j]], outcomes, [1e-3]).aic[0] for j in range(4)])
        log_odds[out] = lasso_path(seen[:, [j]], outcomes, [lam]).log_odds(cases.X[out][:, [j]])[0]
        chosen.add(j)
    first, *_, last = NestedSelection(refits, units_of(cases.inputs)).sizes()
    assert len(chosen) > 1
    assert first.skill == pytest.approx(replace(refits.whole, log_odds=log_odds).skill(), abs=1e-5)
    assert last.skill == refits.whole.skill()


def test_a_ridge_on_many_inputs_does_not_crush_a_few():
    random = np.random.default_rng(0)
    signal = random.normal(size=200)
    copies = signal[:, None] + random.normal(size=(200, 40)) / 10
    archive = table_of(copies, 2 * signal + random.logistic(size=200) > 0)
    found = shared.shortlist_of(archive, SETUP, Tuning("ridge"))
    assert found.sizes[0].loss.value < 0.03


def test_one_fold_cannot_make_a_set_enough():
    size = shortlist_of(design("decoy", 800, 1), SETUP).offered
    assert is_enough(size)
    assert not is_enough(size._replace(loss_without_luckiest=0.03))


def test_without_skill_nothing_is_enough():
    archive = design("noise", 400, 1)
    found = shortlist_of(archive, SETUP)
    assert set(found.table()["enough"]) == {"no"}
    assert view.answer(archive, found).sentence.startswith("We cannot tell")


def test_many_small_causes_leave_no_short_set():
    random = np.random.default_rng(0)
    X = random.normal(size=(800, 20))
    archive = table_of(X, X.sum(axis=1) / 2 + random.logistic(size=800) > 0)
    found = shortlist_of(archive, SETUP)
    assert list(found.table().query("enough == 'yes'")["size"]) == [20]
    assert view.answer(archive, found).sentence.startswith("No set of up to 12 inputs")


def test_too_few_days_are_refused():
    with pytest.raises(InputError, match="too few days to choose"):
        shortlist_of(design("decoy", 50, 1), SETUP)


@pytest.mark.parametrize("inputs", ["recommended", "IV"])
def test_the_names_pick_exactly_the_set_and_never_one_member(inputs):
    archive = simulate(0, 400, [STATIONS[0]], [48])
    setup = Setup(archive.stations[0], 48, inputs)
    found, cases = shortlist_of(archive, setup), select_cases(archive, setup)
    for size, text in zip(found.sizes, found.table()["inputs"], strict=False):
        words = shlex.split(text)
        picked = select_cases(archive, replace(setup, only=tuple(words))).inputs
        assert set(picked) == {cases.inputs[j] for k in size.subset for j in found.units[k].columns}
        assert len(words) == len(size.subset)
        assert sum(item.product == "e" for item in picked) % 50 == 0


def test_a_category_is_one_input_and_its_name_stays_text():
    random = np.random.default_rng(0)
    level, x = random.integers(4, size=600), random.normal(size=(2, 600))
    y = np.array([-2, 2, -1, 1])[level] + x[0] + random.logistic(size=600) > 0
    soil = np.array(["clay", "peat", "sand", "wet loam"])[level]
    frame = pd.DataFrame({"<b>soil": soil, "slope": x[0], "noise": x[1], "outcome": y.astype(int)})
    archive = logitcore.load(frame)
    table = logitcore.Study(archive).shortlist()
    assert list(table["enough"]) == ["no", "yes", "yes"]
    setup = Setup(archive.stations[0], archive.leads(archive.stations[0])[0], "recommended")
    first = replace(setup, only=tuple(shlex.split(table["inputs"][0])))
    assert len(select_cases(archive, first).inputs) == 3
    chart = view.answer(archive, shortlist_of(archive, setup))
    assert "“<b>soil” and “slope”" in chart.sentence
    assert "&lt;b&gt;soil" in chart.figure


def test_an_adopted_set_keeps_its_chart_and_another_pick_gets_its_own():
    archive = design("decoy", 1600, 1)
    adopted = shared.shortlist_of(archive, replace(SETUP, only=("b", "a")), Tuning())
    assert adopted.adopted
    assert "with the whole set. The" in view.answer(archive, adopted).sentence
    other = shared.shortlist_of(archive, replace(SETUP, only=("a", "b", "noisex")), Tuning())
    assert "with all picked inputs. The" in view.answer(archive, other).sentence
