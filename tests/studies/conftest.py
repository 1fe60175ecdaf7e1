import numpy as np
import pandas as pd
import pytest

from logitcore.archives import Archive


@pytest.fixture
def make_archive():
    """An archive of one station, "A", and one lead, 24 h, from columns."""

    def make(obs, start="2020-01-01", **columns):
        keys = {"station": "A", "date": pd.date_range(start, periods=len(obs)), "lead_h": 24}
        values = {name: np.asarray(v, float) for name, v in {"obs": obs, **columns}.items()}
        return Archive("test", pd.DataFrame(keys | values), tuple(columns))

    return make
