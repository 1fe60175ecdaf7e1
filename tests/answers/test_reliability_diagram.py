"""A verdict of "no" can be seen in the diagram, and only that verdict."""

import numpy as np
import pytest
from scipy.special import expit

from logitcore.answers.verify import diagram
from logitcore.drawing.palette import RED
from logitcore.studies import verification
from logitcore.studies.calibration import calibration_test


@pytest.mark.parametrize("mean", [-4.5, 0, 4])
def test_a_no_always_has_a_red_mark_outside_its_band(mean, monkeypatch):
    monkeypatch.setattr(verification, "BAND_DRAWS", 2)
    rng, faults = np.random.default_rng(0), []
    for slope, shift in [(1, 0), (1, 0.5), (1, -0.6), (1.3, 0), (0.75, 0), (0.6, 0)] * 2:
        signal = rng.normal(0, 1.5, 1000)
        p, y = expit(mean + shift + slope * signal), 1.0 * (rng.random(1000) < expit(mean + signal))
        test = calibration_test(p, y)
        fig = diagram.figure(p, verification.reliability(p, y), test, "days")
        marks = {trace.name: trace for trace in fig.data}
        assert ("tests" in marks) == (test.reliable == "no") == (max(test.evidence.values()) > 1)
        if test.reliable != "no":
            continue
        faults.append(test.fault)
        (band,), tests = fig.layout.shapes, marks["tests"]
        assert [shade == RED for shade in tests.marker.color] == list(tests.x > band.x1)
        assert not any(trace.fill for trace in fig.select_traces({"type": "scatter"}))
        if dot := marks.get("observed"):
            low, high = marks["by chance"].y
            assert max(low - dot.y[0], dot.y[0] - high) > 0
    assert len(set(faults)) > 1
