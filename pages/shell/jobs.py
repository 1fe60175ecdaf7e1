"""Fits shared by all visitors: computed once, side by side, and kept within a memory budget.

Streamlit's caches only sample large arguments, and cannot drop work that nobody waits for.
"""

import os
import pickle
import threading
from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

import scipy.linalg  # noqa: F401  (its BLAS must be loaded before it can be limited)
import streamlit as st
from cachetools import LRUCache
from threadpoolctl import ThreadpoolController

from logitcore.archives.archive import Archive
from logitcore.errors import InputError

T = TypeVar("T")
BUDGET_BYTES = 200_000_000
BATCH_SECONDS = 0.25

_blas = ThreadpoolController()
_blas.limit(limits=1)  # whole fits run side by side instead
_pool = ThreadPoolExecutor(min(8, os.cpu_count() or 1), thread_name_prefix="fit")
_lock = threading.Lock()


@dataclass(eq=False)
class _Job:
    key: tuple
    work: Callable[[], Any] | None
    """None once a thread has taken it."""
    future: Future[Any] = field(default_factory=Future)
    waiting: int = 0


_finished: LRUCache[tuple, tuple[Any, int]] = LRUCache(BUDGET_BYTES, lambda entry: entry[1])
_open: dict[Hashable, _Job] = {}


def cached(function: Callable[..., T], archive: Archive, *args: Hashable) -> T:
    """`function(archive, *args)`, ahead of any queue. Do not change the result: it is shared."""
    job = _join(function, archive, args)
    try:
        _attempt(job)
        result = job.future.result()
    finally:
        _leave(job)
    if isinstance(result, InputError):
        raise InputError(str(result))
    return result


def as_ready(
    function: Callable[..., T], archive: Archive, calls: Sequence[tuple[Hashable, ...]]
) -> Iterator[list[tuple[Any, T | InputError]]]:
    """Batches of (first argument, result or refusal). A new choice abandons what is queued."""
    with ahead(function, archive, calls) as queued:
        pending = [(job, args[0]) for job, args in zip(queued, calls, strict=True)]
        while pending:
            done = wait([job.future for job, _ in pending], BATCH_SECONDS).done
            st.session_state.get("framed")  # Streamlit ends an outdated run on any such access
            if done:
                yield [(first, job.future.result()) for job, first in pending if job.future in done]
                pending = [entry for entry in pending if entry[0].future not in done]


@contextmanager
def ahead(
    function: Callable[..., Any], archive: Archive, calls: Sequence[tuple[Hashable, ...]]
) -> Iterator[list[_Job]]:
    """Queue these calls while the block does something else. Leaving it abandons the rest."""
    jobs = [_join(function, archive, args) for args in calls]
    try:
        for job in jobs:
            if job.work:
                _pool.submit(_attempt, job)
        yield jobs
    finally:
        for job in jobs:
            _leave(job)


def forget(digests: Collection[str]) -> None:
    """Drop the results for these archives."""
    with _lock:
        for key in [key for key in _finished if key[2] in digests]:
            del _finished[key]


def _join(function: Callable[..., Any], archive: Archive, args: tuple[Hashable, ...]) -> _Job:
    key = (function.__module__, function.__qualname__, archive.digest, args)
    with _lock:
        if key in _finished:
            job = _Job(key, None)
            job.future.set_result(_finished[key][0])
        else:
            job = _open.setdefault(key, _Job(key, partial(function, archive, *args)))
        job.waiting += 1
        return job


def _leave(job: _Job) -> None:
    with _lock:
        job.waiting -= 1
        if job.work and not job.waiting:
            job.work = None
            del _open[job.key]


def _attempt(job: _Job) -> None:
    with _lock:
        work, job.work = job.work, None
    if work is None:
        return
    try:
        _blas.limit(limits=1)  # a BLAS built on OpenMP keeps a limit for each thread
        result = _result_or_refusal(work)
        size = _bytes_held(result)
        with _lock:
            if size <= BUDGET_BYTES:
                _finished[job.key] = (result, size)
        job.future.set_result(result)
    except BaseException as error:
        job.future.set_exception(error)
    finally:
        with _lock:
            del _open[job.key]


def _result_or_refusal(work: Callable[[], Any]) -> Any:
    try:
        return work()
    except InputError as error:
        return InputError(str(error))  # without the traceback, which would keep the data alive


def _bytes_held(result: Any) -> int:
    arrays: list[pickle.PickleBuffer] = []
    rest = pickle.dumps(result, protocol=5, buffer_callback=arrays.append)
    return 4 * len(rest) + sum(array.raw().nbytes for array in arrays)  # objects outgrow pickles
