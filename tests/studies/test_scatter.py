import numpy as np
import pandas as pd
import pytest
from scipy.stats import spearmanr

from logitcore import load
from logitcore.errors import InputError
from logitcore.inputs.setup import Setup
from logitcore.studies.scatter import scatter

NOISE = np.random.default_rng(0).normal(size=(4, 400))


def paired(table):
    archive = load(table)
    station = archive.stations[0]
    return scatter(archive, Setup(station, archive.leads(station)[0]))


def test_an_ensemble_is_compared_through_its_mean_on_the_days_with_both():
    rain = (NOISE[0] + NOISE[1:]).clip(0).round(1)
    table = pd.DataFrame({"obs": rain[0], "prcp_e1": rain[1], "prcp_e2": rain[2]})
    table.loc[:9, "obs"] = np.nan
    found = paired(table.assign(date=pd.date_range("2022-01-01", periods=400)))
    assert (found.label, found.alike, len(found.table)) == ("Rain, ensemble mean", True, 390)
    expected = spearmanr(rain[0, 10:], rain[1:, 10:].mean(axis=0)).statistic
    assert found.correlation == pytest.approx(expected)


def test_a_plain_table_shows_its_closest_input_whatever_the_sign():
    event = 1 * (NOISE[1] + NOISE[2] < 0)
    found = paired(pd.DataFrame({"obs": event, "idle": NOISE[0], "telling": NOISE[1]}))
    assert (found.label, found.among, found.yes_or_no) == ("telling", 2, True)
    tenths = event[NOISE[1].argsort()].reshape(10, 40).mean(axis=1)
    assert list(found.shares()["share"]) == pytest.approx(tenths)


def test_too_few_pairs_are_refused():
    with pytest.raises(InputError, match="too few to compare"):
        paired(pd.DataFrame({"obs": [0, 1, 1, 0], "x": NOISE[0, :4]}))


def test_an_outcome_that_never_varies_follows_nothing():
    with pytest.raises(InputError, match="nothing to compare"):
        paired(pd.DataFrame({"obs": 1, "x": NOISE[0]}))
