from datetime import date, timedelta

import pandas as pd
import pytest
from playwright.sync_api import expect

from logitcore.archives import load
from logitcore.archives.services.open_meteo import latest_day
from logitcore.archives.services.open_meteo.service import SETTLED_DAYS
from logitcore.models.setup import Event, Setup
from logitcore.studies.skill import assess
from tests.stand_ins.open_meteo import daily, error, serving


@pytest.fixture
def service():
    with serving() as running:
        yield running


@pytest.fixture
def tab(service, new_server, visit, tmp_path):
    server = new_server(LOGITCORE_OPEN_METEO_URL=service.url, LOGITCORE_CACHE=str(tmp_path))
    opened = visit(f"{server}/data?data=simulated")
    opened.press("Any place on Earth", "radio")
    return opened


def fill_in(tab):
    for label, text in [("Name", "Testville"), ("Latitude, °N", "52.52"), ("Longitude, °E", "-13")]:
        tab.type(label, text)


def test_from_coordinates_to_skill_of_ii_against_i(tab, service, tmp_path):
    tab.shows("ERA5 is a reanalysis, not a gauge")
    tab.shows("non-commercial")
    tab.press("Fetch the forecasts").shows("Fill in the latitude and the longitude")
    fill_in(tab)
    assert not service.asked
    tab.press("Fetch the forecasts").shows("Now loaded: Testville")
    tab.shows("rain above 0.5 mm")
    expect(tab.page.get_by_role("link", name="Open-Meteo.com", exact=True)).to_be_visible()
    archive = load(str(tab.download("Save as CSV", tmp_path / "place.csv")))
    assert archive.table["date"].iloc[0].date() == date(2024, 2, 15)
    assert (latest_day() - archive.table["date"].iloc[-1].date()).days == 5

    tab.press("Is rain alone enough?")
    assert "/skill?" in tab.page.url and "against=previous" in tab.page.url
    shown = pd.read_csv(tab.download("CSV", tmp_path / "skill.csv"))
    assert sorted(set(shown["lead_h"])) == list(range(24, 169, 24))
    first, second = (
        assess(archive, Setup("Testville", 48, name, Event(0.5))).fit.loo_score
        for name in ("I", "II")
    )
    row = shown.set_index(["inputs", "lead_h"]).loc["II", 48]
    assert row["skill"] == pytest.approx(1 - second / first, abs=1e-9)
    assert row["skill_low"] < row["skill"] < row["skill_high"]

    tab.type("Rain, mm", "0")
    tab.shows("Use a threshold above 0")


def test_two_models_and_a_gauge_on_every_page(tab, service, visit, tmp_path):
    fill_in(tab)
    tab.choose("Forecast models", "GFS")
    tab.page.keyboard.press("Escape")
    service.faults = [None, error(429, "Daily API request limit exceeded.")]
    tab.press("Fetch the forecasts").shows("quota is used up")
    tab.shows("Now loaded: simulated")

    tab.press("My own gauge", "radio")
    days = pd.date_range("2024-03-01", periods=400)
    rain = pd.DataFrame({"date": days, "rain": daily("era5", "prcp", 24, days)})
    rain.to_csv(tmp_path / "gauge.csv", index=False)
    tab.upload(tmp_path / "gauge.csv")
    tab.press("Fetch the forecasts").shows("400 days are used")
    tab.shows("Outcome: your gauge")
    assert service.asked.count(service.asked[0]) == 1
    assert {query["path"] for query in service.asked} == {"/v1/forecast"}

    for page, text in [
        ("Explore", "Rain, GFS"),
        ("Importance", "Rain, ECMWF"),
        ("Verify", "Testville, 48 h"),
        ("What if", "What did the forecasts say?"),
        ("Learn", "Testville"),
    ]:
        tab.go(page)
        tab.shows(text)
        expect(tab.page.get_by_test_id("stAlertContentWarning")).to_have_count(0)
    tab.go("Data")
    expect(tab.page.get_by_label("Latitude, °N", exact=True)).to_have_value("52.52")
    tab.press("Save, report", "radio")
    report = visit(tab.download("Report", tmp_path / "report.html").as_uri())
    credit = report.page.get_by_role("link", name="Open-Meteo.com")
    expect(credit).to_have_attribute("href", "https://open-meteo.com/")


def test_a_doubt_about_the_gauge_is_answered_after_a_reload(tab, service, tmp_path):
    fill_in(tab)
    tab.press("My own gauge", "radio")
    days = pd.date_range("2024-03-01", periods=400)
    rain = {"date": days + pd.Timedelta(days=1), "rain": daily("era5", "prcp", 24, days)}
    pd.DataFrame(rain).to_csv(tmp_path / "gauge.csv", index=False)
    tab.upload(tmp_path / "gauge.csv").press("Fetch the forecasts").shows("fit the forecasts far")
    asked = len(service.asked)

    tab.page.reload()
    expect(tab.page.get_by_label("Latitude, °N", exact=True)).to_have_value("52.52")
    tab.settle().press("a day earlier").shows("400 days are used")
    expect(tab.page.get_by_test_id("stAlertContentWarning")).to_have_count(0)
    # Only days that may still be filling up are fetched again.
    settled = str(latest_day() - timedelta(days=SETTLED_DAYS))
    assert all(query["end_date"] >= settled for query in service.asked[asked:])
