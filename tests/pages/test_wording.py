import numpy as np
import pytest

from logitcore.studies.reference_forecasts import MODEL, Forecasts
from logitcore.validation.held_out import HeldOut
from pages.views.verify import reliability


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("boldness", "verdict"), [(1, "Yes"), (3, "No:")])
def test_the_verdict_tells_a_reliable_forecast_from_an_over_confident_one(seed, boldness, verdict):
    rng = np.random.default_rng(seed)
    log_odds = rng.normal(size=800)
    y = (log_odds + rng.logistic(size=800) > 0).astype(float)
    held_out = HeldOut(y, boldness * log_odds, np.zeros(800), None, "later days", dated=True)
    forecasts = Forecasts({MODEL: held_out}, {}, None, (), ())
    assert reliability(forecasts, MODEL).answer.startswith(verdict)
