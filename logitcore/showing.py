"""A study's views, for a notebook or a file."""

from dataclasses import replace
from importlib import import_module
from typing import Any

from logitcore.answers.view import View
from logitcore.arguments import one_of
from logitcore.study import Study

# Each module has `view(archive, setup, tuning, **options)`, and is imported when it is shown.
VIEWS = {
    "explore": "explore.view",
    "skill": "skill",
    "importance": "importance.view",
    "verify": "verify.view",
    "what-if": "what_if.view",
    "forecast": "forecast.view",
    "paper": "paper.view",
    "report": "report",
}


def show(study: Study, view: str = "explore", bare: bool = False, **options: Any) -> View:
    """A view of a study."""
    module = import_module(f"logitcore.answers.{VIEWS[one_of(view, VIEWS, 'view')]}")
    return replace(module.view(study._archive, study._setup, study._tuning, **options), bare=bare)
