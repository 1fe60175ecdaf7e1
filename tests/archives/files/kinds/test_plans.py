"""A saved plan, or a model's, reads a later file as it read the first."""

import json
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import pandas as pd
import pytest

from tests.archives.files.kinds.made import assert_holds, command, probabilities, rain, read


def record():
    table = rain(120)
    return pd.concat([table[:-1], table[1:].assign(lead_h=48)], ignore_index=True)


def later():
    """One run, too little to show its unit, the order of its dates or that it is a total."""
    dates = pd.to_datetime(["2020-06-03", "2020-06-04"])
    return pd.DataFrame({"date": dates, "lead_h": [24, 48], "obs": [5.0, 0], "prcp_h": [3.0, 1]})


def as_totals(table):
    issue = table.date - pd.to_timedelta(table.lead_h, unit="h")
    totals = table.prcp_h.groupby(issue.to_numpy()).cumsum().round(1)
    return pd.DataFrame({"issue": issue, "step": table.lead_h, "tp": totals, "obs": table.obs})


def in_inches(table):
    return table.assign(obs=table.obs / 25.4, precip=table.prcp_h / 25.4).drop(columns="prcp_h")


class Habit(NamedTuple):
    """How a source writes a table in our own layout, and the options that its first file needs."""

    rewrite: Callable = lambda table: table
    layout: tuple = ()
    options: str = ""

    def file(self, write, table, name):
        return write(self.rewrite(table), name, **dict(self.layout))


HABITS = {
    "inches": Habit(in_inches, options="--units prcp=in --units obs=in"),
    "running totals": Habit(as_totals),
    "day first": Habit(layout=(("date_format", "%d/%m/%Y"),)),
    "month first": Habit(layout=(("date_format", "%m/%d/%Y"),)),
    "decimal comma": Habit(
        layout=(("sep", "\t"), ("decimal", ","), ("float_format", "%.3f")),
        options="--decimal ,",
    ),
    "given roles": Habit(
        lambda table: table.rename(columns={"date": "Pvm", "lead_h": "Ennakko", "prcp_h": "Malli"}),
        options="--role Pvm=date --role Ennakko=lead --role Malli=prcp_h",
    ),
    "leads in days": Habit(
        lambda table: table.assign(lead_h=table.lead_h // 24).rename(columns={"lead_h": "lead"}),
        options="--units lead=d",
    ),
}
habits = pytest.mark.parametrize("habit", HABITS.values(), ids=HABITS)


@habits
def test_a_saved_plan_reads_this_file_and_the_next(write, tmp_path, habit):
    first, plan = habit.file(write, record(), "first.csv"), tmp_path / "plan.json"
    described = command("describe", first, *habit.options.split(), "--save-mapping", plan)
    assert command("describe", first, "--mapping", plan).stdout == described.stdout
    again = read(first, mapping=plan)
    assert_holds(again, record(), "obs", "prcp_h")
    assert json.loads(again.plan) == json.loads(plan.read_text(encoding="utf-8"))
    next_one = read(habit.file(write, later(), "next.csv"), mapping=plan)
    assert_holds(next_one, later(), "obs", "prcp_h")


def test_an_option_overrides_a_saved_plan(write, tmp_path):
    file, plan = write(rain()), tmp_path / "plan.json"
    command("describe", file, "--save-mapping", plan)
    archive = read(file, mapping=plan, units={"prcp": "cm"})
    assert_holds(archive, rain().assign(prcp_h=10 * rain().prcp_h), "prcp_h")


@pytest.fixture(scope="module")
def fitted(write):
    """Gives a model trained on a habit's file, and its probabilities for `later()`."""

    @cache
    def fit(habit):
        first = habit.file(write, record(), "first.csv")
        model = first.with_suffix(".json")
        command("fit", first, *habit.options.split(), "--inputs", "recommended", "-o", model)
        own = write(later().drop(columns="obs"), "own.csv")
        return model, probabilities(model, own, "--units", "prcp=mm", "--not-accumulated")

    return fit


def forecasts_alone(habit):
    return habit._replace(rewrite=lambda table: habit.rewrite(table).drop(columns="obs"))


def assert_same(found, expected):
    assert expected.probability.nunique() == 2
    pd.testing.assert_frame_equal(found, expected, atol=1e-4)


@habits
def test_a_model_reads_new_forecasts_by_its_plan(write, fitted, habit):
    model, expected = fitted(habit)
    new = forecasts_alone(habit).file(write, later(), "new.csv")
    assert_same(probabilities(model, new), expected)


@habits
def test_a_models_plan_does_not_spoil_our_own_layout(write, fitted, habit):
    model, expected = fitted(habit)
    assert_same(probabilities(model, write(later().drop(columns="obs"))), expected)


@pytest.mark.parametrize("stated", ["header", "cells", "option"])
def test_a_stated_unit_wins_over_a_models_plan(write, fitted, stated):
    model, expected = fitted(HABITS["inches"])
    name = "precip (mm)" if stated == "header" else "precip"
    amounts = later().prcp_h.astype(str) + " mm" * (stated == "cells")
    new = write(later()[["date", "lead_h"]].assign(**{name: amounts}))
    options = ["--units", "prcp=mm"] * (stated == "option")
    assert_same(probabilities(model, new, *options), expected)


def test_an_option_wins_over_a_models_running_totals(write, fitted):
    model, expected = fitted(HABITS["running totals"])
    new = write(as_totals(later()).drop(columns="obs").assign(tp=later().prcp_h))
    assert_same(probabilities(model, new, "--not-accumulated"), expected)
