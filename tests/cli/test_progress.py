"""A long wait shows on a terminal and nowhere else, and a lack of memory is named."""

import io
import sys
import threading

import pytest
from click.testing import CliRunner

from logitcore import archives
from logitcore.archives import loading
from logitcore.cli import clock, main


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
    monkeypatch.setattr(clock, "PATIENCE", 0.01)
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with clock.ticking("Reading"):
        assert terminal.written_to.wait(60)
    assert "Reading… 00:0" in terminal.getvalue()


def left_on_screen(text):
    """The lines that a terminal ends up with, where a carriage return writes over a line."""
    lines = []
    for line in text.split("\n"):
        shown = ""
        for part in line.split("\r"):
            shown = part + shown[len(part) :]
        lines.append(shown.rstrip())
    return lines


@pytest.mark.parametrize(
    ("slow_step", "words"),
    [
        ("describe.select_cases", "describe simulated --lead 24"),
        ("describe.coverage_table", "describe simulated --lead 24"),
        ("forecast.forecast_at", "forecast simulated --inputs I --threshold 1"),
        ("fit.write_atomically", "fit simulated --inputs I --lead 24 -o model.json"),
    ],
)
def test_any_slow_step_shows_a_clock_that_leaves_no_trace(monkeypatch, tmp_path, slow_step, words):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(loading, "simulate", lambda: archives.simulate(0, 300, ["Mockford"], [24]))
    piped = CliRunner().invoke(main, words.split())
    module, name = slow_step.split(".")
    command = sys.modules[f"logitcore.cli.commands.{module}"]
    step, terminal, shown = getattr(command, name), Terminal(), []

    def slow(*args):
        terminal.written_to.clear()
        shown.append(terminal.written_to.wait(10))
        return step(*args)

    monkeypatch.setattr(command, name, slow)
    monkeypatch.setattr(clock, "PATIENCE", 0.01)
    monkeypatch.setattr(sys, "stderr", terminal)
    main.main(words.split(), standalone_mode=False)
    assert shown and all(shown) and "Working… 00:" in terminal.getvalue()
    assert left_on_screen(terminal.getvalue()) == piped.stderr.split("\n")


def test_a_pipe_gets_no_progress(monkeypatch, capsys):
    monkeypatch.setattr(clock, "PATIENCE", 0)
    with clock.ticking("Fitting", 2) as advance:
        advance()
    assert not capsys.readouterr().err


def test_running_out_of_memory_is_one_message(monkeypatch):
    def exhausted(*_, **__):
        raise MemoryError

    monkeypatch.setattr(archives, "load", exhausted)
    done = CliRunner().invoke(main, ["describe", "simulated"])
    assert done.exit_code == 1 and done.stderr.startswith("Error: This computer ran out of memory")
