import json
import re
from typing import get_args

import numpy as np

from logitcore.drawing.live import (
    Arrival,
    Column,
    Control,
    Dash,
    Exact,
    Now,
    Scene,
    Table,
)
from logitcore.drawing.live.encoding import as_json
from logitcore.drawing.live.scene import HERE, Format


def scene_of(sentence):
    at = np.arange(3.0)
    return Scene.lesson([sentence], [Control.stepped("Side", at, 1)], Table(at), [])


def test_a_reference_is_an_object_and_a_text_stays_a_text():
    assert as_json([Now("coef", 0), Column("a.b"), "$skill"]) == [
        {"kind": "now", "name": "coef", "entry": 0},
        {"kind": "column", "name": "a.b"},
        "$skill",
    ]


def test_arrays_keep_six_digits_and_single_numbers_keep_all():
    array = np.array([[1 / 3, -2e-9 / 3], [0, np.inf]])
    exact = Exact(np.float64(1 / 3), {"coef": array, "lam": np.inf, "count": np.int64(2)})
    assert json.loads(json.dumps(as_json(Arrival("own", exact=exact))))["exact"] == {
        "at": 1 / 3,
        "values": {"coef": [[0.333333, -6.66667e-10], [0, None]], "lam": None, "count": 2},
    }


def test_a_scenes_id_follows_its_content():
    assert scene_of("One").id == scene_of("One").id != scene_of("Two").id


def test_the_browser_knows_every_format_and_dash():
    formats = (HERE / "dom.js").read_text("utf-8").split("FORMATS = {")[1].split("\n};")[0]
    assert re.findall(r"^  (\w+)[:(]", formats, re.MULTILINE) == list(get_args(Format))
    dashes = (HERE / "chart.js").read_text("utf-8").split("DASHES = {")[1].split("}")[0]
    assert re.findall(r"(\w+):", dashes) == list(get_args(Dash))
