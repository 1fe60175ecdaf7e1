import json

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from logitcore.inputs.setup import Setup
from logitcore.locations import DATA
from logitcore.models.model import Model
from logitcore.validation.curve import validation_curve

MARKUP = "<img src=x onerror=alert(1)>**b**</script>"


def role(tab, column):
    return tab.page.get_by_role("combobox", name=f"{column} is taken for")


def take(tab, column, meaning):
    role(tab, column).click()
    role(tab, column).fill(meaning)
    tab.page.get_by_role("option", name=meaning).first.click()
    tab.settle()


def rainy(days=300):
    """Simulated rain, and five members that forecast it."""
    rng = np.random.default_rng(2)
    signal = rng.normal(size=days)
    rain = (3 * (signal + 0.5 * rng.normal(size=(6, days))).clip(0) ** 2).round(1)
    members = {f"run{n}": rain[n] for n in range(1, 6)}
    dates = pd.date_range("2022-01-01", periods=days)
    return pd.DataFrame({"date": dates, "obs": rain[0], **members})


def test_a_family_and_a_unit_are_corrected_in_the_table_also_after_a_reload(
    server, visit, tmp_path
):
    (table := rainy()).to_csv(tmp_path / "mine.csv", index=False)
    tab = visit(f"{server}/data?data=simulated").upload(tmp_path / "mine.csv")
    family = "run1 … run5"
    expect(role(tab, family)).to_be_in_viewport()
    expect(role(tab, family)).to_have_value("Rain, ensemble members")
    tab.shows("Unit: none is stated")
    tab.shows(f"observations average {table['obs'].mean():.3g} mm")

    tab.page.reload()
    tab.shows("Last given")
    tab.settle().choose("Unit of obs", "cm")
    tab.shows(f"observations average {10 * table['obs'].mean():.3g} mm")
    tab.choose("Unit of obs", "mm")
    take(tab, family, "Input, under its own name")
    tab.shows("Of 5 inputs")
    take(tab, family, "Rain, ensemble members")
    tab.shows("Do the observations match the forecasts?")
    tab.page.get_by_text("A row for each column").click()
    expect(role(tab, "run4")).to_have_value("Rain, member 4")


def test_a_doubt_follows_the_visitor_until_a_click_answers_it(server, visit, tmp_path):
    table = rainy()
    table.assign(obs=table["obs"].shift(1)).to_csv(tmp_path / "late.csv", index=False)
    tab = visit(f"{server}/data?data=simulated").upload(tmp_path / "late.csv")
    expect(tab.page.get_by_role("button", name="a day earlier")).to_be_in_viewport()
    assert "--" not in tab.all_text()
    tab.press("Save, report", "radio").go("Verify")
    tab.shows("These results may mislead")
    tab.press("Settle it on Data", "link").press("a day earlier")
    tab.press("Load your files", "radio").shows("The outcome is 'obs'")
    fit = table["obs"][:-1].corr(table.filter(like="run").mean(axis=1), "spearman")
    tab.shows(f"rank correlation is {fit:.2f}")
    tab.go("Verify")
    tab.lacks("These results may mislead")


def test_the_outcome_is_named_with_a_click(server, visit, tmp_path):
    rng = np.random.default_rng(3)
    x = rng.normal(size=200)
    flags = {name: 1 * (x + rng.normal(size=200) > 0) for name in ("frost", "fog")}
    pd.DataFrame({"chill": x, **flags}).to_csv(tmp_path / "two.csv", index=False)
    tab = visit(f"{server}/data?data=simulated").upload(tmp_path / "two.csv")
    expect(role(tab, "chill")).to_be_in_viewport()
    assert "--" not in tab.all_text()
    tab.press("fog").shows("The outcome is 'fog'")
    tab.shows("The outcome is yes (1) on")
    take(tab, "frost", "Observation")
    tab.shows("The outcome is 'frost'")


