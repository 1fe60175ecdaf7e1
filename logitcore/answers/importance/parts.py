"""What Importance's answers share: their caption, and their tables' columns in points."""

import math
from collections.abc import Iterable, Sequence

from logitcore.answers.caption import caption, days_of, inputs_of, model_of, score_of
from logitcore.archives import Archive
from logitcore.inputs.setup import Setup
from logitcore.studies.importance.basis import Basis
from logitcore.validation.intervals import Estimate
from logitcore.words import joined, span

POINTS = "points of skill"


def caption_of(
    archive: Archive, *bases: Basis, shown: Sequence[Setup] = (), model: str = "", also: str = ""
) -> str:
    """The caption of one result, or of several with words for their `model` and all set-ups."""
    first, counts = bases[0], [len(basis.fit.coef) for basis in bases]
    inputs = inputs_of(archive, first.setup, max(counts))
    methods = " or ".join(dict.fromkeys(basis.whole.method for basis in bases))
    reference = first.reference.phrase if first.reference else archive.nouns.reference
    notes = dict.fromkeys(note for basis in bases for note in basis.notes)
    groups = dict(group for basis in bases for group in basis.groups)
    return caption(
        archive,
        shown or first.setup,
        days=days_of(archive, *(b.dates for b in bases), months=[b.setup.months for b in bases]),
        inputs=inputs if min(counts) == max(counts) else f"{min(counts):,} to {inputs}",
        model=model or model_of(first.fit),
        score=score_of(first.whole.score, reference, methods),
        also=[*notes, *(group_meaning(archive, *group) for group in groups.items()), also],
    )


def ends(estimate: Estimate) -> str:
    """An interval in points of skill."""
    return span(estimate.low, estimate.high).removesuffix(" %")


def in_tenths(skill: float) -> str:
    """Points of skill with a decimal, for where a verdict turns on small losses."""
    return f"{100 * skill:z.1f}".replace("-", "−")


def ends_in_tenths(low: float, high: float) -> str:
    """An interval in points with a decimal, or as `span` has it if the ends would be the same."""
    if math.isnan(low) or in_tenths(low) == in_tenths(high):
        return span(low, high).removesuffix(" %")
    return f"{in_tenths(low)} to {in_tenths(high)}"


def group_meaning(archive: Archive, name: str, variables: Sequence[str]) -> str:
    """Which variables a group stands for."""
    return f"“{name}” stands for {joined([archive.about(one).label for one in variables])}"


def with_interval(name: str, estimate: Iterable[float], unit: str = POINTS) -> dict[str, float]:
    """A table's three columns for a fraction of skill and the ends of its 95 % interval."""
    headings = [f"{name}, {unit}", f"{name} (95 % low), {unit}", f"{name} (95 % high), {unit}"]
    return {heading: 100 * value for heading, value in zip(headings, estimate, strict=True)}
