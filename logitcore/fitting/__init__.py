"""Arrays in, fits out: the scores, the ridge and the lasso of Bröcker's paper."""

from logitcore.fitting.fit import Fit
from logitcore.fitting.lasso import lasso_path, lasso_paths
from logitcore.fitting.newton import newton_steps
from logitcore.fitting.path import Event, Path
from logitcore.fitting.ridge_fits import ridge, ridge_path
from logitcore.fitting.scores import SCORES, Score

__all__ = [
    "SCORES",
    "Event",
    "Fit",
    "Path",
    "Score",
    "lasso_path",
    "lasso_paths",
    "newton_steps",
    "ridge",
    "ridge_path",
]
