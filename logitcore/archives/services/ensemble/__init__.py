"""ECMWF's ensemble for any place, 1 to 10 days ahead, from dynamical.org's point service."""

from logitcore.archives.services.ensemble.batches import Unfinished
from logitcore.archives.services.ensemble.credit import HOME, TERMS, is_credited, labelled
from logitcore.archives.services.ensemble.latest_run import with_latest_run
from logitcore.archives.services.ensemble.past_runs import (
    fetch,
    fetched_since,
    is_fetched,
    notes_on_missing_runs,
)
from logitcore.archives.services.ensemble.service import FIRST_RUN, SERVICE

__all__ = [
    "FIRST_RUN",
    "HOME",
    "SERVICE",
    "TERMS",
    "Unfinished",
    "with_latest_run",
    "fetch",
    "fetched_since",
    "is_credited",
    "is_fetched",
    "labelled",
    "notes_on_missing_runs",
]
