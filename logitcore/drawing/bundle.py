"""The JavaScript bundler: a module and all that it imports, joined into one script.

Neither Streamlit nor a lone HTML file can load modules. The joined ones share one scope, so their
top-level names must differ. `make lint-js` runs this file to check that.
"""

import re
import sys
from pathlib import Path

_IMPORT = re.compile(r'^import (?:\w+|\{[^}]*\}) from "(.*)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export (?!default)", re.MULTILINE)
_DEFAULT = re.compile(r"^export default ", re.MULTILINE)


def script(entry: Path) -> str:
    """The code of the module at `entry`, after its imports. Only its default export stays.

    An imported default must be a function that has the name under which it is imported.
    """
    *imported, own = _modules(entry.resolve(), {}).values()
    codes = [*(_DEFAULT.sub("", code) for code in imported), own]
    return "\n".join(_EXPORT.sub("", _IMPORT.sub("", code)) for code in codes)


def styles(*sheets: Path) -> str:
    """These CSS files as one text."""
    return "\n".join(sheet.read_text("utf-8") for sheet in sheets)


def _modules(path: Path, found: dict[Path, str]) -> dict[Path, str]:
    """Add a module's code to `found`, after its imports."""
    if path not in found:
        code = path.read_text("utf-8")
        for name in _IMPORT.findall(code):
            _modules((path.parent / name).resolve(), found)
        found[path] = code
    return found


if __name__ == "__main__":
    print(script(Path(sys.argv[1])))
