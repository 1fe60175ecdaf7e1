"""Probability forecasts from numerical weather forecasts, by penalised logistic regression."""

from importlib import import_module
from typing import TYPE_CHECKING

from logitcore.errors import ConvergenceError, InputError

if TYPE_CHECKING:
    from logitcore.archives.load_options import load
    from logitcore.fitting import Fit, Path, lasso_path, ridge, ridge_path
    from logitcore.showing import show
    from logitcore.study import Study

__all__ = [
    "ConvergenceError",
    "Fit",
    "InputError",
    "Path",
    "Study",
    "lasso_path",
    "load",
    "ridge",
    "ridge_path",
    "show",
]

# Each name's module is imported on first use: the fits need no pandas, and `--help` no NumPy.
_LAZY = {
    **dict.fromkeys(["Fit", "Path", "lasso_path", "ridge", "ridge_path"], "logitcore.fitting"),
    "load": "logitcore.archives.load_options",
    "Study": "logitcore.study",
    "show": "logitcore.showing",
}


def __getattr__(name: str) -> object:
    if name in ("archives", "fitting"):
        return import_module(f"logitcore.{name}")
    if name not in _LAZY:
        raise AttributeError(f"module 'logitcore' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *_LAZY})
