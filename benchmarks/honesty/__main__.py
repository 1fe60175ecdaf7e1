"""Prints every part's rates, or those of the parts named."""

import sys
from importlib import import_module

from threadpoolctl import threadpool_limits

PARTS = (
    "default_model",
    "headline",
    "refits",
    "coverage",
    "calibration",
    "contributions",
    "ranking",
    "shortlist",
    "change",
    "monitoring",
    "checks",
    "forecast",
    "paper",
)

for part in sys.argv[1:] or PARTS:
    module = import_module(f"benchmarks.honesty.{part}")
    with threadpool_limits(1):
        print(f"\n## {module.__doc__}\n\n{module.report()}", flush=True)
