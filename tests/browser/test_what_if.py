"""What if's dials: they follow the hand, agree with Python, and keep their place in the link."""

from datetime import date, timedelta
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect
from scipy.special import expit

from logitcore import Study, load, show
from logitcore.answers.what_if.board import key_of
from logitcore.drawing.text import percent
from logitcore.inputs.cases import select_cases
from logitcore.inputs.features import base_values
from logitcore.inputs.setup import Setup
from logitcore.models.model import Model
from logitcore.studies import what_if
from logitcore.studies.what_if.attribution import standardised
from logitcore.validation.curve import validation_curve
from tests.dashboard import LOGITCORE

FRANKFURT = "what-if?data=airports&station=Frankfurt"
MOCKFORD = "what-if?data=simulated&station=Mockford&lead=48"
# Every dial goes to its share of the track, or stays, and is not let go.
MOVE = """shares => {
    document.querySelectorAll('[data-testid="what-if-slider"]').forEach((input, k) => {
        if (shares[k] > 1) return;
        input.value = shares[k] * input.max;
        input.dispatchEvent(new Event("input"));
    });
    const { board } = window.logitcoreDials;
    board.draw();
    const curves = board.controls.filter((one) => one.stops);
    return {
        position: board.position,
        p: board.now.p,
        steps: board.reasons.steps,
        moved: Object.fromEntries(board.reasons.moved.map(({ dial, step }) => [dial.key, step])),
        curves: curves.map(({ dial, stops, points }) => [dial.key, stops[17], points[17]]),
    };
}"""


def probability(tab):
    return tab.page.get_by_test_id("probability")


def track(tab, number=0):
    return tab.page.get_by_test_id("what-if-slider").nth(number)


def hold(tab, share, number=0):
    box = track(tab, number).bounding_box()
    tab.page.mouse.move(box["x"] + 14 + share * (box["width"] - 28), box["y"] + 20, steps=3)
    if not track(tab, number).evaluate("input => input.matches(':active')"):
        tab.page.mouse.down()
    tab.next_frame()


def points(part):
    ends = {"< 1 %": "0", "> 99 %": "100"}
    texts = part.get_by_test_id("what-if-step").all_inner_texts()
    return [int(ends.get(t, t).replace("−", "-").removesuffix(" %")) for t in texts]


def check_against_python(tab, archive, setup, penalty, mu, row, part="all"):
    model, cases = (
        Model.on(validation_curve(archive, setup, penalty, False), mu),
        select_cases(archive, setup),
    )
    day = archive.rows(setup.station, setup.lead)[row : row + 1]
    dials = {key_of(dial): dial for dial in what_if.variable_dials(archive, cases.rows, part)}
    shifts = what_if.shifts_of(archive, setup, model)

    def settings(position):
        levels = {dials[key]: value for key, value in position.items() if key in dials}
        when = date(1970, 1, 1) + timedelta(position["date"]) if "date" in position else None
        return levels, position.get("spread", 1), when

    def changed(position):
        return what_if.perturbed_day(archive, day, *settings(position))

    expect(track(tab)).to_be_visible()
    used = list(dict.fromkeys(item.variable for item in what_if.active_inputs(model)))
    steps = what_if.probability_attributions(model, cases, day)[1]
    reasons, changes = map(tab.page.get_by_test_id, ("issued-reasons", "dial-steps"))
    issued = reasons.inner_html()
    expect(changes).to_be_empty()
    for shares in np.random.default_rng(0).uniform(0, 1.3, (12, 18)):
        found = tab.page.evaluate(MOVE, shares.tolist())
        now = changed(found["position"])
        p = model.predict(now)[0]
        assert found["p"] == pytest.approx(p, abs=1e-6)
        assert probability(tab).inner_text() == percent(np.clip(p, 1e-9, 1 - 1e-9))
        moved = what_if.dial_steps(archive, model, day, *settings(found["position"]))
        drawn = {dials.get(k, k): step for k, step in found["moved"].items()}
        assert drawn == pytest.approx(moved, abs=1e-6) and len(moved) == len(found["position"])
        assert reasons.inner_html() == issued
        assert found["steps"] == pytest.approx(list(steps[used]), abs=1e-6)
        assert any(key != "date" for key, *_ in found["curves"])
        for key, stop, drawn in (curve for curve in found["curves"] if curve[0] != "date"):
            there = changed(found["position"] | {key: stop})
            assert drawn["p"] == pytest.approx(model.predict(there)[0], abs=1e-6)
            inputs = standardised(model, base_values(model.inputs, there))
            ends = np.concatenate(what_if.band(model, shifts, inputs))
            assert [drawn["low"], drawn["high"]] == pytest.approx(ends, abs=1e-4)
        *before, middle = points(reasons)
        *after, end = points(changes) or [middle]
        assert (sum(before), middle + sum(after), len(after)) == (middle, end, len(moved))


