"""Where the dashboard and its data folder are, in a checkout and in an install."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the checkout's top-level app.py, pages/ and data/ inside the package.
_BUNDLE = _PACKAGE / "dashboard"
_ROOT = _BUNDLE if _BUNDLE.is_dir() else _PACKAGE.parent

APP = _ROOT / "app.py"
DATA = _ROOT / "data"
