"""A visitor's long fetch: its progress, its stop flag and its result. `jobs.start` runs it."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field

from logitcore.archives import Archive
from logitcore.archives.fetched import Fetched
from logitcore.archives.fetching import Progress, Stop
from pages.shell import jobs

Work = Callable[[Progress, Stop], Fetched]
"""It must not call Streamlit."""


@dataclass
class Fetch:
    """It begins when it is made, and outlasts a reload or a change of page."""

    name: str
    work: Work
    held: Archive | None
    """The visitor's data when it began, which it may replace unasked."""
    updates: Fetched | None = None
    """The place that it brings up to date, if any."""
    stop: threading.Event = field(default_factory=threading.Event)
    state: tuple[float, str] = (0.0, "Starting…")
    """The fraction that is done, and what is being done."""
    result: Future[Fetched] = field(init=False)

    def __post_init__(self) -> None:
        self.result = jobs.start(lambda: self.work(self._report, self.stop.is_set))

    def _report(self, done: float, doing: str) -> None:
        self.state = done, doing

    @property
    def news(self) -> str:
        """A sentence on how it stands, for the pages other than Data."""
        if not self.result.done():
            return f"The ensemble for {self.name} is being fetched: see the Data page."
        ended = "failed" if self.result.exception() else "ended"
        return f"The fetch for {self.name} has {ended}: see the Data page."
