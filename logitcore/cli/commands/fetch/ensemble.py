"""ECMWF's control and 50 members for any place, 1 to 10 days ahead.

Rain, pressure and temperature from April 2024 on, the newest runs first. Ctrl-C writes what
has come, and the same command then carries on.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

import click

from logitcore.archives.fetching import fetch_place
from logitcore.archives.services.ensemble import TERMS
from logitcore.cli.output import note, progress
from logitcore.cli.place_options import PlaceOptions, located, period_and_output, write


@click.command(epilog=TERMS)
@located("era5")
@period_and_output
def ensemble(wanted: PlaceOptions, start: datetime, end: datetime, output: Path) -> None:
    outcome = wanted.outcome()
    place = wanted.place(start.date(), end.date())
    note(TERMS, "Ctrl-C stops it, and writes what has come.")
    with _interruption() as stop, progress() as advance:
        archive = fetch_place(place, "ensemble", outcome, advance, stop, wanted.mapping).archive
    write(archive, output, terms="")


@contextmanager
def _interruption() -> Iterator[Callable[[], bool]]:
    """Tells whether Ctrl-C was pressed. A second one aborts as usual."""
    pressed = threading.Event()
    if threading.current_thread() is not threading.main_thread():  # It gets no signals.
        yield pressed.is_set
        return

    def note_it(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    usual = signal.signal(signal.SIGINT, note_it)
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, usual)
