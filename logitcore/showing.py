"""The views of a study or a path, for a notebook or a file."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import replace
from importlib import import_module
from typing import Any

from logitcore.answers.view import View
from logitcore.archives import Archive
from logitcore.arguments import one_of
from logitcore.errors import InputError
from logitcore.fitting.path import Path
from logitcore.inputs.setup import Setup
from logitcore.inputs.variable_groups import Groups
from logitcore.study import Study
from logitcore.validation.measure import USUAL_MEASURE, Measure
from logitcore.validation.tuning import Tuning
from logitcore.words import listed

# Each module has `view(archive, setup, tuning, **options)`, and is imported when it is shown.
VIEWS = {
    "explore": "explore.view",
    "skill": "skill",
    "importance": "importance.view",
    "verify": "verify.view",
    "what-if": "what_if.view",
    "forecast": "forecast.view",
    "paper": "paper.view",
    "note": "note.view",
    "report": "report",
}
OF_STUDY = ("measure", "groups")  # arguments of a `view` that are no options


def show(study: Study | Path, view: str = "explore", bare: bool = False, **options: Any) -> View:
    """A page's answers, which a notebook displays as the value of a cell, with no server.

    Args:
        study: a `Study`, or the result of `lasso_path` or `ridge_path`.
        view: "explore", "skill", "importance", "verify", "what-if", "forecast", "paper",
            "note" or "report". A path has only "explore".
        bare: leave out the title, the introduction, the fine print and the notes.
        options: the page's own controls, such as unseen="folds" for "verify".

    Returns:
        A view with `answers`, `warnings`, `to_html()` and `save(path)`.

    Example:
        study = logitcore.Study(logitcore.load("simulated"), station="Mockford", lead=48)
        logitcore.show(study, "importance").save("importance.html")
    """
    if bare not in (True, False):
        raise InputError(f"bare must be True or False; got {bare!r:.80}.")
    if isinstance(study, Study):
        # An option may be a second study, as in `compare=a`.
        options = {k: _parts(v) if isinstance(v, Study) else v for k, v in options.items()}
        shown = view_of(*_parts(study), view, options, study._measure, study._groups)
    elif not isinstance(study, Path):
        raise InputError(
            "show needs a Study, or the result of lasso_path or ridge_path; got "
            f"{type(study).__name__}. For an archive, give logitcore.Study(archive)."
        )
    elif view != "explore":
        raise InputError(f"A path has only the view explore; got {view!r:.80}. Show a Study.")
    else:
        shown = _builder("explore.path_view", "A path's view", options)(study, **options)
    return replace(shown, bare=bool(bare))


def view_of(
    archive: Archive,
    setup: Setup,
    tuning: Tuning,
    name: str,
    options: Mapping[str, Any],
    measure: Measure = USUAL_MEASURE,
    groups: Groups = (),
) -> View:
    """The view of this name, with these options, and the measure and groups if it has a use."""
    build = _builder(VIEWS[one_of(name, VIEWS, "view")], f"The view {name}", options)
    takes = uses(name)
    chosen = {n: value for n, value in zip(OF_STUDY, (measure, groups), strict=True) if n in takes}
    return replace(build(archive, setup, tuning, **chosen, **options), data_files=archive.files)


def uses(name: str) -> list[str]:
    """Those of a study's "measure" and "groups" that the view of this name has a use for."""
    takes = inspect.signature(import_module(f"logitcore.answers.{VIEWS[name]}").view).parameters
    return [choice for choice in OF_STUDY if choice in takes]


def _parts(study: Study) -> tuple[Archive, Setup, Tuning]:
    return study._archive, study._setup, study._tuning


def _builder(module: str, called: str, options: Mapping[str, Any]) -> Callable[..., View]:
    """The module's `view`, if it takes all the `options`: its arguments that have a default."""
    build = import_module(f"logitcore.answers.{module}").view
    arguments = inspect.signature(build).parameters.values()
    known = [one.name for one in arguments if one.default is not one.empty]
    known = [name for name in known if name not in OF_STUDY]
    for name in options:
        if name not in known:
            offer = f"Its options are {listed(known, 20)}." if known else "It has none."
            if name in inspect.signature(Study).parameters:
                offer += f" {name} is a choice of the study."
            raise InputError(f"{called} has no option {name!r:.80}. {offer}")
    return build
