"""Probability forecasts from numerical weather forecasts, by penalised logistic regression."""

from logitcore.errors import ConvergenceError, InputError
from logitcore.fitting import Fit, Path, lasso_path, ridge

__all__ = ["ConvergenceError", "Fit", "InputError", "Path", "lasso_path", "ridge"]
