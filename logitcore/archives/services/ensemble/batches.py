"""Fetching many runs in batches: newest first, and as large as the slow service can answer."""

import math
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from dataclasses import dataclass, field
from datetime import date
from itertools import takewhile

from logitcore.archives.services import client
from logitcore.archives.services.ensemble import run_cache, service
from logitcore.archives.services.place import Place
from logitcore.errors import InputError

TICK_S, PATIENT_S = 0.2, 15
THREAD = "ensemble request"
GROW_AFTER = 8  # Sound answers in a row, before a halved request is doubled again.
GIVE_UP_AFTER = 3  # Pieces in a row that fail.

Stop = Callable[[], bool]


class Unfinished(client.Unavailable):
    """The service gave out, but some runs are at hand: a fetch that is stopped gives those."""


class _Stopped(Exception):
    pass


@dataclass
class BatchedFetch:
    """The runs of one place: what the cache has, and what is still to be asked for."""

    place: Place
    wanted: Sequence[date]
    """Newest first."""
    runs: dict[date, run_cache.CachedRun] = field(default_factory=dict)
    due: list[date] = field(default_factory=list)
    failed: list[date] = field(default_factory=list)
    reason: str = ""
    """Why the last piece brought nothing."""

    def __post_init__(self) -> None:
        self.runs = {run: held for run in self.wanted if (held := run_cache.read(self.place, run))}
        self.due = [run for run in self.wanted if run not in self.runs or self.runs[run].is_due]

    @property
    def found(self) -> dict[date, service.Days]:
        """The runs that have any values, by day."""
        held = self.runs.values()
        return {one.run: one.days for one in held if one.days is not None and one.count}

    def fill(self, progress: client.Progress, stop: Stop) -> None:
        """Ask for the runs that are due, until `stop`. Whatever ends it, each answer is cached."""
        pace, failures = _Pace(), 0
        absent: list[date] = []
        while self.due and not stop():
            piece = _next_piece(self.due, pace.size)
            try:
                answer = self._waited_for(piece, pace, progress, stop)
            except _Stopped:
                return
            except service.NoRun as refusal:
                absent, self.reason = absent + piece, f"It said: {refusal}."
            except client.Unavailable as fault:
                if isinstance(fault, client.TimedOut | service.TooLarge) and len(piece) > 1:
                    pace.halve(len(piece))
                    continue
                failures += 1
                if failures == GIVE_UP_AFTER or not _may_pass(fault):
                    raise self._given_up(fault) from fault
                self.failed, self.reason = self.failed + piece, str(fault)
            else:
                self.runs |= answer
                failures = 0
                pace.answered(len(piece))
            del self.due[: len(piece)]
            # A refusal means absence only if the same query is seen to work on other days.
            if absent and self.found:
                self.runs |= {run: run_cache.write(self.place, run, None) for run in absent}
                absent = []

    def _waited_for(
        self, piece: list[date], pace: "_Pace", progress: client.Progress, stop: Stop
    ) -> dict[date, run_cache.CachedRun]:
        """One batch's runs. A thread asks, so a stop need not wait. A late answer is cached."""
        future: Future[dict[date, run_cache.CachedRun]] = Future()
        pause, left_behind = [""], threading.Event()

        def waiting(text: str) -> None:
            if left_behind.is_set():
                raise _Stopped
            pause[0] = f" {text}."

        def work() -> None:
            try:
                runs = service.ask(self.place, piece[-1], piece[0], waiting)
                future.set_result({r: run_cache.write(self.place, r, runs.get(r)) for r in piece})
            except BaseException as error:
                future.set_exception(error)

        done, told = len(self.wanted) - len(self.due), ""
        span = f"Runs {piece[-1]} to {piece[0]}" if len(piece) > 1 else f"The run of {piece[0]}"
        doing = f"{span} ({done:,} of {len(self.wanted):,} done). {pace.left(len(self.due))}"
        pace.begin()
        threading.Thread(target=work, name=THREAD, daemon=True).start()
        try:
            while True:
                if told != (told := doing + (pause[0] or pace.waited())):
                    progress(done / len(self.wanted), told)
                if wait([future], TICK_S).done:
                    return future.result()
                if stop():
                    raise _Stopped
        finally:
            left_behind.set()

    def _given_up(self, fault: InputError) -> InputError:
        if not (count := len(self.found)):
            return fault
        return Unfinished(
            f"{fault} {count:,} of {len(self.wanted):,} runs are kept, so the same request "
            "carries on from here."
        )


def _may_pass(fault: client.Unavailable) -> bool:
    """Whether another piece may fare better: not with no connection, or if told to stay away."""
    cause = fault.__cause__
    is_reached = not isinstance(fault, client.Unreachable)
    return is_reached and isinstance(cause, client.Transient) and not cause.wait_s


def _next_piece(due: list[date], size: int) -> list[date]:
    """The next batch: up to `size` due runs in a row, since a request names a range of days."""
    in_a_row = takewhile(lambda pair: (due[0] - pair[1]).days == pair[0], enumerate(due[:size]))
    return [run for _, run in in_a_row]


class _Pace:
    """How many runs to ask for at once, and how long the rest will take."""

    def __init__(self) -> None:
        self.size, self.streak, self.patience = service.MOST_RUNS, 0, GROW_AFTER
        self.times: list[tuple[float, int]] = []
        self.began, self.halved = 0.0, False

    def begin(self) -> None:
        self.began = time.monotonic()

    def answered(self, runs: int) -> None:
        self.times = [*self.times[-9:], (time.monotonic() - self.began, runs)]
        self.streak, self.halved = self.streak + 1, False
        if self.streak >= self.patience and self.size < service.MOST_RUNS:
            self.size, self.streak = min(2 * self.size, service.MOST_RUNS), 0
            self.patience *= 2

    def halve(self, runs: int) -> None:
        self.size, self.streak, self.halved = runs // 2, 0, True

    def waited(self) -> str:
        """A sentence on a long wait, so that the silence is not taken for a fault of ours."""
        seconds = (time.monotonic() - self.began) // PATIENT_S * PATIENT_S
        return f" Waiting for this answer: {seconds:.0f} s." if seconds else ""

    def left(self, runs: int) -> str:
        halved = "The last request was too much for the service, so it is halved. " * self.halved
        if not self.times:
            requests = math.ceil(runs / self.size)
            count = f"{requests} request{'s' * (requests > 1)}"
            return f"{halved}{count} left, and each may take a minute."
        seconds, counts = map(sum, zip(*self.times, strict=True))
        return f"{halved}About {duration(runs * seconds / counts)} left."


def duration(seconds: float) -> str:
    """A rounded time in words, such as "20 s" or "1 h 5 min"."""
    if seconds < 55:
        return f"{5 * max(1, math.ceil(seconds / 5))} s"
    hours, minutes = divmod(max(1, round(seconds / 60)), 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"
