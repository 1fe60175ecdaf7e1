"""ECMWF's ensemble for any place, 1 to 10 days ahead, from dynamical.org's point service."""

from logitcore.archives.services.ensemble.assembling import (
    fetch,
    fetched_since,
    is_fetched,
    shortfall,
)
from logitcore.archives.services.ensemble.collecting import Unfinished
from logitcore.archives.services.ensemble.credit import HOME, TERMS, is_credited, labelled
from logitcore.archives.services.ensemble.service import FIRST_RUN, SERVICE
from logitcore.archives.services.ensemble.today import coming

__all__ = [
    "FIRST_RUN",
    "HOME",
    "SERVICE",
    "TERMS",
    "Unfinished",
    "coming",
    "fetch",
    "fetched_since",
    "is_credited",
    "is_fetched",
    "labelled",
    "shortfall",
]
