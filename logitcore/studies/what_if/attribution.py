"""The attribution of a day's log-odds and probability to variables.

logitcore/drawing/dials/model.js does the same arithmetic in the browser.
"""

import numpy as np
import pandas as pd
from scipy.special import expit

from logitcore.inputs.cases import Cases
from logitcore.inputs.features import Array, base_values, with_squares
from logitcore.models.model import Model

GROUPS = 100


def notable_days(model: Model, rows: pd.DataFrame, y: Array) -> dict[str, int]:
    """Positions in `rows` of three days worth a look, given their outcomes `y` of 0 and 1.

    They are the "highest" observation, the worst "miss" and the most "uncertain" forecast.
    """
    log_odds = model.log_odds_of(rows)
    return {
        "highest": int(rows["obs"].argmax()),
        "miss": int(np.nanargmax(np.where(y == 1, -log_odds, log_odds))),
        "uncertain": int(np.nanargmin(np.abs(log_odds))),
    }


def standardised(model: Model, base: Array) -> Array:
    """The inputs as the coefficients take them, as days × inputs like `base`."""
    return (with_squares(model.inputs, base, model.centres) - model.fit.mean) / model.fit.scale


def log_odds_terms(model: Model, base: Array) -> Array:
    """Each input's coefficient times its standardised value, as days × inputs like `base`."""
    return standardised(model, base) * model.fit.coef


def contributions(model: Model, day: pd.DataFrame) -> pd.Series:
    """Each variable's part of the log-odds of the one row `day`, all but the intercept."""
    return _by_variable(model, base_values(model.inputs, day)).iloc[0]


def background_groups(model: Model, training: Cases) -> tuple[pd.DataFrame, Array]:
    """The training days in up to GROUPS groups of similar probability: the attribution's baseline.

    Returns their mean contributions, as groups × variables, and each group's share of the days.
    """
    parts = _by_variable(model, training.base)
    ranks = parts.sum(axis=1).rank(method="first").to_numpy() - 1
    groups = parts.groupby(ranks * GROUPS // len(parts))
    return groups.mean(), groups.size().to_numpy() / len(parts)


def probability_attributions(
    model: Model, training: Cases, day: pd.DataFrame
) -> tuple[float, pd.Series]:
    """The base rate, and each variable's step from it to the probability of the one row `day`.

    The gap in probability to each background group is shared among the variables as the gap in
    log-odds is, and then averaged. So the steps add up, and depend on no order.
    """
    usual, shares = background_groups(model, training)
    today = contributions(model, day)
    z, z_usual = model.fit.intercept + today.sum(), model.fit.intercept + usual.sum(axis=1)
    p, p_usual, gap = expit(z), expit(z_usual.to_numpy()), z - z_usual.to_numpy()
    slope = np.divide(p - p_usual, gap, out=np.full(len(gap), p * (1 - p)), where=abs(gap) > 1e-8)
    return float(shares @ p_usual), (today - usual).mul(shares * slope, axis=0).sum()


def _by_variable(model: Model, base: Array) -> pd.DataFrame:
    parts, of = log_odds_terms(model, base), np.array([item.variable for item in model.inputs])
    return pd.DataFrame({str(name): parts[:, of == name].sum(axis=1) for name in dict.fromkeys(of)})
