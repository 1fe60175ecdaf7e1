"""Our solvers against other fitters, and their growth: wall time with one thread.

python -m benchmarks.solvers [PART…] [--peers PYTHON] [--keep FOLDER]
"""

import argparse
import os
import signal
import subprocess
import tempfile
import tracemalloc
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from itertools import product
from pathlib import Path
from statistics import median
from subprocess import PIPE
from typing import NamedTuple

import numpy as np
from scipy.special import expit
from threadpoolctl import threadpool_limits

from benchmarks.peers import LIMIT
from benchmarks.problems import penalties, problem, scaled, set_iii, simulated, three_leads
from benchmarks.timing import median_seconds, timed
from logitcore import InputError, lasso_path, ridge
from logitcore.archives import load
from logitcore.fitting import lasso_paths
from logitcore.fitting.problem import KKT_LIMIT
from logitcore.fitting.scores import Array
from logitcore.inputs.periods import SIX_MONTHS

PARTS = ("a", "b", "c", "d", "e", "airports", "folds", "growth", "dashboard")
TIGHTER = (1e-13, 1e-14, 1e-15, 1e-16, 1e-18)  # tried in turn, until a peer reaches our accuracy
ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL")}
LASSO_PEERS = ("adelie", "glmnet")
ROUNDS = 9


class Result(NamedTuple):
    seconds: float
    lam: Array
    intercept: Array
    coef: Array


def kkt(X: Array, y: Array, result: Result, lasso: bool) -> float:
    """The worst residual of any fit in the result, worked out alike for every solver."""
    Z, coef, lam = scaled(X), result.coef, result.lam[:, None]
    error = expit(result.intercept[:, None] + coef @ Z.T) - y
    slope = error @ Z / len(y)
    if lasso:
        gap = np.abs(slope + lam * np.sign(coef)) - lam * (coef == 0)
    else:
        gap = np.abs(slope + 2 * lam * coef)
    return max(gap.max(), np.abs(error.mean(axis=1)).max())


def run_peer(python: str, source: Path, name: str, tol: float = 0) -> Result | str:
    """The peer's result, or why there is none. One that is already in the folder is reused."""
    target = source.with_name(f"{source.stem}-{name}-{tol}.npz")
    late = target.with_suffix(".late")
    if not (target.exists() or late.exists()):
        command = [python, "-m", "benchmarks.peers", name, str(tol), str(source), str(target)]
        done = subprocess.run(command, env=os.environ | ONE_THREAD, capture_output=True, text=True)
        if done.returncode == -signal.SIGPROF:
            late.touch()
        elif done.returncode:
            return f"failed with status {done.returncode}: {done.stderr.strip()[-200:]!r}"
    if late.exists():
        return "late"
    with np.load(target) as saved:
        return Result(float(saved["seconds"]), saved["lam"], saved["intercept"], saved["coef"])


def in_turn(python: str, source: Path, ours: Callable[[], object]) -> dict[str, float]:
    """Median seconds of ours and of the lasso's peers at their defaults.

    They take turns, so that a change in the machine's speed falls on all alike. A peer that takes
    twice as long as the other in the first two rounds is timed no further.
    """
    times: dict[str, list[float]] = {name: [] for name in ("ours", *LASSO_PEERS)}
    with ExitStack() as stack:
        peers = {}
        for name in LASSO_PEERS:
            command = [python, "-m", "benchmarks.peers", name, "0", str(source)]
            peers[name] = stack.enter_context(
                subprocess.Popen(
                    command, stdin=PIPE, stdout=PIPE, env=os.environ | ONE_THREAD, text=True
                )
            )
        for done in range(1, ROUNDS + 1):
            for name, peer in peers.items():
                assert peer.stdin and peer.stdout
                print(file=peer.stdin, flush=True)
                if not (answer := peer.stdout.readline()):
                    raise SystemExit(f"{name} stopped with status {peer.wait()}.")
                times[name].append(float(answer))
            times["ours"].append(timed(ours)[0])
            if done == 2:
                best = min(min(times[name]) for name in peers)
                peers = {name: peer for name, peer in peers.items() if min(times[name]) < 2 * best}
    return {name: median(seconds) for name, seconds in times.items()}


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(title: str, *cells: str) -> None:
    print(f"\n{title}\n")
    row(*cells)
    print("|---" * len(cells) + "|")


