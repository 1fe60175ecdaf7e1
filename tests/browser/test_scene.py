"""Small scenes whose numbers can be checked by hand."""

import textwrap
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

from logitcore.drawing import document, live
from logitcore.drawing.live import Arrival, Axis, Control, Exact, Now, Scene, Slot, Table


@pytest.fixture
def draw(visit, tmp_path):
    def opened(scene, arrivals=()):
        file = tmp_path / "scene.html"
        figure = document.figure_html(replace(scene, arrivals=arrivals))
        file.write_text(document.page("Test", figure), encoding="utf-8")
        return visit(file)

    return opened


def test_the_example_in_the_docstring(draw):
    shown = []
    names = vars(live) | {"np": np, "show": lambda scene, key: shown.append(scene)}
    exec(textwrap.dedent(live.__doc__.split("\n\n")[2]), names)
    tab = draw(*shown)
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
