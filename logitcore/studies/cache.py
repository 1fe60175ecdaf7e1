"""The cache of results that all views, and all of a dashboard's visitors, share.

A call is computed once, however many ask for it. Streamlit's caches cannot do this job: they only
sample large arguments, cannot drop work that nobody waits for, and do not exist in a notebook.
"""

import pickle
import threading
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar
from weakref import WeakKeyDictionary

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.expiring_cache import DAY_SECONDS, ExpiringCache

T = TypeVar("T")
BUDGET_BYTES = 200_000_000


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
    """Work that the first free thread runs, once."""

    work: Callable[[], T] | None
    """None once a thread has taken it, or nobody waits for it."""
    key: _Key | None = None
    """Where its result is to be cached, if at all."""
    owner: Owner | None = None
    future: Future[T] = field(default_factory=Future)
    waiting: int = 0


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
    job = join(function, archive, args)
    try:
        run(job)
        result = job.future.result()
    finally:
        leave(job)
    if isinstance(result, InputError):
        raise result.retold()
    return result


def is_cached(function: Callable[..., Any], archive: Archive, *args: Hashable) -> bool:
    """Whether `cached` has the answer to this call at hand."""
    with _lock:
        return _finished.get(_key(function, archive, args)) is not None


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


def join(function: Callable[..., Any], archive: Archive, args: tuple[Hashable, ...]) -> Job[Any]:
    """The job for this call, begun or not, with one more waiting for it until `leave`."""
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


def leave(job: Job[Any]) -> None:
    """Stop waiting for a job. If nobody else does, and it has not begun, it is dropped."""
    with _lock:
        job.waiting -= 1
        if job.work and not job.waiting:
            job.work = None
            _unlist(job)


def run(job: Job[Any]) -> None:
    """Do the job in this thread, unless another has taken it."""
    with _lock:
        work, job.work = job.work, None
    if work is None:
        return
    outer = _running_for.set(job.owner)
    try:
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
