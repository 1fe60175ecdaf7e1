"""The table chart: marks stand where the scale says, and names stay text."""

import re

from logitcore.drawing.table_chart import Cell, Column, Row, table_chart

MARKUP = '"><img src=x>'


def chart(columns, *cells):
    return table_chart([Column("Name"), *columns], [Row([Cell("Rain"), *cells], "red")])


def marks(drawn, kind):
    """Where each mark of this kind starts and ends, in per cent of its track."""
    found = re.findall(rf'class="{kind}" style="left:([\d.]+)%;right:([\d.]+)%', drawn)
    return [(float(left), 100 - float(right)) for left, right in found]


def test_a_dot_its_interval_and_the_band_stand_on_the_scale():
    columns = [Column("Loss", "dot", band=(2, 3)), Column("Verdict")]
    drawn = chart(columns, Cell(value=1, interval=(-0.5, 3.5)), Cell("needed"))
    assert re.findall(r'class="tick"[^>]*>(.+?)<', drawn) == ["−1", "0", "1", "2", "3", "4"]
    assert marks(drawn, "tick")[::5] == [(0, 0), (100, 100)]
    assert marks(drawn, "point") == [(40, 40)]
    assert marks(drawn, "whisker") == [(10, 90)]
    assert marks(drawn, "band") == [(60, 80)]


def test_bars_share_one_scale():
    drawn = chart([Column("", "bar")] * 2, Cell(value=30, interval=(20, 40)), Cell(value=-10))
    assert marks(drawn, "band") == [(20, 20), (20, 20)]
    assert marks(drawn, "fill") == [(20, 80), (0, 20)]
    assert marks(drawn, "whisker") == [(60, 100)]


def test_a_share_is_drawn_against_the_whole_and_apart_from_the_dots():
    columns = [Column("Loss", "dot"), Column("Selected", "bar", reach=100)]
    assert marks(chart(columns, Cell(value=400), Cell(value=25)), "fill") == [(0, 25)]


def test_the_largest_value_is_darkest_and_a_negative_one_is_blank():
    drawn = chart([Column("24 h", "shade")] * 3, *(Cell(value=value) for value in (40, 20, -5)))
    darkest, middle, blank = map(int, re.findall(r"--shade:(\d+)%", drawn))
    assert darkest > middle > blank == 0


def test_all_words_stay_text():
    columns = [Column(MARKUP, kind, MARKUP) for kind in ("text", "bar", "dot", "shade")]
    drawn = chart(columns, *[Cell(MARKUP, MARKUP, 1, detail=MARKUP)] * 4)
    assert "<img" not in drawn and "&quot;&gt;&lt;img" in drawn
