"""The same work at every station and lead, on this machine's cores or on a Dask cluster."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from joblib import Parallel, delayed
from threadpoolctl import threadpool_limits

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.models.setup import Setup

T = TypeVar("T")


def over_network(
    work: Callable[[Archive, Setup], T],
    archive: Archive,
    setups: Sequence[Setup],
    jobs: int = 1,
    scheduler: str | None = None,
) -> Iterator[T | InputError]:
    """A result or a refusal for each set-up, in order. A worker is sent only its own rows."""
    tasks = ((work, archive.only(setup.station, setup.lead), setup) for setup in setups)
    if scheduler is None:
        yield from Parallel(jobs, return_as="generator")(delayed(_attempt)(*task) for task in tasks)
        return
    # Not joblib's Dask backend, which quietly stays on this machine if there is only one worker.
    with _client(scheduler) as client:
        futures = [client.submit(_attempt, *task, pure=False) for task in tasks]
        yield from (future.result() for future in futures)


def _attempt(work: Callable[[Archive, Setup], T], archive: Archive, setup: Setup) -> T | InputError:
    try:
        with threadpool_limits(1):
            return work(archive, setup)
    except InputError as error:
        return InputError(str(error) if setup.station in str(error) else f"{setup.place}: {error}")


def _client(scheduler: str) -> Any:
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError(
            "--scheduler needs Dask. In logitcore's folder, run: pip install '.[dask]'"
        ) from error
    try:
        client = Client(scheduler, timeout=10)
        client.wait_for_workers(1, timeout=60)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask cluster with a worker answers at {scheduler}. Start `dask scheduler` and "
            "`dask worker ADDRESS`, with the address that the scheduler prints."
        ) from error
    return client
