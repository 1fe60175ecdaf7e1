"""Simulated records whose right reading is known, and ways to judge a reading of them."""

import io
import re

import numpy as np
import pandas as pd
from click.testing import CliRunner

import logitcore
from logitcore.archives.findings import Question
from logitcore.cli import main


def rain(days=240, seed=1, start="2019-04-01"):
    """Daily rain in mm with a good forecast of it, in our own layout."""
    weather, error = np.random.default_rng(seed).normal(size=(2, days))
    obs, forecast = ((5 * x.clip(0) ** 1.5).round(1) for x in (weather, weather + 0.4 * error))
    dates = pd.date_range(start, periods=days)
    return pd.DataFrame({"date": dates, "lead_h": 24, "obs": obs, "prcp_h": forecast})


def warmth(days=240, seed=2):
    """The same for temperature in °C."""
    weather, error = np.random.default_rng(seed).normal(size=(2, days))
    obs, forecast = ((11 + 5 * x).round(1) for x in (weather, weather + 0.3 * error))
    return rain(days).drop(columns="prcp_h").assign(obs=obs, t2m_h=forecast)


def plain(rows=200, seed=3):
    """Two inputs and an outcome of 0 and 1."""
    dose, weight, noise = np.random.default_rng(seed).normal(size=(3, rows))
    outcome = (1.5 * dose - weight + noise > 0).astype(int)
    return pd.DataFrame({"dose": dose.round(2), "weight": weight.round(2), "outcome": outcome})


def in_steps(amounts, steps):
    """Each amount cut at random into steps of whole tenths: a row an amount."""
    tenths = np.rint(10 * np.asarray(amounts)).astype(int)
    return np.random.default_rng(4).multinomial(tenths, np.full(steps, 1 / steps)) / 10


def read(*files, unless=None, **options):
    """The Archive, or None if a warning or a question matches the pattern `unless`."""
    try:
        archive = logitcore.load(*files, **options)
    except Question as question:
        if unless and mentions(question, unless):
            return None
        raise
    return None if unless and warns(archive, unless) else archive


def mentions(message, pattern):
    remedies = (f"{remedy.field}={remedy.value}" for remedy in message.remedies)
    return bool(re.search(pattern, " ".join([message.finding, *remedies])))


def warns(archive, pattern):
    return any(mentions(doubt, pattern) for doubt in archive.doubts)


def assert_holds(archive, truth, *columns):
    """The archive has the rows of `truth`, with its values in these columns."""
    keys = [key for key in ("station", "date", "lead_h") if key in truth]
    found = truth[keys].merge(archive.table, on=keys, how="left")
    for name in columns:
        np.testing.assert_allclose(found[name], truth[name], atol=1e-6, err_msg=name)


def command(*words):
    result = CliRunner().invoke(main, [str(word) for word in words], catch_exceptions=False)
    assert result.exit_code == 0, result.stderr
    return result


def probabilities(*words):
    return pd.read_csv(io.StringIO(command("predict", *words).stdout)).drop(columns="station")
