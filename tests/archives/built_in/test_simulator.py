"""The simulator's promises, checked from its output by fitting and counting."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.special import logit
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import log_loss

from logitcore.archives import simulate
from logitcore.errors import InputError


@pytest.fixture(scope="module")
def long():
    return simulate(seed=1, days=16000, stations=["Fablehaven"], leads=[24, 48, 192])


def members(rows, variable="prcp"):
    return rows.filter(like=f"{variable}_e").to_numpy()


def season(rows):
    angle = 2 * np.pi * rows.date.dt.day_of_year / 365.2425
    return [np.cos(angle), np.sin(angle)]


def root_inputs(rows):
    roots = np.sqrt(members(rows))
    return [rows.prcp_h**0.5, rows.prcp_c**0.5, roots.mean(axis=1), roots.std(axis=1)]


def fit(inputs, event):
    """Ignorance skill against climatology, and coefficients in the inputs' own units."""
    X = np.column_stack(inputs)
    scaled = (X - X.mean(axis=0)) / X.std(axis=0)
    weights = np.full(len(event), 1e4)  # which leaves next to no penalty
    model = LogisticRegression(solver="newton-cholesky").fit(scaled, event, weights)
    climatology = log_loss(event, np.full(len(event), event.mean()))
    skill = 1 - log_loss(event, model.predict_proba(scaled)) / climatology
    return skill, model.coef_[0] / X.std(axis=0)


def test_it_has_the_papers_shape(simulated):
    assert len(simulated.stations) == 3 and simulated.variables == ("prcp", "mslp", "t2m")
    assert simulated.leads("Mockford") == tuple(range(24, 241, 24))
    assert len(simulated.rows("Mockford", 240)) == 1600 and len(simulated.forecasts) == 156


def test_numbers_depend_on_the_seed_and_not_on_what_else_is_asked_for(simulated):
    alone = {"stations": ["Mockford"], "leads": [72]}
    rows = simulated.rows("Mockford", 72)
    pd.testing.assert_frame_equal(simulate(**alone).table, rows, check_exact=True)
    assert not simulate(seed=1, **alone).table.obs.equals(rows.obs)


@pytest.mark.parametrize("station", ["Fablehaven", "Mockford", "Pretend Peak"])
def test_it_behaves_like_weather(simulated, station):
    rows = simulated.rows(station, 24)
    assert 0.35 < (rows.obs > 0).mean() < 0.6
    assert 0.25 < (rows.obs > 0).autocorr() < 0.45
    assert 1 < rows.obs.mean() < 3.5 and rows.obs.skew() > 2 and rows.obs.max() < 100
    assert rows.mslp_h.between(970, 1055).all()
    by_month = rows.groupby(rows.date.dt.month).t2m_h.mean()
    assert 8 < by_month[7] - by_month[1] < 25


def test_the_climates_differ(simulated):
    table = simulated.table
    summer, winter = (
        table[table.date.dt.month.isin(months)].groupby("station").obs.mean()
        for months in ([6, 7, 8], [12, 1, 2])
    )
    assert summer["Fablehaven"] < 0.8 * winter["Fablehaven"]
    assert summer["Pretend Peak"] > 1.5 * winter["Pretend Peak"]
    assert table.groupby("station").obs.mean().idxmin() == "Mockford"


def test_the_ensemble_is_too_wet_and_too_sure_and_worsens_with_lead(simulated):
    errors, spreads = [], []
    for _, rows in simulated.table.groupby("lead_h"):
        rain = members(rows)
        assert rain.mean() > rows.obs.mean() and (rain > 0).mean() > (rows.obs > 0).mean()
        errors.append(np.sqrt(np.mean((rain.mean(axis=1) - rows.obs) ** 2)))
        spreads.append(np.sqrt(rain.var(axis=1).mean()))
    assert (np.diff(errors) > 0).all() and (np.diff(spreads) > 0).all()
    assert (np.array(spreads) < 0.9 * np.array(errors)).all()