@pytest.mark.parametrize(
    ("data", "inputs", "penalty", "part"),
    [
        ("airports", "recommended", "ridge", "all"),
        ("airports", "root", "ridge", "ensemble"),
        ("simulated", "IV", "ridge", "all"),
        ("simulated", "summary", "lasso", "run"),
        ("axams", "all", "lasso", "all"),
    ],
)
def test_the_browser_agrees_with_python(server, visit, request, data, inputs, penalty, part):
    archive = request.getfixturevalue(data)
    station = archive.stations[0]
    setup = Setup(station, archive.leads(station)[0], inputs)
    rows = archive.rows(station, setup.lead)
    row = int((rows["obs"] > 1).argmax())
    tab = visit(
        f"{server}/what-if?data={data}&station={station}&lead={setup.lead}&inputs={inputs}"
        f"&penalty={penalty}&mu=1.5&move={part}&day={rows['date'][row]:%Y-%m-%d}"
    )
    check_against_python(tab, archive, setup, penalty, 1.5, row, part)


def test_a_coming_day_with_missing_members_and_a_given_variance(new_server, visit, tmp_path):
    rng = np.random.default_rng(2)
    rain, warmth = rng.gamma(0.6, 3, 500), rng.normal(10, 5, 500)
    members = (rain[:, None] * rng.gamma(3, 1 / 3, (500, 8))).round(1)
    members[-1, :3] = [np.nan, 1, 4]
    table = pd.DataFrame(members, columns=[f"prcp_e{k}" for k in range(1, 9)]).assign(
        station="A",
        date=pd.date_range("2020-01-01", periods=500),
        lead_h=24,
        obs=np.append(np.maximum(rain + rng.normal(-1, 2, 500), 0).round(1)[:-2], [np.nan] * 2),
        t2m_mean=warmth,
        t2m_var=rng.gamma(2, 1, 500),
    )
    table.to_csv(file := tmp_path / "coming.csv", index=False)
    address = new_server([*LOGITCORE, "app", file])
    tab = visit(f"{address}/what-if?inputs=recommended&penalty=ridge&mu=1&day=2021-05-14")
    expect(tab.page.get_by_test_id("outcome")).to_have_text("Not observed")
    check_against_python(tab, load(file), Setup("A", 24, "recommended"), "ridge", 1, 499)


def test_a_held_dial_moves_everything_and_sends_nothing(server, visit):
    tab = visit(f"{server}/{MOCKFORD}&inputs=recommended")
    expect(track(tab)).to_have_attribute("aria-label", "Rain, mm")
    last = tab.page.get_by_test_id("what-if-slider").last
    for part in (probability(tab), last, tab.page.locator(".wi-reasons")):
        expect(part).to_be_in_viewport(ratio=1)
    parts = [".wi-head", ".wi-steps", ".wi-members svg >> nth=0", ".wi-plot svg >> nth=1"]
    place, sent = track(tab).bounding_box(), len(tab.sent)
    hold(tab, 0.05)
    dry = [tab.page.locator(part).inner_html() for part in parts]
    hold(tab, 0.6)
    wet = [tab.page.locator(part).inner_html() for part in parts]
    assert all(before != after for before, after in zip(dry, wet, strict=True))
    assert len(tab.sent) == sent and "set.forecast.prcp" not in tab.query

    # The answer to a release arrives during the next drag, and leaves it alone.
    track(tab).evaluate("input => input.dataset.same = 'yes'")
    tab.page.mouse.up()
    hold(tab, 0.2)
    held = probability(tab).inner_text()
    tab.settle().shows("The link holds your changes")
    assert probability(tab).inner_text() == held and track(tab).bounding_box() == place
    tab.page.mouse.up()
    tab.shows(f"to {held}.")
    expect(track(tab)).to_have_attribute("data-same", "yes")
    expect(probability(visit(tab.settle().page.url))).to_have_text(held)

    sent = len(tab.sent)
    for _ in range(30):
        tab.page.keyboard.down("ArrowRight")
    expect(probability(tab)).not_to_have_text(held)
    assert len(tab.sent) == sent
    tab.page.keyboard.up("ArrowRight")
    tab.page.evaluate("new Promise(requestAnimationFrame)")  # the last key's frame
    tab.shows(f"to {probability(tab).inner_text()}.")
    tab.press("Undo changes")
    expect(probability(tab)).to_have_text(
        tab.page.get_by_test_id("issued-probability").inner_text()
    )
    assert not any(name.startswith("set.") for name in tab.query)


