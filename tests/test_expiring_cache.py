import pytest

from logitcore.expiring_cache import ExpiringCache


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def store(clock):
    return ExpiringCache(max_bytes=100, seconds=60, clock=clock)


def test_only_the_secret_gives_the_thing(store):
    store.put("a", "rain", 10)
    assert (store.get("a"), store.get("b"), store.eviction("b")) == ("rain", None, None)


def test_the_time_counts_from_the_last_use(store, clock):
    store.put("a", "rain", 10)
    store.put("b", "snow", 20)
    clock.now = 59
    assert store.get("a") == "rain"
    clock.now = 118
    assert (store.size, store.eviction("b"), store.get("a")) == (10, "expired", "rain")
    clock.now = 178
    assert (store.get("a"), store.eviction("a"), store.size) == (None, "expired", 0)


def test_the_longest_unused_makes_room(store):
    for secret in "abc":
        store.put(secret, secret, 30)
    store.get("a")
    store.put("d", "d", 40)
    assert [store.get(secret) for secret in "abcd"] == ["a", None, "c", "d"]
    assert (store.size, store.eviction("b")) == (100, "crowded out")


def test_too_large_a_thing_costs_nobody_else_theirs(store):
    store.put("a", "rain", 50)
    store.put("b", "older", 10)
    store.put("b", "newer", 101)
    assert (store.get("a"), store.get("b"), store.eviction("b")) == ("rain", None, "too large")
    store.put("b", "smaller", 50)
    assert (store.get("a"), store.get("b"), store.eviction("b")) == ("rain", "smaller", None)


def test_a_replaced_thing_counts_once_and_a_forgotten_one_is_no_loss(store):
    store.put("a", "rain", 60)
    store.put("a", "snow", 70)
    assert store.size == 70
    store.forget("a")
    assert (store.get("a"), store.eviction("a"), store.size) == (None, None, 0)