# The airports' mean leave-one-out skill with the input sets I and root; then the fading.
@pytest.mark.parametrize(
    ("lead", "single_run", "root"),
    [
        (24, 0.38, 0.49),
        (48, 0.35, 0.46),
        (72, 0.28, 0.41),
        (96, 0.20, 0.36),
        (120, 0.13, 0.29),
        (240, 0.02, 0.03),
    ],
)
def test_skill_is_near_the_airports_and_then_fades(simulated, lead, single_run, root):
    skills = []
    for station in simulated.stations:
        rows = simulated.rows(station, lead)
        sets = [rows.prcp_h], root_inputs(rows)
        skills.append([fit(inputs + season(rows), rows.obs > 0)[0] for inputs in sets])
    assert np.mean(skills, axis=0) == pytest.approx([single_run, root], abs=0.07)


def test_pressure_adds_skill_with_an_effect_that_peaks_near_1012_hpa(long):
    rows = long.rows("Fablehaven", 48)
    pressure = rows.mslp_h - 1000
    without, _ = fit(root_inputs(rows), rows.obs > 0)
    skill, (linear, square, *_) = fit([pressure, pressure**2, *root_inputs(rows)], rows.obs > 0)
    assert skill > without + 0.04 and square < 0
    assert 1000 - linear / (2 * square) == pytest.approx(1012, abs=1.5)


@pytest.mark.parametrize("variable", ["prcp", "mslp"])
@pytest.mark.parametrize(("lead", "sharp_run_wins"), [(24, True), (192, False)])
def test_the_ensemble_mean_takes_over_at_long_leads(long, variable, lead, sharp_run_wins):
    rows = long.rows("Fablehaven", lead)
    guides = rows[f"{variable}_h"], members(rows, variable).mean(axis=1)
    sharp, mean = (fit([x, (x - x.mean()) ** 2], rows.obs > 0)[0] for x in guides)
    assert (sharp > mean) == sharp_run_wins


@pytest.mark.parametrize("lead", [24, 192])
@pytest.mark.parametrize("threshold", [0, 0.1, 0.25, 5])
def test_the_truth_is_calibrated(long, lead, threshold):
    rows = long.rows("Fablehaven", lead)
    truth, event = long.truth(rows, threshold), (rows.obs > threshold).to_numpy()
    for days in np.array_split(np.argsort(truth), 8):
        # Days are not independent, so allow more than the binomial error.
        error = np.sqrt(np.sum(truth[days] * (1 - truth[days])))
        assert abs(event[days].sum() - truth[days].sum()) < 5 * error + 1


@pytest.mark.parametrize("lead", [24, 192])
def test_forecasts_add_nothing_to_the_truth(long, lead):
    rows = long.rows("Fablehaven", lead)
    truth = logit(long.truth(rows, 0).clip(1e-12, 1 - 1e-12))
    others = [rows.mslp_h, (rows.mslp_h - 1012) ** 2, rows.t2m_h, *root_inputs(rows), *season(rows)]
    alone, (slope,) = fit([truth], rows.obs > 0)
    assert slope == pytest.approx(1, abs=0.1)
    assert fit([truth, *others], rows.obs > 0)[0] < alone + 0.002


def test_the_truth_follows_the_gauges_steps_on_any_rows(simulated):
    rows = simulated.table.sample(200, random_state=0)
    truth = pickle.loads(pickle.dumps(simulated.truth))
    assert (truth(rows, 0.3) == truth(rows, 0.39)).all()
    assert (truth(rows, 0.3) < truth(rows, 0.29)).any()
    assert (truth(rows, -1) == 1).all() and (truth(rows, np.inf) == 0).all()
    assert truth(rows[7:8], 1) == pytest.approx(truth(rows, 1)[7])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"stations": ["Zurich"]}, "no station 'Zurich'.*Fablehaven"),
        ({"leads": [36]}, "no lead time 36.*24, 48"),
        ({"leads": []}, "at least one lead time"),
        ({"days": 0}, "days must be.*not 0"),
        ({"seed": -1}, "seed must be.*not -1"),
    ],
)
def test_impossible_requests_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        simulate(**options)