def compare(name: str, python: str, folder: Path) -> None:
    try:
        X, y = problem(name)
    except InputError as error:
        print(f"\n({name}) is left out. {error}")
        return
    lams = penalties(X, y)
    source = folder / f"{name}.npz"
    np.savez(source, X=scaled(X), y=y, lams=lams)
    peer = partial(run_peer, python, source)

    def report(label: str, result: Result | str, ours: float, lasso: bool) -> None:
        if result == "late":
            row(label, f"> {1000 * LIMIT:,}", f"> {LIMIT / ours:.0f}", "", "stopped")
        elif isinstance(result, str):
            row(label, "", "", "", result)
        else:
            if lasso:
                note = "" if len(result.lam) == len(lams) else f"only {len(result.lam)} values of λ"
            else:
                lam = float(result.lam[0])
                note = f"λ = {lam:.3g}, R_loo = {ridge(X, y, lam).loo_score:.8f}"
            time, ratio = f"{1000 * result.seconds:,.1f}", f"{result.seconds / ours:.1f}"
            row(label, time, ratio, f"{kkt(X, y, result, lasso):.0e}", note)

    header(f"({name}) {len(y):,} × {X.shape[1]}", "Solver", "ms", "÷ ours", "KKT", "Note")
    times, path = in_turn(python, source, lambda: lasso_path(X, y, lams)), lasso_path(X, y, lams)
    ours = times["ours"]
    report("**Lasso, ours**", Result(ours, path.lam, path.intercept, path.coef), ours, True)
    fresh = [lasso_path(X, y, lams) for _ in range(9)]
    seconds, _ = median_seconds(lambda: fresh.pop().loo_score)
    row("its 100 leave-one-out scores", f"{1000 * seconds:,.1f}", "", "", "on first use")
    faster = min(LASSO_PEERS, key=times.__getitem__)
    for other in LASSO_PEERS:
        if not isinstance(result := peer(other), str):
            result = result._replace(seconds=times[other])
        report(f"{other}, default{' (the faster)' * (other == faster)}", result, ours, True)
    for other in LASSO_PEERS:
        for tol in TIGHTER:
            result = peer(other, tol)
            if isinstance(result, str) or kkt(X, y, result, True) <= KKT_LIMIT:
                break
        report(f"{other}, tolerance {tol:g}", result, ours, True)

    ours, fit = median_seconds(lambda: ridge(X, y))
    result = Result(ours, np.array([fit.lam]), np.array([fit.intercept]), fit.coef[None])
    report("**Ridge, ours**", result, ours, False)
    report("bbai", peer("bbai"), ours, False)
    report("LogisticRegressionCV", peer("sklearn"), ours, False)


def airports(python: str, folder: Path) -> None:
    """(b) and (e) at every airport, for any rain and for more than 2 mm."""
    try:
        archive = load("airports")
    except InputError as error:
        print(f"\nThe airports are left out. {error}")
        return
    columns = "Problem", "Days × inputs", "Ours, ms", "KKT", "Faster peer", "ms", "÷ ours"
    header("The lasso against the faster peer at its default", *columns)
    for inputs, station, threshold in product((set_iii, three_leads), archive.stations, (0, 2)):
        X, y = inputs(archive, station, threshold)
        lams = penalties(X, y)
        np.savez(source := folder / "airport.npz", X=scaled(X), y=y, lams=lams)
        job = partial(lasso_path, X, y, lams)
        times, path = in_turn(python, source, job), job()
        ours, faster = times["ours"], min(LASSO_PEERS, key=times.__getitem__)
        residual = kkt(X, y, Result(ours, path.lam, path.intercept, path.coef), True)
        row(
            *(f"{station}, above {threshold} mm", f"{len(y):,} × {X.shape[1]}"),
            *(f"{1000 * ours:.0f}", f"{residual:.0e}"),
            *(faster, f"{1000 * times[faster]:.0f}", f"{times[faster] / ours:.1f}"),
        )


