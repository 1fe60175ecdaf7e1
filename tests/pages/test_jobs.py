import gc
import os
import subprocess
import sys
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from logitcore import InputError
from logitcore.archives import simulate
from logitcore.archives.findings import Doubt
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.studies import cache
from logitcore.studies.cache import cached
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
        results = list(visitors.map(lambda _: cached(work, archive, 1), range(20)))
    assert results == [2] * 20
    assert calls == [1]


def test_one_changed_value_is_another_key(archive):
    def total(data):
        return data.table["prcp_e7"].sum()

    table = archive.table.copy()
    table.loc[17, "prcp_e7"] += 1
    change = cached(total, replace(archive, table=table)) - cached(total, archive)
    assert change == pytest.approx(1)


def test_old_results_make_room(archive):
    calls = []

    def large(_, number):
        calls.append(number)
        return np.empty(cache.BUDGET_BYTES // 3, dtype=np.uint8)

    for number in [0, 1, 2, 3, 3, 0]:
        cached(large, archive, number)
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
        cached(refuse, archive)


def test_every_thread_that_fits_limits_its_own_blas():
    script = """
from concurrent.futures import ThreadPoolExecutor
import sklearn  # loads OpenMP, whose limit is for one thread
from threadpoolctl import threadpool_info
from logitcore.archives import simulate
from logitcore.studies.cache import cached
from pages.shell import jobs

def limits(*_):
    return {pool["num_threads"] for pool in threadpool_info()}

archive = simulate(days=50, leads=[24])
assert next(jobs.as_ready(limits, archive, [(0,)])) == [(0, {1})]
page = ThreadPoolExecutor(initializer=jobs.limit_blas)  # as the sidebar starts every page
assert page.submit(cached, limits, archive).result() == {1}
"""
    many = {"OMP_NUM_THREADS": "2", "OPENBLAS_NUM_THREADS": "2"}
    subprocess.run([sys.executable, "-c", script], env=os.environ | many, check=True)


def test_one_visitors_answer_about_a_leak_does_not_decide_anothers_warning(simulated):
    doubted = simulated.with_doubts(Doubt("It gives the outcome away.", leaks=("prcp_h",)))
    setup = Setup(simulated.stations[0], 24, "I")
    for data in (simulated, doubted, simulated):
        warned = "gives the outcome away" in " ".join(cached(select_cases, data, setup).warnings)
        assert warned == (data is doubted)


class Result:
    """Something whose life can be watched."""


def result_of(*_):
    return Result()


def claimed(archive, name):
    mine, owner = replace(archive, name=name), cache.Owner()
    cache.claim(mine, owner)
    return mine, owner


def test_a_running_fit_and_its_own_calls_keep_nothing_after_forgetting(archive):
    mine, owner = claimed(archive, "running")
    begun, forgotten, made = threading.Event(), threading.Event(), []

    def fit(data):
        def inner_calls(when):
            for one in (data, data.only(data.stations[0], 24)):
                made.append(weakref.ref(cached(result_of, one, when)))

        inner_calls("before")
        begun.set()
        assert forgotten.wait(10)
        inner_calls("after")
        return Result()

    with ThreadPoolExecutor(1) as tab:
        running = tab.submit(cached, fit, mine)
        assert begun.wait(10)
        assert all(result() for result in made)
        cache.forget(owner)
        forgotten.set()
        made.append(weakref.ref(running.result()))
    made.append(weakref.ref(cached(result_of, mine, "from another tab")))
    del running
    gc.collect()
    assert [result() for result in made] == [None] * 6


def test_forgetting_reaches_replaced_archives_and_spares_the_public_ones(archive):
    first, owner = claimed(archive, "as first read")
    old = weakref.ref(cached(result_of, first))
    public = cached(result_of, archive)
    del first
    gc.collect()
    assert old()
    cache.forget(owner)
    assert not old()
    assert cached(result_of, archive) is public


def test_another_visitor_with_the_same_file_keeps_a_cache(archive):
    (mine, owner), (theirs, _) = (claimed(archive, "same file") for _ in range(2))
    assert cached(result_of, mine) is cached(result_of, theirs)
    cache.forget(owner)
    assert cached(result_of, theirs) is cached(result_of, theirs)


def test_started_work_gives_its_result_or_its_error():
    assert jobs.start(threading.current_thread).result(10) is not threading.current_thread()
    assert isinstance(jobs.start(lambda: 1 / 0).exception(10), ZeroDivisionError)
