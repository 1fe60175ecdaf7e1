import re
from pathlib import Path

import pytest

from pages.drawing import bundle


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


@pytest.mark.parametrize("name", ["live", "dials"])
def test_a_component_holds_every_module_of_its_folder(name):
    folder = Path(bundle.__file__).with_name(name)
    joined = bundle.script(folder / "component.js")
    for module in folder.glob("*.js"):
        assert joined.count(module.read_text("utf-8").partition("\n")[0]) == 1
    assert re.findall(r"^(?:import|export) \S+", joined, re.MULTILINE) == ["export default"]
