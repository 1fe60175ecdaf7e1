import re

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from logitcore.answers.paper.findings import answer_on_sets
from logitcore.answers.verify.charts import reliability, roc, value
from logitcore.studies.reference_forecasts import MODEL, Forecasts
from logitcore.validation.held_out import HeldOut


def forecasts_of(log_odds, y):
    held_out = HeldOut(y, log_odds, np.zeros(len(y)), None, "later days", dated=True)
    return Forecasts({MODEL: held_out}, {}, None, None, (), (), None, None, None)


def reliable(seed, mean=0):
    rng = np.random.default_rng(seed)
    log_odds = rng.normal(mean, size=800)
    return log_odds, (log_odds + rng.logistic(size=800) > 0).astype(float)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("boldness", "verdict"), [(1, "Yes"), (3, "No:")])
def test_the_verdict_tells_a_reliable_forecast_from_an_over_confident_one(seed, boldness, verdict):
    log_odds, y = reliable(seed)
    answer = reliability(forecasts_of(boldness * log_odds, y), MODEL, "")
    assert answer.sentence.startswith(verdict)
    p_value = re.compile(r"\bp [<=>] 0")
    assert not p_value.search(answer.sentence) and any(map(p_value.search, answer.fine_print))


def test_the_roc_sentence_counts_pairs_of_days():
    log_odds, y = reliable(0, mean=-1)
    right = (log_odds[y == 1, None] > log_odds[y == 0]).mean()
    answer = roc(forecasts_of(log_odds, y), MODEL, "").sentence
    assert f"picks the right one {100 * right:.0f} % of the time" in answer


def test_the_value_sentence_is_what_a_user_would_save():
    log_odds, y = reliable(0, mean=-1)
    cost = y.mean()  # for a loss of 1
    spent = np.where(expit(log_odds) > cost, cost, y).sum()
    unaided, perfect = min(cost * len(y), y.sum()), cost * y.sum()
    answer = value(forecasts_of(log_odds, y), MODEL, "").sentence
    assert f"saves {100 * (unaided - spent) / (unaided - perfect):.0f} % " in answer
    assert f"protection costs {100 * cost:.0f} % of the loss" in answer


@pytest.mark.parametrize(("mean", "which"), [(-6, "had"), (6, "were without")])
def test_a_doubt_names_the_kind_of_day_that_is_rare(mean, which):
    answer = roc(forecasts_of(*reliable(1, mean)), MODEL, "").sentence
    assert answer.endswith(f"Fewer than 10 days {which} the event, so this is mostly luck.")


@pytest.mark.parametrize(
    ("lows", "said"),
    [
        ([0.3, 0.01], "each clearly does"),
        ([0.3, -0.01], "that is clear for I"),
        ([-0.1, -0.01], "that is not clear for any set"),
    ],
)
def test_the_papers_sets_get_a_verdict_at_the_chosen_lead(lows, said):
    table = pd.DataFrame(
        {"inputs": ["I", "II"] * 2, "lead_h": [24, 24, 48, 48], "skill_low": [1, 1, *lows]}
    )
    assert answer_on_sets(table, 48).startswith(f"At 48 h, {said}.")
