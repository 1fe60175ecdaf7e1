import re
from pathlib import Path

import pytest

from logitcore.drawing import bundle


def test_each_module_comes_once_and_before_its_users(tmp_path):
    (tmp_path / "other").mkdir()
    modules = {
        "a.js": "export const a = 1;\n",
        "other/b.js": 'import { a } from "../a.js";\nexport const b = a;\n',
        "c.js": 'import { b } from "./other/b.js";\nimport {\n  a,\n} from "./a.js";\n'
        "export default a + b;\n",
    }
    for name, code in modules.items():
        (tmp_path / name).write_text(code)
    joined = bundle.script(tmp_path / "c.js")
    assert joined == "const a = 1;\n\nconst b = a;\n\nexport default a + b;\n"


@pytest.mark.parametrize(
    ("name", "entries"), [("live", ["component", "still", "feed"]), ("dials", ["component"])]
)
def test_the_components_hold_every_module_of_their_folder(name, entries):
    folder = Path(bundle.__file__).with_name(name)
    scripts = [bundle.script(folder / f"{entry}.js") for entry in entries]
    for module in folder.glob("*.js"):
        first_line = module.read_text("utf-8").partition("\n")[0]
        assert max(joined.count(first_line) for joined in scripts) == 1
    for joined in scripts:
        assert re.findall(r"^(?:import|export) \S+", joined, re.MULTILINE) == ["export default"]
