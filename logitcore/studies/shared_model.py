"""The one model that every view of a set-up shows, on a curve that is computed once."""

from dataclasses import dataclass

from logitcore.archives import Archive
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.models.model import Model
from logitcore.studies.cache import cached
from logitcore.validation import references
from logitcore.validation.curve import ValidationCurve, disagreement, validation_curve
from logitcore.validation.references import Reference
from logitcore.validation.refits import Refits
from logitcore.validation.tuning import Tuning


@dataclass(frozen=True)
class Chosen:
    """The model that every page shows, with its bound and the curve that it lies on."""

    curve: ValidationCurve
    mu: float
    model: Model


def chosen(archive: Archive, setup: Setup, tuning: Tuning, coarse: bool = False) -> Chosen:
    """The model that this tuning chooses or, for a first sketch, that of the `coarse` curve."""
    found = cached(validation_curve, archive, setup, tuning.penalty, coarse)
    mu = found.bound(tuning.bound)
    return Chosen(found, mu, cached(model_at, archive, setup, tuning.penalty, coarse, mu))


def model_at(archive: Archive, setup: Setup, penalty: str, coarse: bool, mu: float) -> Model:
    """The model at this bound, on the shared curve."""
    return Model.on(cached(validation_curve, archive, setup, penalty, coarse), mu)


def refits(archive: Archive, setup: Setup, tuning: Tuning, coarse: bool = False) -> Refits:
    """Refits of the model that this tuning chooses, on the shared curve."""
    curve = cached(validation_curve, archive, setup, tuning.penalty, coarse)
    return Refits.of(select_cases(archive, setup), tuning, curve)


def offered_references(archive: Archive, setup: Setup) -> dict[str, Reference]:
    """The references that the set-up's days have, for `cached`."""
    return references.offered(archive, setup.event, select_cases(archive, setup))


def disagreement_of(archive: Archive, setup: Setup, penalty: str) -> str | None:
    """A warning if the paper's criteria pick a poor bound here, for `cached`."""
    return disagreement(cached(validation_curve, archive, setup, penalty, False))
