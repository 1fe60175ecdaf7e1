"""Background jobs: cached calls that run side by side, and work that outlasts a page."""

import os
import threading
from collections.abc import Callable, Hashable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Any, TypeVar

import scipy.linalg  # noqa: F401  (its BLAS must be loaded before it can be limited)
import streamlit as st
from threadpoolctl import ThreadpoolController

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.studies.cache import Job, join, leave, run

T = TypeVar("T")
BATCH_SECONDS = 0.25

_blas = ThreadpoolController()


def limit_blas() -> None:
    """Give this thread one BLAS thread, since whole fits run side by side instead.

    A BLAS built on OpenMP keeps a limit for each thread.
    """
    _blas.limit(limits=1)


_pool = ThreadPoolExecutor(min(8, os.cpu_count() or 1), "fit", initializer=limit_blas)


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
    jobs = [join(function, archive, args) for args in calls]
    try:
        for job in jobs:
            if job.work:
                _pool.submit(run, job)
        yield jobs
    finally:
        for job in jobs:
            leave(job)


def start(work: Callable[[], T]) -> Future[T]:
    """Begin uncached work that outlasts the page, such as a download, and return its future.

    It gets a thread of its own, so that it delays neither the fits nor the server's exit.
    """
    job = Job(work)
    threading.Thread(target=run, args=(job,), daemon=True).start()
    return job.future
