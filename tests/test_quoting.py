"""What is offered for pasting, as a simulated cmd.exe hands it to a program."""

import re
from itertools import product

import pytest

from logitcore.archives.findings import Remedy
from logitcore.cli.flags import as_flag
from logitcore.quoting import command_line


def through_cmd(line):
    """cmd.exe's prompt: it expands the variable A, then heeds ^ and operators outside quotes."""
    passed, quoted = "", False
    characters = iter(re.sub(r"%A(:[^%]*)?%", "expanded", line))
    for character in characters:
        quoted ^= character == '"'
        assert quoted or character not in "&|<>", line
        passed += next(characters) if character == "^" and not quoted else character
    return passed


def arguments_of(line):
    """Microsoft's "Parsing C command-line arguments"."""
    words, quoted, at = [None], False, 0
    while at < len(line):
        if run := re.match(r'(\\*)"', line[at:]):
            at += run.end()
            text = "\\" * (len(run[1]) // 2)
            if len(run[1]) % 2:
                text += '"'
            elif quoted and line[at : at + 1] == '"':
                text, at = text + '"', at + 1
            else:
                quoted = not quoted
        else:
            text, at = line[at], at + 1
            if text == " " and not quoted:
                words.append(None)
                continue
        words[-1] = (words[-1] or "") + text
    return [word for word in words if word is not None]


@pytest.fixture
def on_windows(monkeypatch):
    monkeypatch.setattr("logitcore.quoting.sys", type("Windows", (), {"platform": "win32"}))


def test_any_word_reaches_the_program_unchanged(on_windows):
    words = ["".join(some) for n in range(5) for some in product("A %^&\"\\'", repeat=n)]
    for word in [*words, "%A:x=y%", "a|b<c>(d)", "Zürich", "C:\\My data\\"]:
        sent = ["--only", word, word, "&"]
        assert arguments_of(through_cmd(command_line(sent))) == sent


def test_a_remedy_has_double_quotes_on_windows_and_only_where_needed(on_windows):
    assert as_flag(Remedy("columns.rain & snow", "ignore")) == '--ignore "rain & snow"'
    assert as_flag(Remedy("units.prcp", "m")) == "--units prcp=m"
    assert as_flag(Remedy("date_order", None)) == '--date-order "dmy|mdy"'
    assert command_line(["C:\\data\\m.json"]) == "C:\\data\\m.json"
