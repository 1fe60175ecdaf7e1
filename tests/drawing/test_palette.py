"""Lines can be told apart, on light and dark pages."""

import colorsys
from dataclasses import replace

import numpy as np
import pytest

from logitcore.archives.columns import VARIABLES, Variable
from logitcore.drawing.palette import SERIES, colour, strokes


def rgb(text):
    return np.array(list(bytes.fromhex(text[1:]))) / 255


def contrast(*colours):
    """As WCAG defines it."""
    parts = np.array([rgb(text) for text in colours])
    linear = np.where(parts <= 0.04045, parts / 12.92, ((parts + 0.055) / 1.055) ** 2.4)
    dark, light = sorted(linear @ [0.2126, 0.7152, 0.0722] + 0.05)
    return light / dark


@pytest.mark.parametrize("place", range(len(SERIES)))
def test_twelve_lines_of_one_variable_differ_without_hue_and_keep_it(place):
    variable = Variable("x", place=place)
    drawn = strokes([variable] * 12)
    assert len(set(drawn)) == 12 and drawn[0] == (colour(variable), "solid")
    shades = [stroke.colour for stroke in drawn[:3]]
    assert np.ptp([colorsys.rgb_to_hls(*rgb(shade))[0] for shade in shades]) < 0.01
    for one, other in zip(shades, np.roll(shades, 1), strict=True):
        assert contrast(one, other) > 1.3
        assert min(contrast(one, "#ffffff"), contrast(one, "#171614")) > 2.2


@pytest.mark.parametrize("dated", [False, True])
def test_twenty_columns_get_twenty_colours(simulated, dated):
    names = tuple(f"column {letter}" for letter in "abcdefghijklmnopqrst")
    archive = replace(simulated, forecasts=names, dated=dated)
    colours = {colour(archive.about(name)) for name in names}
    assert len(colours) == 20
    assert not dated or colours.isdisjoint(map(colour, VARIABLES.values()))


def test_the_categories_of_a_column_share_its_colour(simulated):
    names = ("age", "eyes: blue vs brown", "eyes: green vs brown")
    archive = replace(simulated, forecasts=names, dated=False)
    age, *eyes = (colour(archive.about(name)) for name in (*names, "eyes"))
    assert len(set(eyes)) == 1 and age not in eyes
