"""What Importance's answers share: their caption, and their tables' columns in points."""

from collections.abc import Iterable, Sequence

from logitcore.answers.caption import caption, days_of, inputs_of, model_of, score_of
from logitcore.archives import Archive
from logitcore.inputs.setup import Setup
from logitcore.studies.importance.basis import Basis

POINTS = "points of skill"


def caption_of(
    archive: Archive, *bases: Basis, shown: Sequence[Setup] = (), model: str = "", also: str = ""
) -> str:
    """The caption of one result, or of several with words for their `model` and all set-ups."""
    first, counts = bases[0], [len(basis.fit.coef) for basis in bases]
    inputs = inputs_of(archive, first.setup, max(counts))
    methods = " or ".join(dict.fromkeys(basis.method for basis in bases))
    return caption(
        archive,
        shown or first.setup,
        days=days_of(archive, *(b.dates for b in bases), months=[b.setup.months for b in bases]),
        inputs=inputs if min(counts) == max(counts) else f"{min(counts):,} to {inputs}",
        model=model or model_of(first.fit),
        score=score_of(first.fit.score, archive.nouns.reference, methods),
        also=[also],
    )


def with_interval(name: str, estimate: Iterable[float], unit: str = POINTS) -> dict[str, float]:
    """A table's three columns for a fraction of skill and the ends of its 95 % interval."""
    headings = [f"{name}, {unit}", f"{name} (95 % low), {unit}", f"{name} (95 % high), {unit}"]
    return {heading: 100 * value for heading, value in zip(headings, estimate, strict=True)}
