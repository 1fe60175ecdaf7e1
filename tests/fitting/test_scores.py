import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import expit

from logitcore import InputError
from logitcore.fitting import SCORES

IGNORANCE, BRIER = SCORES["ignorance"], SCORES["brier"]


def test_scores_by_hand():
    assert_allclose(IGNORANCE.of_probability([0.8, 0.8], [1, 0]), -np.log([0.8, 0.2]))
    assert_allclose(BRIER.of_probability([0.8, 0.8], [1, 0]), [0.04, 0.64])


def test_a_probability_as_outcome_gives_the_expected_score():
    assert BRIER.of_probability(0.8, 0.25) == pytest.approx(0.25 * 0.04 + 0.75 * 0.64)
    assert IGNORANCE.of_log_odds(0.0, 0.3) == pytest.approx(np.log(2))


def test_certainty_is_not_clipped():
    y = [1, 0, 0, 1]
    assert IGNORANCE.of_probability([1, 0, 1, 0], y).tolist() == [0, 0, np.inf, np.inf]
    assert IGNORANCE.of_log_odds([np.inf, -np.inf] * 2, y).tolist() == [0, 0, np.inf, np.inf]
    assert BRIER.of_log_odds([np.inf, -1000] * 2, y).tolist() == [0, 0, 1, 1]
    assert_allclose(IGNORANCE.of_log_odds([40, 40], [0, 1]), [40, np.exp(-40)])


@pytest.mark.parametrize("score", SCORES.values(), ids=SCORES)
def test_both_forms_and_the_slopes_agree(score):
    eta, step = np.linspace(-6, 6, 25), 1e-4
    assert_allclose(score.of_log_odds(eta, 0.3), score.of_probability(expit(eta), 0.3))
    below, at, above = (score.loss(eta + shift) for shift in (-step, 0, step))
    differences = (above - below) / (2 * step), (above - 2 * at + below) / step**2
    assert_allclose(score.slopes(eta), differences, atol=1e-6)


def test_probabilities_out_of_range_are_refused():
    with pytest.raises(InputError, match=r"\[0, 1\]"):
        BRIER.of_probability([0.5, 1.0001], [0, 1])
