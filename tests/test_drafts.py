"""Writes that are killed, that run side by side, or that meet a file which is in use."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from logitcore import InputError, drafts
from logitcore.disk import write_atomically

KILLED = """
import os, pathlib, signal, sys
from logitcore.drafts import replace_file
os.fsync = lambda _: os.kill(os.getpid(), signal.SIGKILL)
replace_file(pathlib.Path(sys.argv[1]), b"lost")
"""


def names(folder):
    return {path.name for path in folder.iterdir()}


def test_a_killed_writes_draft_is_removed_and_nothing_else(tmp_path):
    own = {".logitcore-notes", ".logitcore-0123456789abcdef.bak", "logitcore-0123456789abcdef"}
    for name in own:
        (tmp_path / name).touch()
    (link := tmp_path / f".logitcore-{'a' * 16}").symlink_to(".logitcore-notes")
    own.add(link.name)
    killed = subprocess.run([sys.executable, "-c", KILLED, tmp_path / "a"])
    assert killed.returncode == -signal.SIGKILL and len(names(tmp_path) - own) == 1
    write_atomically(tmp_path / "b", "new")
    assert names(tmp_path) == {*own, "b"}


@pytest.mark.parametrize("step", ["fcntl.flock", "os.fsync", "os.replace"])
def test_a_write_survives_another_at_any_step(tmp_path, monkeypatch, step):
    module, name = step.split(".")
    real = getattr(sys.modules[module], name)

    def after_another_write(*args):
        monkeypatch.setattr(step, real)
        write_atomically(tmp_path / "b", "second")
        return real(*args)

    monkeypatch.setattr(step, after_another_write)
    write_atomically(tmp_path / "a", "first")
    assert {p.name: p.read_text() for p in tmp_path.iterdir()} == {"a": "first", "b": "second"}


def test_without_locks_only_an_old_draft_is_removed(tmp_path, monkeypatch):
    monkeypatch.setattr(drafts, "sys", type("Windows", (), {"platform": "win32"}))
    old, young = (tmp_path / f".logitcore-{digit * 16}" for digit in "01")
    old.touch()
    young.touch()
    os.utime(old, (0, 0))
    write_atomically(tmp_path / "a", "new")
    assert names(tmp_path) == {"a", young.name}


def deny(monkeypatch, method, times):
    """Make a method of Path fail as on Windows at first. Returns the pauses, which take no time."""
    real, left, pauses = getattr(Path, method), iter(range(times)), []

    def denied(*args):
        if next(left, None) is not None:
            raise PermissionError(13, "Access is denied")
        return real(*args)

    monkeypatch.setattr(Path, method, denied)
    monkeypatch.setattr("time.sleep", pauses.append)
    return pauses


def test_a_file_that_a_scanner_lets_go_of_is_replaced(tmp_path, monkeypatch):
    (path := tmp_path / "a").write_text("old")
    pauses = deny(monkeypatch, "replace", 3)
    write_atomically(path, "new")
    assert (path.read_text(), names(tmp_path), len(pauses)) == ("new", {"a"}, 3)


def test_a_file_that_stays_open_is_kept_and_no_draft(tmp_path, monkeypatch):
    (path := tmp_path / "a").write_text("old")
    deny(monkeypatch, "unlink", 1)  # The scanner has the draft too.
    pauses = deny(monkeypatch, "replace", 100)
    with pytest.raises(InputError, match="may be open in another program"):
        write_atomically(path, "new")
    assert (path.read_text(), names(tmp_path)) == ("old", {"a"})
    assert 1 < sum(pauses) < 2
