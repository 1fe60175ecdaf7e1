import numpy as np
import pandas as pd
import pytest

from logitcore.studies.reference_forecasts import MODEL, Forecasts
from pages.views.verify import reliability


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("boldness", "verdict"), [(1, "Yes"), (3, "No:")])
def test_the_verdict_tells_a_reliable_forecast_from_an_over_confident_one(seed, boldness, verdict):
    rng = np.random.default_rng(seed)
    log_odds = rng.normal(size=800)
    y = (log_odds + rng.logistic(size=800) > 0).astype(float)
    forecasts = Forecasts(pd.DataFrame({MODEL: boldness * log_odds}), y, ())
    assert reliability(forecasts, MODEL).answer.startswith(verdict)