def folds(python: str, folder: Path) -> None:
    """Many small paths, as the folds and the ranking ask for them."""
    X, y = problem("a")
    lams, fold = penalties(X, y), np.sort(np.arange(len(y)) % 10)
    samples = [(X[fold != k], y[fold != k]) for k in range(10)]
    theirs = []
    for k, (inputs, outcome) in enumerate(samples):
        np.savez(source := folder / f"fold{k}.npz", X=scaled(inputs), y=outcome, lams=lams)
        if isinstance(result := run_peer(python, source, "adelie"), str):
            print(f"\nThe folds are left out: adelie {result}")
            return
        theirs.append(result)
    adelie = np.mean([result.seconds for result in theirs])

    def report(label: str, seconds: float, results: list[Result]) -> None:
        pairs = zip(samples, results, strict=True)
        worst = max(kkt(*sample, result, True) for sample, result in pairs)
        row(label, f"{1000 * seconds:.1f}", f"{adelie / seconds:.1f}", f"{worst:.0e}")

    header("The ten folds of (a)", "Solver", "ms a path", "adelie ÷ this", "KKT")
    report("adelie, default", adelie, theirs)
    for label, job in {
        "Ours, one by one": lambda: [lasso_path(*sample, lams) for sample in samples],
        "**Ours, ten together**": lambda: list(lasso_paths(samples, lams)),
        "**Ours, forty together**": lambda: list(lasso_paths(4 * samples, lams)),
    }.items():
        seconds, paths = median_seconds(job)
        results = [Result(0, path.lam, path.intercept, path.coef) for path in paths[:10]]
        report(label, seconds / len(paths), results)


def cost(job: Callable[[], object]) -> Array:
    """Milliseconds, and the peak of allocated megabytes in a run of its own."""
    seconds, _ = median_seconds(job)
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return np.array([1000 * seconds, peak / 1e6])


def growth() -> None:
    header("Growth, with 314 inputs", "Job", "Days", "ms", "÷ 1,600 days", "MB", "÷ 1,600 days")
    costs: dict[str, dict[int, Array]] = {}
    for days in (91, SIX_MONTHS, 1600, 16000):
        X, y = simulated("IV", days)
        jobs: dict[str, Callable[[], object]] = {
            "Lasso, 100 values of λ": partial(lasso_path, X, y, penalties(X, y)),
            "Lasso, located path": partial(lasso_path, X, y),
            "Ridge, λ chosen": partial(ridge, X, y),
        }
        for label, job in jobs.items():
            costs.setdefault(label, {})[days] = cost(job)
    for label, by_days in costs.items():
        for days, (ms, mb) in by_days.items():
            slower, larger = by_days[days] / by_days[1600]
            row(label, f"{days:,}", f"{ms:,.0f}", f"{slower:.2f}", f"{mb:.1f}", f"{larger:.2f}")


def dashboard() -> None:
    header("What the dashboard asks for, on (c)", "Call", "ms")
    X, y = problem("c")
    fit, path = ridge(X, y), lasso_path(X, y)
    for label, job in {
        "`lasso_path(X, y)`": lambda: lasso_path(X, y),
        "`lasso_path(X, y, points=24).loo_score`": lambda: lasso_path(X, y, points=24).loo_score,
        "`path.at(5)`": lambda: path.at(5),
        "`path.at(mu)`, half way along": lambda: path.at(path.mu[-1] / 2),
        "`ridge(X, y)`": lambda: ridge(X, y),
        "`ridge(X[160:], y[160:], start=fit)`": lambda: ridge(X[160:], y[160:], start=fit),
    }.items():
        row(label, f"{1000 * median_seconds(job, budget=3)[0]:,.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the solvers.")
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; by default all")
    parser.add_argument("--peers", default=".venv-peers/bin/python", help="the peers' Python")
    parser.add_argument("--keep", type=Path, help="a folder in which to keep and reuse their runs")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    with threadpool_limits(1), tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for part in arguments.parts or PARTS:
            if part == "growth":
                growth()
            elif part == "dashboard":
                dashboard()
            elif not Path(arguments.peers).exists():
                parser.error(f"{arguments.peers} is missing; `make bench-solvers` builds it")
            elif part == "airports":
                airports(arguments.peers, folder)
            elif part == "folds":
                folds(arguments.peers, folder)
            else:
                compare(part, arguments.peers, folder)


if __name__ == "__main__":
    main()
