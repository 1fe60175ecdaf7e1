"""The line on a terminal that shows that a command is still at work. A pipe never gets it."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tqdm import tqdm

PATIENCE = 1.0  # seconds before a wait is shown

_lock = threading.Lock()
_claims: list[tqdm | None] = []  # on the terminal's last line, which the latest one has


@contextmanager
def ticking(doing: str, total: int | None = None) -> Iterator[Callable[[], object]]:
    """A line whose clock runs while a long block does. It gives way to one inside the block.

    With a `total` of steps it is a bar: call what it yields after each step.
    """
    form = None if total else "{desc}… {elapsed}"
    bar = tqdm(
        desc=doing,
        total=total,
        bar_format=form,
        delay=PATIENCE,
        miniters=0,
        smoothing=0,  # or the clock's ticks would pass for quick steps
        position=0,
        leave=False,
        disable=None,
    )
    finished = threading.Event()

    def tick(steps: int = 1) -> None:
        with _lock:
            if bar is _claims[-1]:
                bar.update(steps)

    def keep_ticking() -> None:
        while not finished.wait(PATIENCE / 2):
            tick(0)

    clock = threading.Thread(target=keep_ticking, daemon=True)
    with _claimed(bar), bar:
        if not bar.disable:
            clock.start()
        try:
            yield tick
        finally:
            finished.set()
            if clock.is_alive():
                clock.join()


@contextmanager
def hidden() -> Iterator[None]:
    """A block that may write to the terminal, with no clock in its way."""
    with _claimed(None):
        yield


@contextmanager
def _claimed(bar: tqdm | None) -> Iterator[None]:
    with _lock:
        if _claims and (before := _claims[-1]) is not None:
            before.clear()
        _claims.append(bar)
    try:
        yield
    finally:
        with _lock:
            _claims.pop()
