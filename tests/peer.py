"""scikit-learn as an independent solver."""

import numpy as np
from sklearn.linear_model import LogisticRegression


def unpenalised(X, y):
    """Huge weights outweigh the penalty, whose own argument has another name in each release."""
    regression = LogisticRegression(solver="newton-cholesky", tol=1e-8)
    return regression.fit(X, y, sample_weight=np.full(len(y), 1e9))
