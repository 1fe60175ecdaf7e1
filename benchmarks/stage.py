"""A dashboard on loopback and a Chromium to drive it."""

import compileall
import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser, Page, sync_playwright

from logitcore.locations import APP


@contextmanager
def chromium() -> Iterator[Browser]:
    found = filter(None, map(shutil.which, ("chromium", "chromium-headless-shell")))
    path = os.environ.get("LOGITCORE_CHROMIUM") or next(found, None)
    if not path:
        sys.exit("This needs Chromium: put it on PATH, or name it in LOGITCORE_CHROMIUM.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@contextmanager
def checked_out(commit: str) -> Iterator[Path]:
    """Yields the `app.py` of a temporary copy of this commit."""
    with TemporaryDirectory() as folder:
        packed = subprocess.check_output(["git", "archive", commit], cwd=APP.parent)
        subprocess.run(["tar", "-x", "-C", folder], input=packed, check=True)
        yield Path(folder) / APP.name


def compile_code(app: Path) -> None:
    """Compile the modules beside `app`, so that no timed start has to."""
    for package in ("logitcore", "pages"):
        compileall.compile_dir(app.parent / package, quiet=1)


@contextmanager
def dashboard(app: Path = APP) -> Iterator[tuple[str, int]]:
    """Yields the address and the process id of a new server, on the code beside `app`."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    options = ["--server.headless=true", f"--server.port={port}"]
    command = [sys.executable, "-m", "streamlit", "run", str(app), *options]
    server = subprocess.Popen(
        command, cwd=app.parent, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    try:
        for _ in range(3000):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.02)
        yield f"http://127.0.0.1:{port}", server.pid
    finally:
        server.kill()
        server.wait()


def settle(page: Page) -> None:
    page.wait_for_timeout(400)
    page.wait_for_selector("[data-test-script-state=notRunning]", timeout=300_000)
    page.wait_for_timeout(200)


def opened(browser: Browser, address: str) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(address)
    page.wait_for_selector(".lc-light", timeout=300_000)
    settle(page)
    return page
