"""The waits that a visitor sees, beside those of another commit in the same run."""

import argparse
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser

from benchmarks import visits
from benchmarks.stage import checked_out, chromium, compile_code
from benchmarks.visits import Row
from logitcore.locations import APP

Part = Callable[[Browser, Path], Iterator[Row]]
TIMED = ("start", "airports", "drags", "wide", "skill", "importance", "knock_outs", "dials")
LONG = ("growth", "classroom")  # each is already a sum over many choices, and runs once


def medians(browser: Browser, part: Part, apps: Sequence[Path], runs: int) -> list[dict[str, Row]]:
    """For each app, the part's rows by action. The apps take turns, and turns to go first."""
    found: dict[Path, dict[str, list[Row]]] = {app: {} for app in apps}
    for run in range(runs):
        for app in apps[:: -1 if run % 2 else 1]:
            for row in part(browser, app):
                found[app].setdefault(row.action, []).append(row)
    return [
        {
            action: rows[0]._replace(value=median(row.value for row in rows))
            for action, rows in own.items()
        }
        for own in found.values()
    ]


def line(ours: Row, theirs: Row | None) -> str:
    """A row of the table: both figures, their ratio, the goals, and a mark if one is missed."""
    beside, goals = ["", ""], {}
    if theirs:
        ratio = ours.value / theirs.value
        beside = [_figure(theirs), f"{ratio:.2f}"]
        if ours.share:
            goals[f"{ours.share:.2f}"] = round(ratio, 2) <= round(ours.share, 2)
    if ours.limit:
        goals[f"{ours.limit:g} {ours.unit}"] = ours.value <= ours.limit
    mark = "" if all(goals.values()) else "**missed**"
    return f"| {' | '.join([ours.action, _figure(ours), *beside, '; '.join(goals), mark])} |"


def _figure(row: Row) -> str:
    return f"{row.value:{'.0f' if row.value >= 100 else '.3g'}} {row.unit}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"some of: {' '.join(TIMED + LONG)}")
    parser.add_argument("--beside", metavar="COMMIT", help="time this commit too, in turn")
    parser.add_argument("--runs", type=int, default=3, help="for the median; 3 by default")
    asked = parser.parse_args()
    if unknown := set(asked.parts) - {*TIMED, *LONG}:
        parser.error(f"There is no part {min(unknown)}. Give some of: {' '.join(TIMED + LONG)}.")
    beside = checked_out(asked.beside) if asked.beside else nullcontext()
    with beside as other, chromium() as browser:
        apps = [APP, other] if other else [APP]
        for app in apps:
            compile_code(app)
        print(f"| Action | Now | {asked.beside or 'Beside'} | Ratio | Goal | |\n{'|---' * 6}|")
        for name in asked.parts or TIMED + LONG:
            runs = 1 if name in LONG else asked.runs
            ours, *theirs = medians(browser, getattr(visits, name), apps, runs)
            for action, row in ours.items():
                print(line(row, theirs[0].get(action) if theirs else None), flush=True)


if __name__ == "__main__":
    main()
