"""A model's template, once filled in, gives the probabilities of the model's own days."""

import io
from datetime import date

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from streamlit.testing.v1 import AppTest

import logitcore
from logitcore.cli import main
from logitcore.expiring_cache import ExpiringCache
from logitcore.inputs.features import source_columns
from logitcore.locations import APP
from logitcore.models import saved
from logitcore.models.template import template
from pages.shell import user_data

NEW_FORECASTS = APP.parent / "data" / "new-forecasts.csv"


def run(*words, status=0):
    result = CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)
    assert result.exit_code == status, result.stderr
    return result


def fitted(folder, *words):
    path = folder / "model.json"
    run("fit", *words, "--inputs=recommended", "--penalty=lasso", "--mu=auto", "-o", path)
    return path, saved.from_json(path.read_bytes(), "model.json")


def predicted(model, values, **style):
    """The probabilities for the template with `values` in its blanks, and the filled table."""
    table = pd.read_csv(io.StringIO(run("template", model).stdout), **style)
    blanks = [name for name in table if table[name].isna().all()]
    table = table.reindex(range(len(values)))
    for name in blanks:
        table[name] = values[name].to_numpy()
    table.to_csv(filled := model.with_name("filled.csv"), index=False, **style)
    result = run("predict", model, filled)
    assert "Warning" not in result.stderr.replace("Warning: 1 of 1 rows", "")
    return pd.read_csv(io.StringIO(result.stdout), parse_dates=["date"]), blanks


@pytest.mark.parametrize("name", ["simulated", "airports", "axams"])
def test_built_in_archives(name, request, tmp_path):
    archive = request.getfixturevalue(name)
    station = archive.stations[0]
    lead = archive.leads(station)[0]
    model, (own,) = fitted(tmp_path, name, "--station", station, "--lead", lead)
    day = archive.rows(station, lead).dropna(subset=list(archive.forecasts)).iloc[[40]]
    found, blanks = predicted(model, day)
    assert blanks == source_columns(own.inputs)
    assert found["probability"].item() == pytest.approx(
        own.predict(day.assign(date=found["date"][0]))[0]
    )
    assert "logitcore template" in run("predict", model, NEW_FORECASTS, status=1).stderr


@pytest.fixture(scope="module")
def days(simulated):
    rows = pd.concat([simulated.rows("Mockford", lead)[:300] for lead in (24, 48)])
    return rows.reset_index(drop=True)


def in_inches(days):
    return pd.DataFrame(
        {
            "Site": 'O\'Hare, "north"',
            "Valid": days["date"],
            "lead_h": days["lead_h"],
            "observed": days["obs"] / 25.4,
            "rain forecast": days["prcp_h"] / 25.4,
            "pressure (Pa)": days["mslp_h"] * 100,
        }
    )


LAYOUTS = {
    "as it is": lambda t: t,
    "issue and days": lambda t: t.assign(
        issue_date=t["Valid"] - pd.to_timedelta(t["lead_h"], "h"), lead_days=t["lead_h"] // 24
    ).drop(columns=["Valid", "lead_h"]),
    "year, month, day": lambda t: t.assign(
        year=t["Valid"].dt.year, month=t["Valid"].dt.month, day=t["Valid"].dt.day
    ).drop(columns="Valid"),
    "no station": lambda t: t.drop(columns="Site"),
    "decimal comma": lambda t: t,
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_users_file_in_inches_keeps_its_names_and_units(days, tmp_path, layout):
    style = {"sep": ";", "decimal": ","} if layout == "decimal comma" else {}
    theirs = LAYOUTS[layout](in_inches(days))
    theirs.to_csv(file := tmp_path / "mine.csv", index=False, **style)
    model, own = fitted(tmp_path, file, "--units=prcp=in", "--units=obs=in", "--outcome=observed")
    wet = [days.index[(days["prcp_h"] > 2) & (days["lead_h"] == h)][0] for h in (24, 48)]
    found, blanks = predicted(model, theirs.loc[wet], **style)
    assert "rain forecast" in blanks and "rain forecast in inches" in template(own).advice
    in_mm = days.loc[wet].assign(date=found["date"].to_numpy())
    expected = [one.predict(in_mm)[n] for n, one in enumerate(own)]
    assert list(found["probability"]) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("kind", ["a row a member", "running totals"])
def test_files_that_need_several_rows_a_forecast_get_our_layout(days, tmp_path, kind):
    if kind == "a row a member":
        data = [APP.parent / "data" / f"long-{name}.csv" for name in ("forecasts", "observations")]
        days = logitcore.load(data).table
    else:
        totals = days[["station", "date", "lead_h", "obs", "prcp_h"]].copy()
        run_day = totals["date"] - pd.to_timedelta(totals["lead_h"], "h")
        totals["prcp_h"] = totals.groupby(run_day)["prcp_h"].cumsum()
        totals.to_csv(tmp_path / "totals.csv", index=False)
        data = [tmp_path / "totals.csv", "--accumulated"]
    model, own = fitted(tmp_path, *data)
    wet = days[days["prcp_h"] > 1].iloc[: len(own)]
    found, _ = predicted(model, wet)
    expected = [one.predict(wet.assign(date=found["date"][n]))[n] for n, one in enumerate(own)]
    assert list(found["probability"]) == pytest.approx(expected)


def test_a_plain_table_with_words(tmp_path):
    rng = np.random.default_rng(0)
    table = pd.DataFrame({"age": rng.normal(50, 9, 300), "ward": rng.choice(["a", "b", "c"], 300)})
    log_odds = (table["age"] - 50) / 6 + 2 * (table["ward"] == "b")
    table.assign(outcome=1 * (rng.logistic(size=300) < log_odds)).to_csv(
        tmp_path / "t.csv", index=False
    )
    model, (own,) = fitted(tmp_path, tmp_path / "t.csv")
    assert run("template", model).stdout == "age,ward\n"
    assert "ward as one of" in template([own]).advice
    found, _ = predicted(model, table[:1])
    expected = own.predict(logitcore.load(tmp_path / "t.csv").table[:1])
    assert list(found["probability"]) == pytest.approx(expected)


def test_the_page_refuses_without_a_success_and_takes_its_template(simulated, monkeypatch):
    monkeypatch.setattr(user_data, "_cache", ExpiringCache(2**30, 100))
    offered = []
    monkeypatch.setattr(
        "pages.controls.data.sections.template",
        lambda models: offered.append(template(models, date(2030, 5, 1))) or offered[-1],
    )
    app = AppTest.from_file(APP, default_timeout=120).switch_page("pages/data.py")
    app.session_state["secret"] = "one browser"
    app.query_params.update(data="simulated", task="save", inputs="recommended")
    app.run().file_uploader[1].set_value(
        [("new.csv", NEW_FORECASTS.read_bytes(), "text/csv")]
    ).run()
    assert not app.success and not app.exception and "template above" in app.error[0].value

    table = pd.read_csv(io.StringIO(offered[-1].csv))
    assert list(table.iloc[0, :3]) == ["Fablehaven", "2030-05-02", 48]
    app.file_uploader[1].set_value([("blank.csv", offered[-1].csv.encode(), "text/csv")]).run()
    assert not app.success and not app.exception
    filled = table.fillna(simulated.rows("Fablehaven", 48).iloc[0]).to_csv(index=False)
    app.file_uploader[1].set_value([("filled.csv", filled.encode(), "text/csv")]).run()
    assert app.success and not app.error and 0 < app.dataframe[-1].value["probability"].item() < 1
