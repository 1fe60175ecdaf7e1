"""Things kept under secrets, for a time and within a memory bound."""

import threading
import time
from collections.abc import Callable
from typing import Generic, Literal, NamedTuple, TypeVar

from cachetools import LRUCache

T = TypeVar("T")
Eviction = Literal["expired", "crowded out", "too large"]
_LOSSES_REMEMBERED = 10_000


class _Entry(NamedTuple, Generic[T]):
    thing: T
    size: int
    used: float


class ExpiringCache(Generic[T]):
    """A thing stays for `seconds` after its last use. To make room, the longest unused goes."""

    def __init__(
        self, most_bytes: int, seconds: float, clock: Callable[[], float] = time.time
    ) -> None:
        self._most_bytes, self._seconds, self._clock = most_bytes, seconds, clock
        self._things: dict[str, _Entry[T]] = {}  # in order of use
        self._losses: LRUCache[str, Eviction] = LRUCache(_LOSSES_REMEMBERED)
        self._lock = threading.RLock()

    def put(self, secret: str, thing: T, size: int) -> None:
        with self._lock:
            self.forget(secret)
            if size > self._most_bytes:
                self._losses[secret] = "too large"
                return
            while self.size + size > self._most_bytes:
                self._drop(next(iter(self._things)), "crowded out")
            self._things[secret] = _Entry(thing, size, self._clock())

    def get(self, secret: str) -> T | None:
        with self._lock:
            self._expire()
            if secret not in self._things:
                return None
            self._things[secret] = self._things.pop(secret)._replace(used=self._clock())
            return self._things[secret].thing

    def loss(self, secret: str) -> Eviction | None:
        """Why what was last put under this secret is not kept, unless it was forgotten."""
        with self._lock:
            self._expire()
            return self._losses.get(secret)

    def forget(self, secret: str) -> None:
        with self._lock:
            self._things.pop(secret, None)
            self._losses.pop(secret, None)

    @property
    def size(self) -> int:
        with self._lock:
            self._expire()
            return sum(entry.size for entry in self._things.values())

    def _expire(self) -> None:
        limit = self._clock() - self._seconds
        while self._things and self._things[oldest := next(iter(self._things))].used <= limit:
            self._drop(oldest, "expired")

    def _drop(self, secret: str, why: Eviction) -> None:
        del self._things[secret]
        self._losses[secret] = why
