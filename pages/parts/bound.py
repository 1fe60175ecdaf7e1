"""The penalty and bound chosen on Explore, and the model that they give every page."""

from dataclasses import dataclass

from logitcore.archives import Archive
from logitcore.studies.model import Model
from logitcore.studies.setup import Setup
from logitcore.studies.sweep import Sweep, disagreement, sweep
from pages.parts import choices, jobs

PENALTIES = ("lasso", "ridge")


@dataclass(frozen=True)
class Chosen:
    sweep: Sweep
    mu: float
    model: Model


def penalty() -> str:
    return choices.parsed("penalty", lambda text: PENALTIES[PENALTIES.index(text)], "lasso")


def chosen(archive: Archive, setup: Setup) -> Chosen:
    found = jobs.cached(sweep, archive, setup, penalty(), False)
    choice: float | str = choices.parsed("mu", _parse_bound, _parse_bound("loo"))
    mu = found.bound(choice)
    return Chosen(found, mu, jobs.cached(model_at, archive, setup, penalty(), False, mu))


def model_at(archive: Archive, setup: Setup, penalty: str, sketch: bool, mu: float) -> Model:
    return jobs.cached(sweep, archive, setup, penalty, sketch).model(mu)


def disagreement_of(archive: Archive, setup: Setup, penalty: str) -> str | None:
    return disagreement(jobs.cached(sweep, archive, setup, penalty, False))


def _parse_bound(text: str) -> float | str:
    if text in ("aic", "loo"):
        return text
    if (mu := choices.finite(text)) < 0:
        raise ValueError(text)
    return mu
