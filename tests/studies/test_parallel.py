"""Thread limits, and Dask clusters on loopback whose machines differ from this one."""

import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
from click.testing import CliRunner
from threadpoolctl import threadpool_info

import logitcore
from logitcore.cli import main
from logitcore.inputs.setup import Setup
from logitcore.studies.parallel import map_setups

PACKAGE = Path(logitcore.__file__).parent
SKILL = ["skill", "simulated", "--inputs", "I", "--lead", "24", "--folds", "0"]
TWO_THREADS = {"OMP_NUM_THREADS": "2", "OPENBLAS_NUM_THREADS": "2"}
WITHOUT = """
import sys
class Absent:
    def find_spec(name, *_):
        if name == "logitcore":
            raise ModuleNotFoundError("No module named 'logitcore'")
sys.meta_path.insert(0, Absent)
"""
SCHEDULER = """
import asyncio, distributed
async def serve():
    options = {"host": "127.0.0.1", "port": 0, "dashboard_address": "127.0.0.1:0"}
    async with distributed.Scheduler(dashboard=False, **options) as scheduler:
        print(scheduler.address, flush=True)
        await scheduler.finished()
asyncio.run(serve())
"""
WORKER = """
import asyncio, sys, distributed
async def serve():
    options = {"host": "127.0.0.1", "nthreads": 2, "dashboard_address": "127.0.0.1:0"}
    async with distributed.Worker(sys.argv[1], **options) as worker:
        print(worker.address, flush=True)
        await asyncio.to_thread(sys.stdin.read)
asyncio.run(serve())
"""


@contextmanager
def process(script, *words, folder):
    command = [sys.executable, "-c", script, *words]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    environment = os.environ | {"PYTHONPATH": str(folder)} | TWO_THREADS
    with subprocess.Popen(command, cwd=folder, env=environment, **pipes) as running:
        try:
            yield running.stdout.readline().strip()
        finally:
            running.stdin.close()
            try:
                running.wait(10 if words else 0)  # a worker takes its leave of the scheduler
            except subprocess.TimeoutExpired:
                running.kill()


@pytest.fixture(scope="module")
def bare_scheduler(tmp_path_factory):
    with process(WITHOUT + SCHEDULER, folder=tmp_path_factory.mktemp("scheduler")) as address:
        yield address


def skill(*words):
    return CliRunner().invoke(main, [*SKILL, *words], catch_exceptions=False)


@pytest.mark.slow
def test_the_scheduler_needs_no_logitcore(bare_scheduler):
    with process(WORKER, bare_scheduler, folder=PACKAGE.parent):
        result = skill("--scheduler", bare_scheduler)
    assert result.exit_code == 0, result.stderr
    assert result.stdout == skill().stdout


@pytest.mark.parametrize(
    ("fault", "said"),
    [("missing", "cannot import"), ("edited", "another version"), ("older", "another version")],
)
@pytest.mark.slow
def test_an_unfit_worker_is_named_in_one_line(bare_scheduler, tmp_path, fault, said):
    copy = shutil.copytree(PACKAGE, tmp_path / "logitcore")
    with (copy / "errors.py").open("a") as source:
        source.write("EDITED = True\n")
    if fault == "older":
        (copy / "studies/cluster.py").unlink()
    script = WITHOUT + WORKER if fault == "missing" else WORKER
    with process(script, bare_scheduler, folder=tmp_path) as worker:
        result = skill("--scheduler", bare_scheduler)
    assert result.exit_code == 1
    assert "Traceback" not in result.stderr
    message = result.stderr.splitlines()[-1]
    assert worker in message and said in message


def test_a_thread_that_finishes_leaves_the_limit_to_the_others(bare_scheduler, simulated, tmp_path):
    def work(_, setup):
        (tmp_path / setup.inputs).touch()
        awaited = tmp_path / {"I": "II", "II": "finished"}[setup.inputs]
        for _ in range(3000):
            if awaited.exists():
                return {pool["num_threads"] for pool in threadpool_info()}
            time.sleep(0.01)
        return "never ran side by side"

    setups = [Setup(simulated.stations[0], 24, inputs) for inputs in ("I", "II")]
    openmp = "import sklearn\n"  # its limit is for one thread, and OpenBLAS's for all
    with process(openmp + WORKER, bare_scheduler, folder=PACKAGE.parent):
        results = map_setups(work, simulated, setups, scheduler=bare_scheduler)
        first = next(results)
        (tmp_path / "finished").touch()
        assert [first, *results] == [{1}, {1}]
