"""Tasks on a Dask cluster. Its workers need this very logitcore, and its scheduler needs none.

Joblib's Dask backend will not do: it quietly stays on this machine if there is only one worker.
"""

import hashlib
import operator
import pickle
import pkgutil
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from threadpoolctl import threadpool_limits

from logitcore.errors import InputError

T = TypeVar("T")


def _source_digest() -> str:
    """Two checkouts can share a version number and still give other numbers."""
    package = Path(__file__).parents[1]
    files = set(package.rglob("*.py")) - set(package.glob("dashboard/**/*.py"))
    texts = sorted(file.read_bytes().replace(b"\r\n", b"\n") for file in files)
    return hashlib.sha256(b"".join(texts)).hexdigest()


SOURCE = _source_digest()
_WAY_OUT = "Install this machine's logitcore on every worker, and restart the workers."


def on_cluster(tasks: Iterable[Callable[[], T]], scheduler: str) -> Iterator[T]:
    """The result of each task, in order, from the Dask cluster at the address `scheduler`."""
    with _connected(scheduler) as client:
        from distributed import KilledWorker

        try:
            futures = [_submit(client, task) for task in tasks]
            yield from (future.result() for future in futures)
        except (KilledWorker, CancelledError, OSError) as error:
            raise InputError(
                f"The Dask cluster at {scheduler} lost the work ({type(error).__name__}). "
                "See its log, and run the command again."
            ) from error
        except (ImportError, AttributeError):
            _check_workers(client)  # one may have joined since the start
            raise


def _submit(client: Any, task: Callable[[], Any]) -> Any:
    """As bytes, because the scheduler imports whatever else a task names."""
    from distributed.protocol.pickle import dumps

    unpacked = client.submit(pickle.loads, dumps(partial(_run, task, SOURCE)), pure=False)
    return client.submit(operator.call, unpacked, pure=False)


def _run(task: Callable[[], T], source: str) -> T:
    if source != SOURCE:
        raise InputError(f"A Dask worker has another version of logitcore. {_WAY_OUT}")
    # Never lifted: a worker's threads may share one limit, and would lift it under each other.
    threadpool_limits(1)
    return task()


@contextmanager
def _connected(scheduler: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError(
            "A cluster needs Dask. In logitcore's folder, run: pip install '.[dask]'"
        ) from error
    with ExitStack() as stack:
        # Dask's table of differing packages is held back, so that a refusal stands alone.
        with warnings.catch_warnings(record=True) as held:
            try:
                client = stack.enter_context(Client(scheduler, timeout=10))
                client.wait_for_workers(1, timeout=60)
                _check_workers(client)
            except InputError:
                raise
            except (OSError, ValueError) as error:
                raise InputError(
                    f"No Dask cluster with a worker answers at {scheduler}. Start `dask scheduler` "
                    "and `dask worker ADDRESS`, with the address that the scheduler prints."
                ) from error
        for warning in held:
            warnings.warn(warning.message, stacklevel=1)
        yield client


def _check_workers(client: Any) -> None:
    sources = client.run(pkgutil.resolve_name, f"{__name__}:SOURCE", on_error="return")
    unfit = [(worker, found) for worker, found in sources.items() if found != SOURCE]
    if not unfit:
        return
    worker, found = unfit[0]
    if isinstance(found, Exception) and "logitcore." not in str(found):
        fault = f"cannot import logitcore ({found})"
    else:
        fault = "has another version of logitcore"
    count = f" {len(unfit)} of {len(sources)} workers need mending." if len(sources) > 1 else ""
    raise InputError(f"The Dask worker at {worker} {fault}.{count} {_WAY_OUT}")
