"""A parallel map over stations and leads, on this machine's cores or on a Dask cluster."""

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
    """The result of `work` for each set-up, in order, or the InputError that it raised.

    Args:
        work: is given only the archive's rows for the set-up's station and lead.
        jobs: the number of local processes, or −1 for one a core.
        scheduler: the address of a Dask scheduler, to use in their place.
    """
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
        return error.retold("" if setup.station in str(error) else f"{setup.place}: ")
