import re
from datetime import date, timedelta

import pandas as pd
import pytest
from playwright.sync_api import expect

from logitcore.archives import load
from logitcore.archives.services.open_meteo import latest_day
from logitcore.inputs.setup import Event, Setup
from logitcore.studies.shared_model import chosen
from logitcore.validation.tuning import Tuning
from tests.dashboard import running_app
from tests.stand_ins.open_meteo import daily, error


@pytest.fixture
def service(services):
    return services.open_meteo


@pytest.fixture
def tab(online_server, visit):
    return visit(f"{online_server}/data?data=simulated&task=place")


def fill_in(tab):
    for label, text in [("Latitude, °N", "52.52"), ("Longitude, °E", "-13"), ("Name", "Testville")]:
        tab.type(label, text)


def set_last_day(tab, day):
    tab.press("Period and models")
    tab.page.get_by_role("group", name="Last day").get_by_role("spinbutton").first.click()
    tab.page.keyboard.type(f"{day:%Y%m%d}")
    tab.page.get_by_role("button", name="Period and models").click()
    tab.settle()


def test_a_place_by_name_outlasts_a_restart_and_updates(service, services, visit, tmp_path):
    gauges = services.meteostat
    gauges.stations["T0001"].late = 1
    end, saved = latest_day() - timedelta(days=30), tmp_path / "saved.csv"
    with running_app(**services.environment) as server:
        tab = visit(f"{server}/data?data=simulated&task=place")
        tab.shows("not been run live")
        assert not service.asked and not gauges.asked
        tab.type("Name", "Nowhere")
        tab.shows("No place called “Nowhere”")
        tab.type("Name", "testv")
        latitude = tab.page.get_by_label("Latitude, °N", exact=True)
        for label, north in [("Testville, Farland", "-33.9"), ("Testville, North", "52.52")]:
            tab.page.get_by_text(label).click()
            expect(latitude).to_have_value(north)
        set_last_day(tab, end)
        tab.press("Fetch the forecasts").shows("Now loaded: Testville")
        tab.shows("Testville Airfield (T0001), 5.6 km away, at 48 m")
        tab.shows("moved a day earlier")
        assert "moved a day earlier" in " ".join(load(tab.download("Save as CSV", saved)).notes)
        tab.press("Undo").shows("keeps Meteostat's dates")
        link = tab.page.url.partition("/data")[2]
        assert "data=place-" in link and not re.search(r"(?i)testv|52\.5|13\.4", link)
        tab.page.close()

    service.asked.clear(), gauges.asked.clear()
    with running_app(**services.environment) as server:
        tab = visit(f"{server}/data?data=simulated&task=place")
        tab.choose("Data", "Testville")
        tab.shows(f"2024-02-15 to {end}")
        tab.press("Correct them").shows("moved a day earlier")
        expect(tab.page.get_by_role("link", name="Meteostat", exact=True).first).to_be_visible()
        assert not service.asked and not gauges.asked
        tab.press("Update").shows("30 of forecasts, 29 of observations")
        tab.shows(f"2024-02-15 to {latest_day()}")
        assert min(query["start_date"] for query in service.asked) > str(end)
        assert len(gauges.asked) <= 2
        tab.press("Remove this place").shows("Now loaded: simulated")
        visit(f"{server}/data{link}").shows("or was removed")


def test_a_damaged_place_is_named_and_can_be_removed(tab, services):
    (file := services.cache / "places/Bergen-0123abcd.zip").parent.mkdir()
    file.write_bytes(b"PK")
    tab.reload().choose("Data", "Bergen (unreadable)")
    tab.shows("The stored place Bergen is damaged")
    tab.press("Remove this place").shows("Now loaded: simulated")
    assert not file.exists()


def test_from_coordinates_to_skill_of_ii_against_i(tab, service, tmp_path):
    tab.press("ERA5 reanalysis", "radio").shows("ERA5 is a reanalysis, not a gauge")
    tab.shows("non-commercial")
    tab.press("Fetch the forecasts").shows("fill in the latitude and the longitude")
    fill_in(tab)
    assert not service.asked
    tab.press("Fetch the forecasts").shows("Now loaded: Testville")
    tab.shows("rain above 0.5 mm")
    expect(tab.page.get_by_role("link", name="Open-Meteo.com", exact=True)).to_be_visible()
    archive = load(str(tab.download("Save as CSV", tmp_path / "place.csv")))
    assert archive.table["date"].iloc[0].date() == date(2024, 2, 15)
    assert archive.table["date"].iloc[-1].date() == latest_day()

    tab.page.reload()
    expect(tab.page.get_by_role("radio", name="ERA5 reanalysis")).to_be_checked()
    tab.settle().press("Is rain alone enough?")
    assert "/skill?" in tab.page.url and "against=previous" in tab.page.url
    shown = tab.download_table("CSV")
    assert sorted(set(shown["Lead time, h"])) == list(range(24, 169, 24))
    first, second = (
        chosen(archive, Setup("Testville", 48, name, Event(0.5)), Tuning()).model.fit.loo_score
        for name in ("I", "II")
    )
    row = shown.set_index([shown["Set of inputs"].str.split(":").str[0], "Lead time, h"]).loc[
        "II", 48
    ]
    assert row["Skill, %"] == pytest.approx(100 * (1 - second / first), abs=1e-7)
    assert row["Skill, % (low)"] < row["Skill, %"] < row["Skill, % (high)"]

    tab.type("Rain, mm", "0")
    tab.shows("Use a threshold above 0")


def test_two_models_and_a_gauge_on_every_page(tab, service, visit, tmp_path):
    fill_in(tab)
    tab.press("Period and models").choose("Forecast models", "GFS")
    tab.page.keyboard.press("Escape")
    tab.page.get_by_text("What really fell").click()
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
        ("Importance", "Lost without ECMWF"),
        ("Verify", "Testville, 48 h"),
        ("What if", "What did the forecasts say?"),
        ("Learn", "Testville"),
    ]:
        tab.go(page)
        tab.shows(text)
        tab.has_no_warning()
    tab.go("Data")
    expect(tab.page.get_by_label("Latitude, °N", exact=True)).to_have_value("52.52")
    tab.press("Save, report", "radio")
    report = visit(tab.download("Report", tmp_path / "report.html"))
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
    tab.has_no_warning()
    assert len(service.asked) == asked