def test_zurich_from_upload_to_probabilities(server, visit, airports, real_data, tmp_path):
    zurich = real_data / "airports/Zurich_3.csv"
    tab = visit(f"{server}/data?data=simulated").upload(zurich)
    tab.shows("Zurich, 72 h")
    tab.shows("1,621 days are used")

    (tmp_path / "empty.csv").touch()
    tab.upload(tmp_path / "empty.csv").shows("loaded before is kept")
    tab.shows("Zurich, 72 h")
    stranger = visit(tab.page.url)
    stranger.shows("someone's own data")
    stranger.lacks("Yours:")
    stranger.lacks("Zurich, 72 h")

    tab.choose("Inputs", "all:")
    tab.page.get_by_role("radio", name="Save, report").click()
    (model,) = json.loads(
        tab.settle().download("Save the model", tmp_path / "m.json").read_text("utf-8")
    )["models"]
    catalogue = validation_curve(airports, Setup("Zurich", 72, "all"))
    expected = Model.on(catalogue, "auto")
    assert model["scores"]["leave_one_out"] == pytest.approx(expected.fit.loo_score, abs=1e-9)
    assert [item["name"] for item in model["inputs"]] == [item.name for item in expected.inputs]
    assert not [item for item in model["inputs"] if item["name"].startswith(("pop", "tail"))]

    pd.read_csv(zurich).iloc[:9, :54].drop(columns="obs").to_csv(tmp_path / "new.csv", index=False)
    tab.upload(tmp_path / "new.csv", place=1)
    found = tab.download_table("Download the probabilities")
    assert list(found["probability"]) == pytest.approx(
        expected.predict(airports.rows("Zurich", 72)[:9])
    )


def test_the_example_gives_probabilities_for_every_lead(server, visit, tmp_path):
    tab = visit(f"{server}/data?data=simulated").upload(DATA / "long-forecasts.csv")
    tab.shows("add a file of observations")
    tab.page.get_by_text("A template and examples").click()
    tab.press("Try it with wide.csv").shows("Now loaded: wide")
    tab.press("Save, report", "radio").upload(DATA / "new-forecasts.csv", place=1)
    tab.shows("There is no model for Fablehaven, 72 h")
    tab.press("Every lead time", "radio")
    found = tab.download_table("Download the probabilities")
    assert found.groupby("lead_h")["probability"].count().to_dict() == {24: 7, 72: 7}


def test_questions_and_corrections(server, visit, tmp_path):
    rng = np.random.default_rng(0)
    days = [f"{d:02}/{m:02}/2020" for m in range(1, 13) for d in range(1, 13)]
    table = pd.DataFrame({"date": days, "obs": rng.integers(0, 2, 144), "guess": rng.random(144)})
    table.assign(other=rng.random(144)).to_csv(tmp_path / "mine.csv", index=False)
    tab = visit(f"{server}/data?data=simulated").upload(tmp_path / "mine.csv")
    tab.page.get_by_role("button", name="day first").click()
    tab.shows("144 days are used")
    take(tab.settle(), "guess", "Rain, high resolution")
    tab.page.get_by_text("Notes on mine").click()
    tab.shows("Rain [prcp]: high resolution")
    tab.page.get_by_text("Settings and mapping").click()
    mapping = tab.settle().download("Save this mapping", tmp_path / "mapping.json").read_text()
    assert "prcp_h" in mapping and "dmy" in mapping


def test_names_stay_text_on_every_page_of_a_plain_table(server, visit, tmp_path):
    rng = np.random.default_rng(1)
    x = rng.normal(size=(3, 300))
    columns = {"station": MARKUP, "obs": 1 * (x[0] + x[2] > 0), f"={MARKUP}": x[0], "b": x[1]}
    pd.DataFrame(columns).to_csv(tmp_path / "plain.csv", index=False)
    tab = visit(f"{server}/data?data=simulated").upload(tmp_path / "plain.csv")
    tab.page.on("dialog", lambda dialog: tab.faults.append("a name was run as a script"))
    for title in ("Explore", "Skill", "Verify", "What if", "Learn", "Importance"):
        tab.go(title)
        named = tab.page.get_by_test_id("stMain").get_by_text(MARKUP).filter(visible=True)
        expect(named.first).to_be_visible()
        expect(tab.page.locator("img[src=x]")).to_have_count(0)
        tab.has_no_warning()
    assert f"\n'={MARKUP}," in tab.download("CSV", tmp_path / "ranks.csv").read_text("utf-8")

    tab.go("Data")
    tab.page.get_by_role("radio", name="Save, report").click()
    note = visit(tab.settle().download("One-page note", tmp_path / "note.html"))
    expect(note.page.get_by_role("heading", level=1)).to_have_text(f"{MARKUP}: obs = 1")
    report = visit(tab.download("Report", tmp_path / "report.html"))
    expect(report.page.get_by_role("heading", level=1)).to_have_text(f"{MARKUP}: obs = 1")
    expect(report.page.locator(".js-plotly-plot, .lc-still:has(.lc-dots)")).to_have_count(8)
    expect(report.page.locator(".table-chart")).to_have_count(5)
    expect(report.page.locator(".table-chart .shade")).to_have_count(0)
    expect(report.page.locator("img[src=x]")).to_have_count(0)
    expect(report.live("status")).to_have_text("by ten folds")
