"""A long fetch in a thread of its own, so that it outlasts a reload or a change of page."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field

from logitcore.archives import Archive
from logitcore.archives.fetching import Fetched, Progress, Stop

Work = Callable[[Progress, Stop], Fetched]
"""It must not call Streamlit."""


@dataclass
class Fetching:
    name: str
    work: Work
    held: Archive | None
    """The visitor's data when it began, which it may replace unasked."""
    updates: Fetched | None = None
    state: tuple[float, str] = (0.0, "Starting…")
    stop: threading.Event = field(default_factory=threading.Event)
    result: Future[Fetched] = field(default_factory=Future)

    def start(self) -> None:
        threading.Thread(target=self._run, daemon=True).start()

    def _run(self) -> None:
        def tell(done: float, doing: str) -> None:
            self.state = done, doing

        try:
            self.result.set_result(self.work(tell, self.stop.is_set))
        except Exception as error:
            self.result.set_exception(error)

    @property
    def news(self) -> str:
        """For the other pages."""
        if not self.result.done():
            return f"The ensemble for {self.name} is being fetched: see the Data page."
        ended = "failed" if self.result.exception() else "ended"
        return f"The fetch for {self.name} has {ended}: see the Data page."
