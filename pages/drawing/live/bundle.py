"""The browser's code as one text, since neither Streamlit nor a lone file can load modules.

The modules are joined into one scope, so their top-level names must differ. `make lint-js` checks
each module, and then the joined text.
"""

import re
from functools import cache
from pathlib import Path

HERE = Path(__file__).parent
DRAWING = (
    *("dom", "scale", "values", "highlight", "polylines", "labels"),
    *("chart", "bars", "control", "scene"),
)
_IMPORT_OR_EXPORT = re.compile(r"^import \{[^}]*\} from .*\n|^export (?!default)", re.MULTILINE)


@cache
def source(name: str) -> str:
    return (HERE / name).read_text(encoding="utf-8")


def styles() -> str:
    return "\n".join(source(f"{name}.css") for name in ("live", "explore", "lesson"))


def joined(*more: str) -> str:
    """The modules that draw, and then those named."""
    return "\n".join(_IMPORT_OR_EXPORT.sub("", source(f"{name}.js")) for name in (*DRAWING, *more))


if __name__ == "__main__":
    print(joined("component"))
