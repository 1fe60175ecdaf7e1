import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from logitcore import InputError
from logitcore.archives import simulate
from pages.shell import jobs


@pytest.fixture(scope="module")
def archive():
    return simulate(days=50, leads=[24])


def test_many_visitors_share_one_computation(archive):
    calls = []

    def work(_, number):
        calls.append(number)
        return number + 1

    with ThreadPoolExecutor(20) as visitors:
        results = list(visitors.map(lambda _: jobs.cached(work, archive, 1), range(20)))
    assert results == [2] * 20
    assert calls == [1]


def test_one_changed_value_is_another_key(archive):
    def total(data):
        return data.table["prcp_e7"].sum()

    table = archive.table.copy()
    table.loc[17, "prcp_e7"] += 1
    change = jobs.cached(total, replace(archive, table=table)) - jobs.cached(total, archive)
    assert change == pytest.approx(1)


def test_old_results_make_room(archive):
    calls = []

    def large(_, number):
        calls.append(number)
        return np.empty(jobs.BUDGET_BYTES // 3, dtype=np.uint8)

    for number in [0, 1, 2, 3, 3, 0]:
        jobs.cached(large, archive, number)
    assert calls == [0, 1, 2, 3, 0]


def test_queued_work_is_dropped_when_nobody_waits(archive):
    started, go_on = [], threading.Event()

    def slow(_, number):
        started.append(number)
        return number and go_on.wait(10)

    batches = jobs.as_ready(slow, archive, [(number,) for number in range(40)])
    assert next(batches) == [(0, 0)]
    batches.close()
    go_on.set()
    assert next(jobs.as_ready(slow, archive, [(99,)])) == [(99, True)]
    assert len(started) < 12


def test_a_refusal_reaches_the_caller(archive):
    def refuse(*_):
        raise InputError("No wet day.")

    with pytest.raises(InputError, match="No wet day"):
        jobs.cached(refuse, archive)


def test_every_thread_that_fits_limits_its_own_blas():
    script = """
from concurrent.futures import ThreadPoolExecutor
import sklearn  # loads OpenMP, whose limit is for one thread
from threadpoolctl import threadpool_info
from logitcore.archives import simulate
from pages.shell import jobs

def limits(*_):
    return {pool["num_threads"] for pool in threadpool_info()}

archive = simulate(days=50, leads=[24])
assert next(jobs.as_ready(limits, archive, [(0,)])) == [(0, {1})]
assert ThreadPoolExecutor().submit(jobs.cached, limits, archive).result() == {1}
"""
    many = {"OMP_NUM_THREADS": "2", "OPENBLAS_NUM_THREADS": "2"}
    subprocess.run([sys.executable, "-c", script], env=os.environ | many, check=True)
