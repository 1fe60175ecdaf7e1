"""Long work on a page: a bar while it runs, and a sentence if it cannot be done."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from logitcore.archives import Archive
from logitcore.drawing.text import plain
from logitcore.errors import InputError
from pages.shell import jobs
from pages.shell.remedies import on_page

T = TypeVar("T")


def results(
    doing: str, function: Callable[..., T], archive: Archive, calls: Sequence[tuple[Hashable, ...]]
) -> dict[Any, T]:
    """Run `jobs.as_ready` under a progress bar labelled `doing`, and wait for all calls.

    Returns the results by first argument, in order. A refusal is noted, or raised if all are
    refused.
    """
    bar = st.empty()
    found: dict[Any, T | InputError] = {}
    for batch in jobs.as_ready(function, archive, calls):
        found.update(batch)
        if len(found) < len(calls):
            bar.progress(len(found) / len(calls), f"{doing}: {len(found)} of {len(calls)}")
    bar.empty()
    ordered = {call[0]: found[call[0]] for call in calls}
    refusals = [result for result in ordered.values() if isinstance(result, InputError)]
    if len(refusals) == len(calls):
        raise refusals[0].retold()
    if refusals:
        st.caption(plain(f"{len(refusals)} of {len(calls)} are missing. {on_page(refusals[0])}"))
    return {key: result for key, result in ordered.items() if not isinstance(result, InputError)}


def advance(bar: DeltaGenerator, done: float, doing: str) -> None:
    """Draw a progress bar in the placeholder `bar`, at the fraction `done`, with plain text."""
    bar.progress(min(done, 1.0), plain(doing))


@contextmanager
def section() -> Iterator[None]:
    """A block in which an InputError becomes a warning, after which the page goes on."""
    try:
        yield
    except InputError as error:
        st.warning(plain(on_page(error)))
