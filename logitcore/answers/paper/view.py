"""The view "paper": one of the paper's experiments, repeated on a study's data."""

from typing import cast

from logitcore import archives
from logitcore.answers.paper import experiments
from logitcore.answers.view import View
from logitcore.archives import Archive
from logitcore.arguments import one_of
from logitcore.inputs.setup import Setup
from logitcore.studies import paper
from logitcore.validation.tuning import Tuning


def view(archive: Archive, setup: Setup, tuning: Tuning, *, experiment: str = "sets") -> View:
    """An experiment at the set-up's station, lead and threshold. It sets all else itself.

    `experiment` is "sets", "lasso", "pressure", "ensemble" or "over-fitting". Where the data lacks
    what it needs, simulated data stands in.
    """
    name = cast(paper.Experiment, one_of(experiment, experiments.VIEWS, "experiment"))
    ready, warnings = experiments.VIEWS[name], []
    if lacking := paper.lacking(archive, setup.station, name):
        warnings.append(f"{archive.name} lacks {lacking}, so this view uses simulated data.")
        archive = archives.load("simulated")
        setup = experiments.stand_in(archive)
    outcome = ready.run(archive, paper.setup_of(archive, setup, name))
    warnings += [doubt.finding for doubt in archive.doubts]
    return View(
        f"The paper's experiment: {ready.title}",
        experiments.answers(archive, ready, outcome),
        warnings=[*warnings, *archive.not_among_doubts(outcome.warnings)],
        about=[experiments.ABOUT],
        links=archive.links,
    )
