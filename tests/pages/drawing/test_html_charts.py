"""Charts in plain HTML: marks stand where the scale says, and names stay text."""

import re

import pandas as pd

from pages.drawing.html_charts import Entry, forest_plot, heat_map

MARKUP = "<img src=x>"


def test_a_dot_and_its_interval_stand_on_the_scale():
    drawn = forest_plot(["", "", ""], [Entry(MARKUP, "red", (1.0, -0.5, 3.5), False, "needed")])
    assert re.findall(r'<b style="left:([\d.]+)%">(.+?)<', drawn)[::5] == [
        ("0.00", "−1"),
        ("100.00", "4"),
    ]
    assert 'class="dot" style="left:40.00%"' in drawn
    assert "left:10.00%;right:calc(100% - 90.00%)" in drawn
    assert MARKUP not in drawn and "&lt;img" in drawn


def test_names_stay_text_on_tiles():
    text = pd.DataFrame({MARKUP: ["1"]}, [MARKUP])
    drawn = heat_map(MARKUP, text, text.astype(float))
    assert MARKUP not in drawn and drawn.count("&lt;img") == 3
