"""The same work at every station and lead, on this machine's cores or on a Dask cluster."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeVar

import scipy.linalg  # noqa: F401  (its BLAS must be loaded before it can be limited)
from threadpoolctl import threadpool_limits

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.inputs.setup import Setup

T = TypeVar("T")


def map_setups(
    work: Callable[[Archive, Setup], T],
    archive: Archive,
    setups: Sequence[Setup],
    jobs: int = 1,
    scheduler: str | None = None,
) -> Iterator[T | InputError]:
    """A result or a refusal for each set-up, in order. A worker is sent only its own rows."""
    tasks = (
        partial(_attempt, work, archive.only(setup.station, setup.lead), setup) for setup in setups
    )
    if scheduler is not None:
        from logitcore.studies.cluster import on_cluster  # reads every source file

        yield from on_cluster(tasks, scheduler)
    elif jobs == 1:
        yield from (task() for task in tasks)
    else:
        from joblib import Parallel, delayed  # slow to import

        yield from Parallel(jobs, return_as="generator")(delayed(task)() for task in tasks)


def _attempt(work: Callable[[Archive, Setup], T], archive: Archive, setup: Setup) -> T | InputError:
    try:
        with threadpool_limits(1):
            return work(archive, setup)
    except InputError as error:
        return InputError(str(error) if setup.station in str(error) else f"{setup.place}: {error}")
