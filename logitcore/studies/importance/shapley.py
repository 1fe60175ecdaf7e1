"""Shapley's and Owen's values: fair shares of what players in teams achieve together.

A player's value is what it adds to those before it, averaged over all orders in which each team
stays together (Owen, 1977). A team's value, the sum of its players', is its Shapley value.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import chain, combinations
from math import comb
from typing import NamedTuple, TypeVar

import numpy as np

from logitcore.inputs.features import Array

T = TypeVar("T")
Coalition = frozenset[int]
Team = Sequence[int]


class Shares(NamedTuple):
    """Values that add up to the worth of all players, even where orders were sampled."""

    values: Array
    """A row a player, each shaped like a coalition's worth."""
    player_error: Array
    """The standard error that sampling adds to the mean of each player's row, or 0."""
    team_error: Array


def owen_values(worth: Callable[[Coalition], Array], teams: Sequence[Team], budget: int) -> Shares:
    """Share out `worth` among the players 0, 1, 2…, each of whom is in one of the `teams`.

    Orders are sampled if all of them would take more than `budget` coalitions.
    """
    worth = cache(worth)
    coalitions = 2 ** (len(teams) - 1) * (2 + sum(2 ** len(team) - 2 for team in teams))
    return _enumerated(worth, teams) if coalitions <= budget else _sampled(worth, teams, budget)


def _enumerated(worth: Callable[[Coalition], Array], teams: Sequence[Team]) -> Shares:
    values = np.zeros((sum(map(len, teams)), *worth(frozenset()).shape))
    for team in teams:
        for outer, others in _predecessors([other for other in teams if other is not team]):
            for player in team:
                for inner, mates in _predecessors([mate for mate in team if mate != player]):
                    before = frozenset(chain(mates, *others))
                    values[player] += outer * inner * (worth(before | {player}) - worth(before))
    return Shares(values, np.zeros(len(values)), np.zeros(len(teams)))


def _predecessors(others: Sequence[T]) -> Iterator[tuple[float, tuple[T, ...]]]:
    """Each subset of the others, after the chance that just it comes first in a random order."""
    for size in range(len(others) + 1):
        chance = 1 / ((len(others) + 1) * comb(len(others), size))
        yield from ((chance, subset) for subset in combinations(others, size))


def _sampled(worth: Callable[[Coalition], Array], teams: Sequence[Team], budget: int) -> Shares:
    """From Latin squares of orders: each team takes each place once in a square.

    What a team adds depends mostly on its place, so this leaves far less error than random orders.
    """
    count, players = len(teams), sum(map(len, teams))
    largest = max(2, *map(len, teams))
    squares = largest * max(1, budget // (count * players * largest))
    random = np.random.default_rng(0)
    # At each place, a team's players take turns to come first from one square to the next.
    line_ups = [[random.permutation(team) for _ in teams] for team in teams]
    total = np.zeros((players, *worth(frozenset()).shape))
    added = np.zeros((squares, count, players))  # by square, the team's place, and player
    for square in range(squares):
        labels, steps = random.permutation(count), random.permutation(count)
        for start in range(count):
            before: Coalition = frozenset()
            for place, team in enumerate(labels[(start + steps) % count]):
                for player in np.roll(line_ups[team][place], square).tolist():
                    gain = worth(before | {player}) - worth(before)
                    total[player] += gain
                    added[square, place, player] = gain.mean()
                    before |= {player}
    by_team = np.stack([added[..., list(team)].sum(axis=-1) for team in teams], axis=-1)
    errors = (
        np.sqrt(a.var(axis=0, ddof=1).mean(axis=0) / (squares * count)) for a in (added, by_team)
    )
    return Shares(total / (squares * count), *errors)
