"""Only the command spells flags. The core offers remedies, and each front end words them."""

import ast
import re

FLAG = re.compile(r"(?<![\w-])--[a-z]{2}")
CSS_VARIABLE = re.compile(r"var\(--[\w-]+|(?<=[\";])--[\w-]+:")


def messages(path):
    """The strings of a module, but for its docstrings."""
    nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    strings = (node for node in nodes if isinstance(node, ast.Constant) and node not in docstrings)
    return [node for node in strings if isinstance(node.value, str)]


def test_no_message_outside_the_command_spells_a_flag(pytestconfig):
    core = pytestconfig.rootpath / "logitcore"
    spelt = {
        f"{path.relative_to(core).as_posix()}:{node.lineno}"
        for path in core.rglob("*.py")
        for node in messages(path)
        if FLAG.search(CSS_VARIABLE.sub("", node.value))
    }
    in_command = {place for place in spelt if place.startswith("cli/")}
    assert in_command and spelt == in_command
