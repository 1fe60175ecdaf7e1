from datetime import UTC, date, datetime

import pandas as pd
import pytest
from playwright.sync_api import expect

from logitcore.archives import fetching, stored_places
from logitcore.archives.services.open_meteo.latest_run import due_day
from logitcore.archives.services.place import Place
from logitcore.drawing.text import percent
from logitcore.inputs.setup import Event, Setup
from logitcore.studies import forecast
from logitcore.validation.tuning import Tuning
from tests.stand_ins.meteostat import Station


def chances(tab):
    return tab.page.get_by_test_id("chance").all_inner_texts()


def opens_with_the_same_probability(tab, row):
    """`row` is of the CSV. The day must be one that keeping the order did not move."""
    day = date.fromisoformat(row["Date"])
    tab.press(f"Open {day:%a} {day.day} {day:%b} in What if")
    expect(tab.page.get_by_test_id("probability")).to_have_text(
        percent(row["Probability, %"] / 100)
    )
    for part in ("/what-if?", f"day={day}", f"lead={row['Lead time, h']}"):
        assert part in tab.page.url


def test_from_a_typed_name_to_this_week_and_on_to_what_if(online_server, services, visit):
    service, gauges = services.open_meteo, services.meteostat
    tab = visit(f"{online_server}/forecast")
    tab.shows("A past week")
    tab.shows("not been run live")
    assert not service.asked and not gauges.asked

    service.newest_run = pd.Timestamp(due_day()) - pd.Timedelta(days=2)
    tab.type("Name", "Testville")
    tab.press("Get this week").shows("An old forecast, not today's")
    tab.shows("Testville Airfield")
    old = len(chances(tab))
    tab.type("Rain, mm", "5")

    service.newest_run = None
    tab.press("Update").shows("From runs up to")
    tab.lacks("Out of date")
    expect(tab.page.get_by_test_id("day-card").first).to_contain_text("Today")
    week = tab.download_table("CSV").query("Event == 'rain above 5 mm'")
    assert chances(tab) == [percent(p / 100) for p in week["Probability, %"]]
    assert len(week) == old + 2 and week["Date"].iloc[0] == str(datetime.now(UTC).date())
    assert "estville" not in tab.page.url
    opens_with_the_same_probability(tab, week.iloc[0])

    tab.go("Forecast")
    address, asked = tab.page.url, len(service.asked)
    tab.press("A past week").shows("Happened?")

    later = visit(address)  # The place is stored, and its coming days are not.
    later.shows("as forecast then")
    assert len(service.asked) == asked
    later.press("Get its coming days").shows("h old")
    assert chances(later) == [percent(p / 100) for p in week["Probability, %"]]


def test_a_town_in_its_own_language_whose_gauges_fail_one_by_one(online_server, services, visit):
    gauges = services.meteostat
    gauges.stations = {
        "WET": Station(edit=lambda table: table[table["prcp"] > 0]),
        "DOWN": Station(latitude=52.6),
        "FAR": Station(latitude=52.72, name="Farther Farm"),
    }
    gauges.fault = lambda path: (403, b"") if "DOWN" in path else None
    tab = visit(f"{online_server}/forecast?inputs=I&period=six-months", locale="pl-PL")
    tab.type("Name", "Królewo").shows("population 1,700,000")
    expect(tab.page.get_by_role("radio", name="Królewo, Fableland")).to_be_checked()
    tab.press("Get this week").shows("Farther Farm")
    tab.shows("seems to omit dry days")
    tab.shows("could not be fetched (it answered 403)")
    tab.lacks("drizzle")


def test_a_stored_place_on_era5_warns_of_drizzle(online_server, services, visit, monkeypatch):
    for name, value in services.environment.items():
        monkeypatch.setenv(name, value)
    far_from_gauges = Place(1, 2, date(2025, 1, 1), date(2025, 4, 30), "Nowhere")
    key = stored_places.save(fetching.fetch_place(far_from_gauges, outcome="nearest"))
    tab = visit(f"{online_server}/forecast?data={key}&inputs=I")
    tab.shows("drizzle on many days that a gauge calls dry. So the amounts start at 0.5 mm")
    events = {f"rain above {mm} mm" for mm in (0.5, 1, 5, 10)}
    assert set(tab.download_table("CSV")["Event"]) == events


def test_a_past_week_follows_the_sidebar_and_what_if_gives_it_back(server, visit, simulated):
    link = "data=simulated&inputs=II&without=t2m&threshold=3&side=below&week=2003-10-06"
    tab = visit(f"{server}/forecast?{link}")
    setup = Setup("Fablehaven", 0, "II", Event(3, below=True), without=("t2m",))
    expected, _ = forecast.forecast_at(simulated, setup, [setup.event], date(2003, 10, 6))
    assert chances(tab) == [percent(p) for p in expected["probability"]]
    week = tab.download_table("CSV").query("Event.str.contains('below')")
    assert list((week["Skill over usual, %"] / 100).round(4)) == pytest.approx(
        list(expected["skill"])
    )
    opens_with_the_same_probability(tab, week.iloc[1])
    assert "end=2003-10-04" in tab.page.url

    tab.go("Forecast")
    assert "end=" not in tab.page.url and "without=t2m" in tab.page.url
    tab.press("Next").shows("to 2003-10-05")
    expect(tab.page.get_by_test_id("day-card").first).to_contain_text("Tue 7 Oct")


def test_six_months_on_a_phone_say_what_they_cannot_tell(server, visit):
    tab = visit(f"{server}/forecast?data=simulated&period=six-months&threshold=30", width=390)
    expect(tab.page.get_by_test_id("day-card")).to_have_count(10)
    tab.shows("There are too few events to learn from")
    tab.shows("The model is no better than the usual chance")
    assert not {"0 %", "100 %"} & set(chances(tab))
    cards = tab.page.get_by_test_id("day-card")
    assert cards.evaluate_all(
        "all => all.every(c => c.getBoundingClientRect().right <= 390"
        " && c.scrollWidth <= c.offsetWidth)"
    )


def test_what_if_is_told_where_keeping_the_order_moved_a_day(server, visit, simulated):
    setup, first = Setup("Fablehaven", 0, "recommended", Event(0.3)), date(2001, 9, 1)
    planned = forecast.plan(simulated, setup, first)
    days = (forecast.forecast_day(simulated, *one, Tuning()) for one in planned)
    day = next(day for day in days if day.chance.moved)
    tab = visit(f"{server}/forecast?data=simulated&threshold=0.3&week={first}")
    tab.shows("To keep that order, the chance was moved")
    tab.press(f"Open {day.date:%a} {day.date.day} Sep in What if")
    tab.shows(f"Forecast shows {percent(day.chance.probability)}: it moved")
    expect(tab.page.get_by_test_id("probability")).to_have_text(percent(day.chance.own))
