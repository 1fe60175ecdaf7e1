"""A thread-safe cache with a memory bound, whose entries expire when they are not used."""

import threading
import time
from collections.abc import Callable, Hashable
from typing import Generic, Literal, NamedTuple, TypeVar

from cachetools import LRUCache

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")
Eviction = Literal["expired", "crowded out", "too large"]
DAY_SECONDS = 86_400
_EVICTIONS_REMEMBERED = 10_000


class _Entry(NamedTuple, Generic[V]):
    value: V
    size: int
    used: float


class ExpiringCache(Generic[K, V]):
    """A value stays for `seconds` after its last use. To make room, the longest unused goes."""

    def __init__(
        self, max_bytes: int, seconds: float, clock: Callable[[], float] = time.time
    ) -> None:
        self._max_bytes, self._seconds, self._clock = max_bytes, seconds, clock
        self._entries: dict[K, _Entry[V]] = {}  # in order of use
        self._evictions: LRUCache[K, Eviction] = LRUCache(_EVICTIONS_REMEMBERED)
        self._bytes = 0
        self._lock = threading.RLock()

    def put(self, key: K, value: V, size: int) -> None:
        """Keep a value of `size` bytes, unless it alone exceeds the bound."""
        with self._lock:
            self.forget(key)
            if size > self._max_bytes:
                self._evictions[key] = "too large"
                return
            while self.size + size > self._max_bytes:
                self._evict(next(iter(self._entries)), "crowded out")
            self._entries[key] = _Entry(value, size, self._clock())
            self._bytes += size

    def get(self, key: K) -> V | None:
        """The value, which now counts as used, or None."""
        with self._lock:
            self._expire()
            if key not in self._entries:
                return None
            self._entries[key] = self._entries.pop(key)._replace(used=self._clock())
            return self._entries[key].value

    def eviction(self, key: K) -> Eviction | None:
        """Why the value last put under this key is not kept, unless it was forgotten."""
        with self._lock:
            self._expire()
            return self._evictions.get(key)

    def forget(self, key: K) -> None:
        """Remove every trace of this key."""
        with self._lock:
            if entry := self._entries.pop(key, None):
                self._bytes -= entry.size
            self._evictions.pop(key, None)

    def known_keys(self) -> list[K]:
        """The keys of the values and of the remembered evictions."""
        with self._lock:
            return [*self._entries, *self._evictions]

    @property
    def size(self) -> int:
        """The bytes in use."""
        with self._lock:
            self._expire()
            return self._bytes

    def _expire(self) -> None:
        limit = self._clock() - self._seconds
        while self._entries and self._entries[oldest := next(iter(self._entries))].used <= limit:
            self._evict(oldest, "expired")

    def _evict(self, key: K, why: Eviction) -> None:
        self.forget(key)
        self._evictions[key] = why
