"""The board's modules as one text, as in ../live/bundle.py. `make lint-js` runs this file alone."""

import re
from pathlib import Path

HERE = Path(__file__).parent
SHARED = ("../live/dom", "../live/scale")
MODULES = (*SHARED, "model", "dial_scale", "dial", "waterfall", "members", "board", "component")
_IMPORT_OR_EXPORT = re.compile(r"^import \{[^}]*\} from .*\n|^export (?!default)", re.MULTILINE)


def source(name: str) -> str:
    return (HERE / name).read_text(encoding="utf-8")


def joined() -> str:
    return "\n".join(_IMPORT_OR_EXPORT.sub("", source(f"{name}.js")) for name in MODULES)


if __name__ == "__main__":
    print("/* eslint no-unused-vars: off -- not all that is shared is used here */", joined())