def test_a_forecasters_visit(server, visit, airports):
    tab = visit(f"{server}/{FRANKFURT}&inputs=root")
    expect(probability(tab)).to_have_text("50 %")
    tab.shows("within the range that the model was trained on")
    hold(tab, 0.5)
    tab.page.mouse.up()
    assert 0.3 < float(tab.settle().query["set.forecast.prcp"]) < 5
    track(tab).press("End")
    expect(probability(tab)).to_have_text("> 99 %")
    expect(tab.page.get_by_test_id("issued-probability")).to_have_text("50 %")
    tab.shows("Outside the training data, so the model is guessing: Rain")

    tab.type("Rain: type a value", "2.25")
    assert tab.query["set.forecast.prcp"] == "2.25"
    for label in ("Ensemble spread", "Rain"):
        tab.type(f"{label}: type a value", "-20").shows(f"{label} cannot be negative")
    assert tab.query["set.forecast.prcp"] == "2.25" and "set.spread" not in tab.query
    table = tab.download_table("CSV: Why", index_col="Reason")
    base_rate, _, changed = table["Probability, %"].dropna()
    assert base_rate + table["Step, percentage points"].sum() == pytest.approx(changed)
    assert percent(changed / 100) == probability(tab).inner_text()
    assert tab.download_table("CSV: What did")["With your changes"].mean() == pytest.approx(2.25)
    curves = tab.download_table("CSV: What if")["Probability, %"]
    assert curves.between(0, 100).all() and curves.max() > 99

    tab.press("Wettest")
    wettest = airports.rows("Frankfurt", 48)["obs"].max()
    expect(tab.page.get_by_test_id("outcome")).to_have_text(f"Yes, {wettest:.4g} mm")
    assert "set.forecast.prcp" not in tab.query
    tab.press("Compare two set-ups", "radio")
    expect(tab.page.get_by_role("button", name="Pin this set-up as A")).to_be_in_viewport()
    tab.press("Pin this set-up as A").choose("Inputs", "I: one run")
    tab.shows("A is better. On 1,809 common days")


def test_a_box_takes_a_change_and_a_temperature_can_be_negative(server, visit):
    tab = visit(f"{server}/{MOCKFORD}&inputs=summary&penalty=ridge&mu=1")
    own = tab.page.evaluate(
        "Object.fromEntries(logitcoreDials.board.dials.map((dial) => [dial.key, dial.reach.own]))"
    )
    for label, name, text, value in [
        ("Pressure: type a value", "mslp", "−10", own["forecast.mslp"] - 10),
        ("Pressure: type a value", "mslp", "+5", own["forecast.mslp"] + 5),
        ("Temperature: type a change", "t2m", "-10", own["forecast.t2m"] - 10),
        ("Rain: type a value", "prcp", "×2", 2 * own["forecast.prcp"]),
        ("Temperature: type a value", "t2m", "-3", -3),
    ]:
        tab.type(label, text)
        assert float(tab.query[f"set.forecast.{name}"]) == pytest.approx(value, abs=0.06)
    expect(tab.page.get_by_label("Pressure: type a change")).to_have_value("+5")
    expect(tab.page.get_by_label("Rain: type a change")).to_have_value("×2")
    tab.type("Rain: type a change", "much").shows("Rain needs a number")


