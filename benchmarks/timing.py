"""The one clock for our solvers and the peers: wall time, as bbai works in a second process."""

import time
from collections.abc import Callable
from statistics import median
from typing import TypeVar

T = TypeVar("T")


def timed(job: Callable[[], T]) -> tuple[float, T]:
    start = time.perf_counter()
    answer = job()
    return time.perf_counter() - start, answer


def median_seconds(job: Callable[[], T], budget: float = 1.5) -> tuple[float, T]:
    """The median time and the answer: of 9 runs, or as many as start within `budget` s."""
    times: list[float] = []
    while len(times) < 9 and sum(times) < budget:
        seconds, answer = timed(job)
        times.append(seconds)
    return median(times), answer
