"""What the whole suite shares: the archives, a private cache, markers, and no skips in CI."""

import gc
import os
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.linalg  # noqa: F401  Its BLAS must be loaded before its threads can be limited.
from hypothesis import HealthCheck, settings
from threadpoolctl import threadpool_limits

from logitcore.archives import Archive, at_hand, load, loading

# No property test may fail because the machine is busy.
settings.register_profile("untimed", deadline=None, suppress_health_check=[HealthCheck.too_slow])
settings.load_profile("untimed")


@pytest.fixture(scope="session", autouse=True)
def _isolated(tmp_path_factory: pytest.TempPathFactory) -> Iterator[None]:
    """Keep out of the user's cache, and use one BLAS thread here and in child processes."""
    with pytest.MonkeyPatch.context() as patch, threadpool_limits(1):
        patch.setenv("LOGITCORE_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.delenv("LOGITCORE_DOWNLOAD_URL", raising=False)
        # No address at all, so that a test without its own server can reach nothing.
        for service in ("OPEN_METEO", "ENSEMBLE", "METEOSTAT"):
            patch.setenv(f"LOGITCORE_{service}_URL", "unset")
        if folder := os.environ.get("LOGITCORE_DATA"):
            patch.setenv("LOGITCORE_DATA", str(Path(folder).expanduser().resolve()))
        for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
            patch.setenv(name, "1")
        yield


@pytest.fixture(scope="session", autouse=True)
def _made_once() -> Iterator[None]:
    """Each load of "simulated", and each AppTest's search for components, takes half a second."""
    whole = cache(loading.simulate)

    def own_copy() -> Archive:
        return replace(whole(), table=whole().table.copy())

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(loading, "simulate", own_copy)
        if "streamlit" in sys.modules:
            scanner = import_module("streamlit.components.v2.manifest_scanner")
            scan = cache(scanner.scan_component_manifests)
            patch.setattr(scanner, "scan_component_manifests", scan)
        yield


@pytest.fixture(autouse=True)
def _main_module(monkeypatch: pytest.MonkeyPatch) -> None:
    """Streamlit's AppTest leaves the page as `__main__`, which a spawned process would then run."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])


@pytest.fixture(scope="session")
def real_data(_isolated: None) -> Path:
    if not (at_hand("airports") and at_hand("axams")):
        pytest.skip("needs real data: set LOGITCORE_DATA to a folder with airports/ and axams/")
    return Path(os.environ["LOGITCORE_DATA"])


@pytest.fixture(scope="session")
def airports(real_data: Path) -> Archive:
    return load("airports")


@pytest.fixture(scope="session")
def axams(real_data: Path) -> Archive:
    return load("axams")


@pytest.fixture(scope="session")
def simulated() -> Archive:
    return load("simulated")


@pytest.fixture
def make_archive():
    """An archive of one station, "A", and one lead, 24 h, from columns."""

    def make(obs, start="2020-01-01", **columns):
        keys = {"station": "A", "date": pd.date_range(start, periods=len(obs)), "lead_h": 24}
        values = {name: np.asarray(v, float) for name, v in {"obs": obs, **columns}.items()}
        return Archive("test", pd.DataFrame(keys | values), tuple(columns))

    return make


@pytest.fixture(scope="session")
def wheel(tmp_path_factory, pytestconfig):
    """Built by way of the source archive, so that both are shown to be complete."""
    folder = tmp_path_factory.mktemp("dist")
    build = ["build", "--no-isolation", "--outdir", folder, pytestconfig.rootpath]
    subprocess.run([sys.executable, "-m", *build], cwd=folder, check=True)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="session")
def install(tmp_path_factory):
    """Gives a folder for PYTHONPATH that holds the installed source, with its command in bin/."""

    def into_new_folder(source):
        folder = tmp_path_factory.mktemp("site")
        options = ["--no-deps", "--no-index", "--no-compile", "--no-build-isolation"]
        command = [sys.executable, "-m", "pip", "install", *options, "--target", folder, source]
        subprocess.run(command, cwd=folder, check=True)
        return folder

    return into_new_folder


@pytest.fixture(scope="session")
def installed(install, wheel):
    return install(wheel)


def pytest_collection_finish() -> None:
    """Hide the collected tests and their imports from the garbage collector, to speed it up."""
    gc.collect()
    gc.freeze()


def pytest_itemcollected(item: pytest.Item) -> None:
    """Mark what drives Chromium as `browser`, and what builds or installs the package as `slow`."""
    if item.path.is_relative_to(Path(__file__).parent / "browser"):
        item.add_marker("browser")
    if {"wheel", "install"} & set(getattr(item, "fixturenames", ())):
        item.add_marker("slow")


def pytest_make_parametrize_id(val: object, argname: str) -> str | None:
    """Name bytes by their argument. Workers must agree on names, and a gzip holds the time."""
    return argname if isinstance(val, bytes) else None


def pytest_sessionfinish(session: pytest.Session) -> None:
    """CI has everything that the tests need, so a skip there means something went untested."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("CI") == "true" and reporter and reporter.stats.get("skipped"):
        reporter.write_line("\nFailed: no test may be skipped when CI=true.", red=True)
        session.exitstatus = session.exitstatus or pytest.ExitCode.TESTS_FAILED