def test_a_plain_table_has_rows_and_switches(new_server, visit, tmp_path):
    rng = np.random.default_rng(4)
    age, smokes = rng.integers(18, 90, 900), rng.integers(0, 2, 900)
    ward = np.array(["east", "east", "north", "west"])[np.arange(900) % 4]
    z = (age - 50) / 15 + 1.5 * smokes + 1.5 * (ward == "north") - 2 * (ward == "west")
    columns = {"age": age, "smokes": smokes, "ward": ward, "noise": rng.normal(size=900)}
    table = pd.DataFrame(columns).assign(outcome=np.where(rng.random(900) < expit(z), "Ill", "No"))
    table.to_csv(file := tmp_path / "wards.csv", index=False)
    address = new_server([*LOGITCORE, "app", file])
    tab = visit(f"{address}/what-if?inputs=recommended&mu=2.2&day=3")
    expect(tab.page.get_by_test_id("outcome")).to_have_text(
        table["outcome"][2].replace("Ill", "Yes")
    )
    expect(tab.page.get_by_test_id("what-if-slider")).to_have_count(1)
    tab.shows("have no effect in this model: noise")
    assert "day" not in tab.page.get_by_test_id("stMain").inner_text().lower()
    north, west = (tab.page.get_by_role("switch", name=name) for name in ("north", "west"))
    expect(north).to_be_checked()
    before = probability(tab).inner_text()
    west.click()
    expect(north).not_to_be_checked()
    tab.shows(f"from {before} to {probability(tab).inner_text()}.")
    assert probability(tab).inner_text() != before


@pytest.mark.parametrize("in_a_cell", [False, True])
def test_the_dials_work_with_no_server_and_say_what_python_says(
    visit, simulated, tmp_path, in_a_cell
):
    study = Study(simulated, "Mockford", 48, "summary", end="2002-12-31", penalty="ridge", mu=1.5)
    changes = {"day": "2002-03-05", "spread": 2, "season": "2002-07-04"}
    start, moved = (show(study, "what-if", dials={"mslp": p}, **changes) for p in (1001, 990))
    file = tmp_path / "what-if.html"
    file.write_text(start._repr_html_() if in_a_cell else start.to_html(), "utf-8-sig")
    tab = visit(file)
    page = tab.page.frame_locator("iframe") if in_a_cell else tab.page
    page.get_by_label("Pressure: type a value").fill("990")
    tab.page.keyboard.press("Enter")
    p = study.probability(dials={"mslp": 990}, **changes)
    expect(page.get_by_test_id("probability")).to_have_text(percent(p))
    tab.next_frame()
    answer, reasons = moved.answers[0], page.locator(".wi-reasons")
    table = pd.read_csv(tab.save(reasons, "CSV"))
    pd.testing.assert_frame_equal(table, answer.table, atol=1e-3)
    picture = " ".join(
        " ".join(ElementTree.parse(tab.save(reasons, "SVG")).getroot().itertext()).split()
    )
    assert answer.sentence in picture and "Ridge at μ = 1.5" in picture


def test_a_dial_follows_a_finger_on_a_phone(server, visit):
    tab = visit(f"{server}/{MOCKFORD}&inputs=recommended", phone=True)
    for part in (probability(tab), track(tab)):
        expect(part).to_be_in_viewport(ratio=1)
    assert tab.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth") <= 390
    box, sent, seen = track(tab).bounding_box(), len(tab.sent), []
    for share in np.linspace(0.1, 0.8, 8):
        tab.touch(box["x"] + share * box["width"], box["y"] + box["height"] / 2)
        seen.append(probability(tab).inner_text())
    assert len(set(seen)) > 3 and len(tab.sent) == sent
    tab.lift_finger()
    tab.shows(f"to {seen[-1]}.")


def test_a_pinned_set_up_keeps_what_was_knocked_out(server, visit):
    tab = visit(f"{server}/{MOCKFORD}&inputs=summary&without=prcp")
    expect(track(tab)).not_to_have_attribute("aria-label", "Rain, mm")
    pinned = tab.press("Compare two set-ups", "radio").press("Pin this set-up as A").query["pin"]
    visit(f"{server}/{MOCKFORD}&inputs=summary&pin={pinned}").shows("B is better")
