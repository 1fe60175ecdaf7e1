"""A long wait shows on a terminal and nowhere else, and a lack of memory is named."""

import io
import sys
import threading

from click.testing import CliRunner

from logitcore import archives
from logitcore.cli import main, output


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.written_to = threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        self.written_to.set()
        return super().write(text)


def test_a_wait_with_no_steps_still_shows(monkeypatch):
    monkeypatch.setattr(output, "PATIENCE", 0.01)
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with output.ticking("Reading"):
        assert terminal.written_to.wait(60)
    assert "Reading… 00:0" in terminal.getvalue()


def test_a_pipe_gets_no_progress(monkeypatch, capsys):
    monkeypatch.setattr(output, "PATIENCE", 0)
    with output.ticking("Fitting", 2) as advance:
        advance()
    assert not capsys.readouterr().err


def test_running_out_of_memory_is_one_message(monkeypatch):
    def exhausted(*_, **__):
        raise MemoryError

    monkeypatch.setattr(archives, "load", exhausted)
    done = CliRunner().invoke(main, ["describe", "simulated"])
    assert done.exit_code == 1 and done.stderr.startswith("Error: This computer ran out of memory")
