"""Small scenes whose numbers can be checked by hand."""

import textwrap
from dataclasses import replace
from typing import get_args

import numpy as np
import pytest
from playwright.sync_api import expect

from logitcore.drawing import bundle, document, live
from logitcore.drawing.live import (
    Arrival,
    Axis,
    Bar,
    Bars,
    Chart,
    Control,
    Exact,
    Line,
    Now,
    Scene,
    Slot,
    Table,
)
from logitcore.drawing.live.encoding import as_json
from logitcore.drawing.live.scene import HERE, Format
from logitcore.drawing.live.spoken import formatted


@pytest.fixture
def draw(visit, tmp_path):
    def opened(scene, arrivals=()):
        file = tmp_path / "scene.html"
        figure = document.figure_html(replace(scene, arrivals=arrivals))
        file.write_text(document.page("Test", figure), encoding="utf-8")
        return visit(file)

    return opened


def test_the_example_in_the_docstring(draw):
    names = vars(live) | {"np": np}
    exec(textwrap.dedent(live.__doc__.split("\n\n")[2]), names)
    tab = draw(names["scene"])
    tab.shows("The square is 9.")
    tab.page.get_by_label("Side", exact=True).press("ArrowRight")
    tab.shows("The square is 16.")
    assert list(tab.download_table("CSV")["Area"]) == [side**2 for side in range(11)]


def test_no_name_or_sentence_is_read_as_a_code(draw):
    name = "$rain.1 {mm:f2}"
    table = Table(np.array([0.0, 1]), {name: np.array([[0.0, 10], [1, 20]])})
    control = Control(label="Share", range=[0, 1], value=0.25)
    scene = Scene.lesson(["{a:int} @b.0 ", Slot(Now(name, 1), "f1")], [control], table, [])
    expect(draw(scene).page.locator(".lc-sentence")).to_have_text("{a:int} @b.0 12.5")


@pytest.mark.parametrize(("moves", "shown"), [(True, "7.0"), (False, "2.5")])
def test_an_arrival_moves_the_control_only_if_it_says_so(draw, moves, shown):
    table = Table(np.array([0.0, 1]), {"y": np.array([0.0, 10])})
    control = Control(label="Share", range=[0, 1], value=0.25)
    scene = Scene.lesson([Slot(Now("y"), "f1")], [control], table, [])
    tab = draw(scene, [Arrival("fit", exact=Exact(0.5, {"y": 7}), moves_control=moves)])
    expect(tab.live("y")).to_have_text(shown)


@pytest.mark.parametrize("top", [2.6, 5.3, 9.4])
def test_a_short_slider_has_even_ticks(draw, top):
    control = Control(label="μ", range=[0, top], warp=Axis.of_bound(top, 2).warp, value=1)
    tab = draw(Scene.lesson(["μ"], [control], Table(np.array([0.0, top]), {}), []))
    ticks = tab.page.locator(".lc-marks span")
    places = ticks.evaluate_all("all => all.map(tick => parseFloat(tick.style.left))")
    assert len(places) > 3 and np.ptp(np.diff(places)) < 0.01


def test_a_csv_is_in_the_units_of_its_axes(draw):
    table = Table(np.array([0.0, 10]), {"skill": np.array([[0.0, 0.07], [0.5, 0.57]])})
    marks = [Line(x=[0, 1], y=[Now("skill", 0), Now("skill", 1)], name="=1+1")]
    x = Axis(name="Station", ticks=[0, 1], names=['Zürich, "Fluntern"', "@home"])
    rows = [
        Bar(label="-rain", entries=[1], keys=[], colour="red", note="never"),
        Bar(label="wind", entries=[], keys=[], colour="red", note="undo"),
    ]
    headings = ("Input", "Weight", "", "Out at μ")
    panels = [
        Chart(title="Where?", x=x, y=Axis(name="Skill", percent=True), marks=marks),
        Bars(title="Which?", values=Now("skill"), rows=rows, headings=headings, largest=1),
    ]
    control = Control(label="Lead", range=[0, 10], value=0, step=10, unit=" h")
    tab = draw(Scene.lesson(["Skill."], [control], table, panels))
    tab.page.get_by_label("Lead", exact=True).press("ArrowRight")
    assert tab.download_table("Where?").to_dict("list") == {
        "series": ["'=1+1"] * 2,
        "Station": ['Zürich, "Fluntern"', "'@home"],
        "Skill, %": [50, 57],
        "Slider: Lead, h": [10, 10],
    }
    assert tab.download_table("Which?", dtype=str, na_filter=False).to_numpy().tolist() == [
        ["'-rain", "0.57", "never", "10"],
        ["wind", "", "knocked out", "10"],
    ]


def test_python_words_every_format_as_the_browser_does(visit):
    random = np.random.default_rng(0)
    seeded = random.uniform(1, 10, 400) * 10.0 ** random.integers(-9, 9, 400)
    halves = [(k + 0.5) / 10**places for k in range(130) for places in range(7)]
    edges = [0, 1, 1e-4, 9.96e-5, 9.4e-5, 0.005, 0.00499, 0.9995, 999.5, 1.125, 1235, 1e15, np.inf]
    sizes = [float(size) for size in (*seeded, *halves, *edges, np.nan)]
    numbers = [*sizes, *(-size for size in sizes)]
    page = visit("about:blank").page
    page.add_script_tag(content=bundle.script(HERE / "dom.js"))
    assert set(page.evaluate("Object.keys(FORMATS)")) == set(get_args(Format))
    for kind in get_args(Format):
        values = ["", "1 input", "<b> −0"] if kind == "text" else numbers
        if kind in ("span", "interval"):
            values = [[low, low + width] for low in numbers for width in (0, 2e-4, 0.003, 0.1)]
        shown = page.evaluate(
            "([kind, all]) => all.map(value => format(kind, value))", [kind, as_json(values)]
        )
        assert [formatted(value, kind) for value in values] == shown, kind
