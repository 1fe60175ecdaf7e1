from dataclasses import replace

import numpy as np
import pytest

import logitcore
from logitcore.errors import InputError

INPUTS = "prcp+mslp:h+mean:plain"


@pytest.fixture(scope="module")
def table(simulated):
    rows = simulated.table.query("station == 'Mockford' and lead_h in (24, 48)")
    return rows.reset_index(drop=True)


def study_of(simulated, table, lead=24, inputs=INPUTS, **options):
    return logitcore.Study(replace(simulated, table=table), lead=lead, inputs=inputs, **options)


def test_a_set_keeps_its_own_days_beside_one_with_gaps(simulated, table):
    holed = table.assign(mslp_h=table["mslp_h"].mask(table.index % 3 == 0))
    own, other = (study_of(simulated, holed, inputs=name) for name in ("I", INPUTS))
    drawn = logitcore.show(own, "skill", sets=["I", INPUTS]).answers[0]
    rows = drawn.table[drawn.table["Lead time, h"] == 24]
    assert rows["Days"].tolist() == [len(own.y), len(other.y)] and len(own.y) > len(other.y)
    assert rows["Skill, %"].tolist() == pytest.approx(
        [100 * one.summary()["skill"] for one in (own, other)]
    )
    assert "ranked on those that all have" in drawn.sentence
    step = logitcore.show(own, "skill", sets=["I", INPUTS], against="previous").answers[0]
    assert step.table["Skill, %"][1] == pytest.approx(100 * other.compare(own)["skill"])


def test_each_lead_is_measured_against_its_own_reference(simulated, table):
    """The run of rain alone gains next to nothing on itself, calibrated."""
    run = "prcp:h:cbrt"
    study = study_of(simulated, table, inputs=run, without="season", reference="calibrated_run")
    answer = logitcore.show(study, "skill", sets=run).answers[0]
    assert answer.table["Skill, %"].abs().max() < 0.5 and len(answer.table) == 2
    assert abs(study.skill()["skill"][0]) < 0.005
    for text in (answer.sentence, answer.caption, answer.table["Against"][0]):
        assert "the calibrated run" in text and "climatology" not in text


def test_the_run_is_needed_only_where_it_knows_something(simulated, table):
    random, first = np.random.default_rng(0), table["lead_h"] == 24
    hint = (table["obs"] > 0) + 2 * random.random(len(table))
    known = table.assign(
        prcp_h=np.where(first, hint, random.permutation(hint)),
        mslp_h=random.permutation(table["mslp_h"]),
    )
    (answer,) = logitcore.show(study_of(simulated, known), "skill", question="run").answers
    assert answer.sentence == "The single run is needed at 24 h and can be dropped at 48 h."
    whole, rest = (
        study_of(simulated, known, without=out).summary()["skill"]
        for out in (None, ["prcp_h", "mslp_h"])
    )
    gain = answer.table["Gain from the run, points of skill"][0]
    assert gain == pytest.approx(100 * (whole - rest))


def test_a_short_record_cannot_tell_and_one_source_is_refused(simulated, table):
    short = study_of(simulated, table, end="2001-05-01")
    assert "cannot tell" in logitcore.show(short, "skill", question="run").answers[0].sentence
    no_run = study_of(simulated, table, inputs="summary", without=["prcp_h", "mslp_h", "t2m_h"])
    with pytest.raises(InputError, match="no single run beside an ensemble"):
        logitcore.show(no_run, "skill", question="run")
