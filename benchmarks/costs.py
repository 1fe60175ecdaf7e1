"""Processor time and peak memory of commands on awkward inputs, beside another commit.

python -m benchmarks.costs [--beside COMMIT] [JOB…]
"""

import argparse
import gzip
import io
import os
import subprocess
import sys
import tarfile
from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from benchmarks.stage import checked_out
from logitcore.locations import APP


def wide(path: Path) -> None:
    """30 rows × 19,990 columns"""
    rng = np.random.default_rng(0)  # Earlier releases count their own keys against the 20,000.
    table = pd.DataFrame(rng.normal(size=(30, 19_989)).round(3)).add_prefix("gene ")
    table.assign(outcome=rng.integers(0, 2, 30)).to_csv(path, index=False)


def daily(path: Path) -> None:
    """A tar of 3,600 daily files"""
    rng = np.random.default_rng(0)
    with tarfile.open(path, "w") as tar:
        for day in pd.date_range("2010-01-01", periods=3600):
            rain = rng.exponential(4) * (rng.random() < 0.5)
            rows = [f"A,{day:%F},{h},{rain:.1f},{rain * rng.lognormal():.1f}\n" for h in (24, 48)]
            content = "".join(["station,date,lead_h,obs,prcp_h\n", *rows]).encode()
            member = tarfile.TarInfo(f"{day:%Y%m%d}.csv")
            member.size = len(content)
            tar.addfile(member, io.BytesIO(content))


def folder(path: Path) -> None:
    """A folder of those files"""
    daily(bundle := path.with_suffix(".tar"))
    with tarfile.open(bundle) as tar:
        tar.extractall(path, filter="data")


def repeats(path: Path) -> None:
    """A gzip of a few MB that unpacks to 1.9 GB"""
    path.write_bytes(gzip.compress(b"obs,a\n") + 190 * gzip.compress(b"1,2\n" * 2_500_000))


JOBS: dict[str, Callable[[Path], None]] = {
    job.__name__: job for job in (wide, daily, folder, repeats)
}


def measure(root: Path, file: Path, name: str = "describe") -> tuple[float, float, bool]:
    """Seconds and MB of a command by the code in `root`, and whether it took the file."""
    command = [sys.executable, "-m", "logitcore", name, str(file)]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, cwd=root, **quiet) as child:
        _, status, used = os.wait4(child.pid, 0)
    return used.ru_utime + used.ru_stime, used.ru_maxrss / 1e3, status == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jobs", nargs="*", help=f"some of: {' '.join(JOBS)}")
    parser.add_argument("--beside", metavar="COMMIT")
    asked = parser.parse_args()
    other = checked_out(asked.beside) if asked.beside else nullcontext()
    with other as app, TemporaryDirectory() as scratch:
        for name in asked.jobs or JOBS:
            JOBS[name](file := Path(scratch, name))
            runs = [measure(one.parent, file) for one in (APP, app) if one]
            cells = [f"{s:.1f} s, {mb:.0f} MB, {'read' if ok else 'refused'}" for s, mb, ok in runs]
            ratio = [f"{runs[0][0] / theirs[0]:.2f}" for theirs in runs[1:]]
            print("|", " | ".join([str(JOBS[name].__doc__), *cells, *ratio]), "|", flush=True)


if __name__ == "__main__":
    main()
