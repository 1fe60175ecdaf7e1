from datetime import timedelta

import pytest
from playwright.sync_api import expect

from logitcore.archives import load
from logitcore.archives.services.place import latest_day
from logitcore.drawing.text import percent
from logitcore.inputs.setup import Event, Setup
from logitcore.studies.skill import assess
from tests.stand_ins import ensemble


@pytest.fixture
def service(services):
    return services.ensemble


@pytest.fixture
def tab(services, new_server, visit):
    opened = visit(f"{new_server(**services.environment)}/data?data=simulated&task=place")
    opened.type("Latitude, °N", "52.52").type("Longitude, °E", "13.41")
    return opened.press("ECMWF ensemble", "radio").press("ERA5", "radio")


def test_from_the_ensemble_to_skill_of_i_to_iv_over_ten_leads(tab, service, tmp_path):
    assert not service.asked
    service.faults = [None] * 2 + [ensemble.later(429, 3600)] + [None] * 5 + ["hang"]
    tab.press("Fetch the forecasts").shows("20 of")
    tab.shows("runs are kept")
    tab.press("Use what has come").shows("Stopped with 20 of")
    tab.press("Fetch the rest").shows("(70 of")
    tab.shows(" left.")

    tab.go("Learn")
    tab.shows("is being fetched")
    tab.go("Data")
    tab.page.reload()
    tab.shows("(70 of")
    tab.press("Stop, and use what has come").shows("Stopped with 70 of")
    assert len(service.served) == 7 and service.served[0][-1] == latest_day()
    archive = load(tab.download("Save as CSV", tmp_path / "ensemble.csv"))
    assert archive.table["date"].min().date() == latest_day() - timedelta(days=69)

    tab.go("Skill")
    tab.page.get_by_role("radio", name="Paper's ridge").click()
    tab.shows("Fitted by the paper")
    tab.shows("the control stands in for it")
    tab.settle()
    table = tab.download_table("CSV")
    shown = table.set_index([table["Set of inputs"].str.split(":").str[0], "Lead time, h"])
    leads = range(24, 241, 24)
    assert {(name, lead) for name in ("I", "II", "III", "IV") for lead in leads} <= set(shown.index)
    assert shown["Skill, %"].notna().all()
    fit = assess(archive, Setup(archive.stations[0], 48, "IV", Event(0.5))).fit
    assert shown.loc[("IV", 48), "Degrees of freedom δ"] == pytest.approx(fit.delta)
    expect(tab.page.get_by_test_id("stAlertContentError")).to_have_count(0)


def test_the_coming_days_come_from_the_ensemble_once_it_is_fetched(tab, service):
    service.faults = [None] * 9 + ["hang"]
    tab.press("Fetch the forecasts").shows("(90 of")
    tab.press("Stop, and use what has come").shows("Stopped with 90 of")
    service.release.set()
    tab.go("Forecast")
    tab.press("Get its coming days").shows("ECMWF ensemble at")
    cards = tab.page.get_by_test_id("day-card")
    expect(cards).to_have_count(10)
    expect(cards.first).to_contain_text("Today")
    assert min(run for runs in service.served for run in runs) > latest_day() - timedelta(days=100)

    week = tab.settle().download_table("CSV")
    week["threshold"] = week["Event"].str.extract(r"above (\S+) mm")[0].astype(float)
    days = week.query("threshold == 0.5")
    assert days["Lead time, h"].tolist() == list(range(24, 241, 24))
    shown = tab.page.get_by_test_id("chance").all_inner_texts()
    assert shown == [percent(p / 100) for p in days["Probability, %"]]
    for card, lead, day in zip(cards.all(), days["Lead time, h"], days["Date"], strict=True):
        rain = ensemble.daily("prcp", lead, [day])[0]
        if not (rain == 0.5).any():
            expect(card).to_contain_text(f"Runs saying yes{(rain > 0.5).sum()} of 51")
    falling = week.sort_values("threshold").groupby("Date")["Probability, %"]
    assert falling.is_monotonic_decreasing.all()

    service.newest -= timedelta(days=2)
    tab.press("Update").shows("Out of date")
    expect(cards).to_have_count(8)
    expect(cards.first).to_contain_text("72 h")
