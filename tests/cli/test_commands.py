import io

import pandas as pd
import pytest
from click.testing import CliRunner

from logitcore.cli import main
from logitcore.inputs.setup import Setup
from logitcore.studies.skill import assess
from logitcore.tables import to_csv


def run(*words):
    return CliRunner().invoke(main, [str(word) for word in words], catch_exceptions=False)


def table(*words):
    result = run(*words)
    assert result.exit_code == 0, result.stderr
    return pd.read_csv(io.StringIO(result.stdout))


def test_skill_gives_the_dashboards_numbers(simulated):
    found = table("skill", "simulated", "--inputs", "I,II", "--lead", 48, "--folds", 0)
    assert ",".join(found) == (
        "station,lead_h,inputs,n,lam,train_score,loo_score,climatology,"
        "skill,skill_low,skill_high,delta,delta_low,delta_high"
    )
    assert len(found) == 2 * len(simulated.stations)
    fit = assess(simulated, Setup(simulated.stations[0], 48, "II")).fit
    assert found["loo_score"][1] == pytest.approx(fit.loo_score, abs=1e-10)
    assert found["skill_low"].isna().all()


def test_lasso_passes_through_the_reference(real_data):
    found = table(
        "lasso", "airports", "--inputs", "summary", "--station", "Frankfurt", "--lead", 48
    )
    assert ",".join(found) == (
        "station,lead_h,mu,lam,delta,aic,loo_score,intercept,season_cos,season_sin,"
        "prcp_h,prcp_h_sq,prcp_mean,prcp_mean_sq,prcp_var"
    )
    assert found["mu"].is_monotonic_increasing
    assert found[found["lam"] >= 0.01]["mu"].max() <= 4.61469 <= found["mu"].max()


def test_describe_counts_days_despite_float_noise(real_data):
    found = table("describe", "airports", "--station", "Frankfurt", "--threshold", 0.1)
    assert set(found["n"]) == {1809}
    assert set(found["events"]) == {725}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["skill", "nowhere"], "nowhere"),
        (["skill", "simulated", "--inputs", "V"], "'V' is not a set"),
        (["skill", "simulated", "--lead", "5"], "no lead time of 5 h"),
        (["skill", "simulated", "--folds", "1"], "Use 2 or more"),
        (["lasso", "simulated", "--station", "X"], "no station 'X'"),
        (["lasso", "simulated", "--threshold", "999", "--lead", "24"], "on 0 of"),
        (["lasso", "simulated", "--score", "brier"], "Ignorance only"),
    ],
)
def test_a_refusal_is_one_message(words, message):
    result = run(*words)
    assert result.exit_code == 1
    assert message in result.stderr
    assert not result.stdout


def test_tables_hold_no_live_formulas():
    csv = to_csv(pd.DataFrame({"=name": ["=1+1", "@x", "fine"], "value": [-1.5, 2, 3]}))
    assert csv == "'=name,value\n'=1+1,-1.5\n'@x,2.0\nfine,3.0\n"


def test_without_leaves_inputs_out_or_names_what_there_is():
    here = ("simulated", "--station", "Fablehaven", "--lead", 48, "--inputs", "II")
    full, less = table("lasso", *here), table("lasso", *here, "--without", "mslp")
    assert set(full) - set(less) == {"mslp_h", "mslp_h_sq"}
    for command in ("lasso", "skill", "verify", "importance"):
        refused = run(command, *here, "--without", "wind")
        assert refused.exit_code == 1 and "no input 'wind'" in refused.stderr
