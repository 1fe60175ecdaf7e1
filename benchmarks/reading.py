"""Time and memory of reading 10 and 100 MB: python -m benchmarks.reading"""

import multiprocessing
import re
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow
import pyarrow.csv

from logitcore.archives import load


def table(rows: int, members: int) -> pd.DataFrame:
    rng, row = np.random.default_rng(0), np.arange(rows)
    names = ["obs", *(f"prcp_e{n + 1}" for n in range(members))]
    frame = pd.DataFrame(rng.exponential(3, (rows, len(names))).round(6), columns=names)
    return frame.assign(station=row // 2000, date=np.datetime64("2001-01-01") + row % 2000)


def write(kind: str, megabytes: int, path: Path) -> None:
    frame = table(megabytes * (760 if kind == "Long CSV" else 2100), 50)
    if kind == "Parquet":
        frame.to_parquet(path, use_dictionary=False)
    elif kind == "NetCDF":
        frame.set_index(["station", "date"]).to_xarray().to_netcdf(path, engine="h5netcdf")
    else:
        if kind == "Long CSV":
            frame = frame.head(megabytes * 460).rename(columns=lambda c: c.removeprefix("prcp_e"))
            frame = frame.melt(["station", "date", "obs"], var_name="member", value_name="rain")
        pyarrow.csv.write_csv(pyarrow.table(frame), path)
        if kind == "CSV, decimal commas":
            path.write_bytes(path.read_bytes().translate(bytes.maketrans(b",.", b";,")))


def measure(path: Path) -> tuple[float, float]:
    """Seconds, and the peak memory of this fresh process in MB (Linux only)."""
    start = time.perf_counter()
    load(str(path))
    seconds = time.perf_counter() - start
    return seconds, int(
        re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]
    ) / 1e3


def main() -> None:
    print("| Format | Small | Large | Ratio of sizes | Ratio of times |\n|---|---|---|---|---|")
    context = multiprocessing.get_context("spawn")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "data")
        for kind in ("Wide CSV", "CSV, decimal commas", "Long CSV", "Parquet", "NetCDF"):
            runs = []
            for megabytes in (10, 100):
                write(kind, megabytes, path)
                with ProcessPoolExecutor(1, context) as fresh:
                    runs.append((path.stat().st_size / 1e6, *fresh.submit(measure, path).result()))
            cells = [f"{size:.0f} MB: {s:.2f} s, peak {peak:.0f} MB" for size, s, peak in runs]
            ratios = [f"{runs[1][n] / runs[0][n]:.1f}" for n in (0, 1)]
            print("|", " | ".join([kind, *cells, *ratios]), "|", flush=True)


if __name__ == "__main__":
    main()
