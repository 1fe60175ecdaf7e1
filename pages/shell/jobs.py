"""Background jobs, and the cache of their results that all visitors share.

A call is computed once, however many visitors ask for it. Streamlit's caches cannot do this job:
they only sample large arguments, and cannot drop work that nobody waits for.
"""

import os
import pickle
import threading
from collections.abc import Callable, Hashable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar
from weakref import WeakKeyDictionary

import scipy.linalg  # noqa: F401  (its BLAS must be loaded before it can be limited)
import streamlit as st
from threadpoolctl import ThreadpoolController

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from pages.shell.expiring_cache import DAY_SECONDS, ExpiringCache

T = TypeVar("T")
BUDGET_BYTES = 200_000_000
BATCH_SECONDS = 0.25


class _Key(NamedTuple):
    function: str
    digest: str
    args: tuple[Hashable, ...]


@dataclass(eq=False)
class Owner:
    """The visitor to whom some archives belong, and with them all that is computed from those."""

    digests: set[str] = field(default_factory=set)
    forgotten: bool = False


@dataclass(eq=False)
class Job(Generic[T]):
    """Work that the first free thread runs, once. It must not call Streamlit."""

    work: Callable[[], T] | None
    """None once a thread has taken it, or nobody waits for it."""
    key: _Key | None = None
    """Where its result is to be cached, if at all."""
    owner: Owner | None = None
    future: Future[T] = field(default_factory=Future)
    waiting: int = 0


_blas = ThreadpoolController()
_blas.limit(limits=1)  # whole fits run side by side instead
_pool = ThreadPoolExecutor(min(8, os.cpu_count() or 1), thread_name_prefix="fit")
_lock = threading.Lock()
_finished: ExpiringCache[_Key, Future[Any]] = ExpiringCache(BUDGET_BYTES, DAY_SECONDS)
_unfinished: dict[_Key, Job[Any]] = {}
_owners: WeakKeyDictionary[Archive, Owner] = WeakKeyDictionary()
_running_for: ContextVar[Owner | None] = ContextVar("running_for", default=None)


def cached(function: Callable[..., T], archive: Archive, *args: Hashable) -> T:
    """`function(archive, *args)` from the cache, or computed now, ahead of any queue.

    The function is known by its name, so it may depend on its arguments only. An `InputError`
    is cached and raised again. Do not change the result: it is shared.
    """
    job = _join(function, archive, args)
    try:
        _run(job)
        result = job.future.result()
    finally:
        _leave(job)
    if isinstance(result, InputError):
        raise result.retold()
    return result


def is_cached(function: Callable[..., Any], archive: Archive, *args: Hashable) -> bool:
    """Whether `cached` has the answer to this call at hand."""
    with _lock:
        return _finished.get(_key(function, archive, args)) is not None


def as_ready(
    function: Callable[..., T], archive: Archive, calls: Sequence[tuple[Hashable, ...]]
) -> Iterator[list[tuple[Any, T | InputError]]]:
    """Run `cached(function, archive, *args)` side by side, for each `args` in `calls`.

    Yields batches of (first argument, result or refusal). A new choice abandons what is queued.
    """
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
) -> Iterator[list[Job[Any]]]:
    """Queue the calls of `as_ready` while the block does something else, and give their jobs.

    Leaving the block abandons those that have not begun.
    """
    jobs = [_join(function, archive, args) for args in calls]
    try:
        for job in jobs:
            if job.work:
                _pool.submit(_run, job)
        yield jobs
    finally:
        for job in jobs:
            _leave(job)


def start(work: Callable[[], T]) -> Future[T]:
    """Begin uncached work that outlasts the page, such as a download, and return its future.

    It gets a thread of its own, so that it delays neither the fits nor the server's exit.
    """
    job = Job(work)
    threading.Thread(target=_run, args=(job,), daemon=True).start()
    return job.future


def claim(archive: Archive, owner: Owner) -> None:
    """Make `forget(owner)` reach what is computed from this archive from now on."""
    with _lock:
        _owners[archive] = owner


def forget(owner: Owner) -> None:
    """Drop the results for every archive that the owner ever claimed, and cache no more of them.

    A job that is under way still answers those who wait for it.
    """
    with _lock:
        owner.forgotten = True
        for key in [*_finished.known_keys(), *_unfinished]:
            if key.digest in owner.digests:
                _finished.forget(key)
                _unfinished.pop(key, None)


def _key(function: Callable[..., Any], archive: Archive, args: tuple[Hashable, ...]) -> _Key:
    return _Key(f"{function.__module__}.{function.__qualname__}", archive.digest, args)


def _join(function: Callable[..., Any], archive: Archive, args: tuple[Hashable, ...]) -> Job[Any]:
    key = _key(function, archive, args)
    with _lock:
        # An archive that a job derives from its own has the same owner.
        owner = _owners.get(archive) or _running_for.get()
        if owner:
            owner.digests.add(key.digest)
        if future := _finished.get(key):
            return Job(None, future=future)
        job = Job(partial(_result_or_refusal, function, archive, args), key, owner)
        if not (owner and owner.forgotten):
            job = _unfinished.setdefault(key, job)
        job.waiting += 1
        return job


def _leave(job: Job[Any]) -> None:
    with _lock:
        job.waiting -= 1
        if job.work and not job.waiting:
            job.work = None
            _unlist(job)


def _run(job: Job[Any]) -> None:
    with _lock:
        work, job.work = job.work, None
    if work is None:
        return
    outer = _running_for.set(job.owner)
    try:
        _blas.limit(limits=1)  # a BLAS built on OpenMP keeps a limit for each thread
        result = work()
        size = _bytes_held(result) if job.key else 0
        with _lock:
            if key := _unlist(job):
                _finished.put(key, job.future, size)
        job.future.set_result(result)
    except BaseException as error:
        with _lock:
            _unlist(job)
        job.future.set_exception(error)
    finally:
        _running_for.reset(outer)


def _unlist(job: Job[Any]) -> _Key | None:
    """Take a job off the unfinished ones. Returns its key, or None if it was not among them."""
    if job.key and _unfinished.get(job.key) is job:
        return _unfinished.pop(job.key).key
    return None


def _result_or_refusal(function: Callable[..., Any], archive: Archive, args: tuple) -> Any:
    try:
        return function(archive, *args)
    except InputError as error:
        return InputError(str(error))  # without the traceback, which would keep the data alive


def _bytes_held(result: Any) -> int:
    arrays: list[pickle.PickleBuffer] = []
    rest = pickle.dumps(result, protocol=5, buffer_callback=arrays.append)
    return 4 * len(rest) + sum(array.raw().nbytes for array in arrays)  # objects outgrow pickles
