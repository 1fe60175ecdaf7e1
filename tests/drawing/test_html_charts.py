"""Charts in plain HTML: marks stand where the scale says, and names stay text."""

import re

from logitcore.drawing.bar_table import Bar, Row, bar_table
from logitcore.drawing.html_charts import Entry, forest_plot

MARKUP = "<img src=x>"


def test_a_dot_and_its_interval_stand_on_the_scale():
    drawn = forest_plot([""] * 5, [Entry(MARKUP, "red", (1.0, -0.5, 3.5), False, "", 0, "")])
    assert re.findall(r'<b style="left:([\d.]+)%">(.+?)<', drawn)[::5] == [
        ("0.00", "−1"),
        ("100.00", "4"),
    ]
    assert 'class="dot" style="left:40.00%"' in drawn
    assert "left:10.00%;right:calc(100% - 90.00%)" in drawn
    assert MARKUP not in drawn and "&lt;img" in drawn


def test_bars_share_one_scale_and_names_stay_text():
    bars = [Bar(30, MARKUP, (20, 40)), Bar(-10, "−10")]
    drawn = bar_table([(MARKUP, MARKUP)], [Row(MARKUP, "red", bars)])
    assert re.findall(r'class="(\w+)" style="left:([\d.]+)%;width:([\d.]+)%', drawn) == [
        *(("zero", "20.00", "0.00"), ("fill", "20.00", "60.00"), ("whisker", "60.00", "40.00")),
        *(("zero", "20.00", "0.00"), ("fill", "0.00", "20.00")),
    ]
    assert MARKUP not in drawn and drawn.count("&lt;img") == 4
