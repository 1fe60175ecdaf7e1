"""How long each command takes to start, against importing NumPy, pandas and scipy.linalg."""

import resource
import subprocess
import sys
from statistics import median

from logitcore.cli import main

BASELINE = ["-c", "import numpy, pandas, scipy.linalg"]
GOAL = 1.3  # for `logitcore --help`
ROUNDS = 5


def processor_seconds(arguments: list[str]) -> float:
    """User and system time of a new Python, which other work on the machine changes little."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def report() -> str:
    """A table of median ratios. A command's `--help` imports all that its module does."""
    commands = ["--help", *(f"{name} --help" for name in sorted(main.commands))]
    ratios: dict[str, list[float]] = {command: [] for command in commands}
    baselines = []
    for _ in range(ROUNDS):
        baselines.append(processor_seconds(BASELINE))
        for command in commands:
            seconds = processor_seconds(["-m", "logitcore", *command.split()])
            ratios[command].append(seconds / baselines[-1])
    rows = [f"| `logitcore {command}` | {median(found):.2f} |" for command, found in ratios.items()]
    heading = f"The baseline takes {median(baselines):.2f} s. The goal for --help is {GOAL}."
    return "\n".join([heading, "", "| Command | Ratio |", "|---|---|", *rows])


if __name__ == "__main__":
    print(report())
