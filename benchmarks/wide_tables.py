"""How the cost of the commands on inputs grows from 50 columns to 500, on simulated tables.

python -m benchmarks.wide_tables [COMMAND…]
"""

import argparse
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from scipy.special import expit

from benchmarks.costs import measure
from logitcore.locations import APP

COMMANDS = ("importance", "contributions", "shortlist")
ROWS, NARROW, WIDE = 500, 50, 500
GOAL = 12
# How many inputs act, the spread of the true log-odds, and the correlation of neighbouring columns.
TABLES = [
    *[(0, 0.0, 0.0), (0, 0.0, 0.8)],
    *[(1, 1.5, 0.0), (3, 1.5, 0.0), (3, 2.0, 0.8), (5, 6.0, 0.0)],
    *[(10, 2.5, 0.5), (10, 3.0, 0.95), (25, 4.0, 0.0), (50, 6.0, 0.5)],
]


def table(seed: int, columns: int) -> pd.DataFrame:
    """The first columns of one of TABLES. The inputs that act are among the first NARROW."""
    acting, spread, correlation = TABLES[seed]
    rng = np.random.default_rng(seed)
    X = rng.normal(size=(ROWS, WIDE))
    for j in range(1, WIDE):
        X[:, j] = correlation * X[:, j - 1] + np.sqrt(1 - correlation**2) * X[:, j]
    signal = X[:, rng.choice(NARROW, acting, replace=False)] @ rng.choice([-1, 1], acting)
    outcome = rng.random(ROWS) < expit(spread * signal / (signal.std() or 1))
    return pd.DataFrame(X[:, :columns].round(3)).add_prefix("x").assign(outcome=outcome.astype(int))


def seconds(command: str, file: Path) -> float:
    """The processor time of the whole command, from the start of its process."""
    used, _, succeeded = measure(APP.parent, file, command)
    if not succeeded:
        raise RuntimeError(f"{command} refused {file.name}.")
    return used


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commands", nargs="*", help=f"some of: {' '.join(COMMANDS)}")
    commands = parser.parse_args().commands or COMMANDS
    print(f"| Command | {NARROW} columns | {WIDE} columns | Median ratio | Worst ratio | Goal |")
    with TemporaryDirectory() as scratch:

        def cost(command: str, seed: int, columns: int) -> float:
            file = Path(scratch, f"table-{seed}-{columns}.csv")
            table(seed, columns).to_csv(file, index=False)
            return seconds(command, file)

        for command in commands:
            times = np.array(
                [[cost(command, seed, n) for n in (NARROW, WIDE)] for seed in range(len(TABLES))]
            )
            ratios = times[:, 1] / times[:, 0]
            spans = [f"{column.min():.1f}–{column.max():.1f} s" for column in times.T]
            worst = f"{ratios.max():.1f}" if ratios.max() <= GOAL else f"**{ratios.max():.1f}**"
            cells = [f"`{command}`", *spans, f"{median(ratios):.1f}", worst, str(GOAL)]
            print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
