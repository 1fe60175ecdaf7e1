"""The choice of two inputs for the picture of the lasso's geometry, and their short names."""

from collections.abc import Sequence

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.fitting import lasso_path, ridge
from logitcore.inputs.cases import Cases, select_cases
from logitcore.inputs.features import Input
from logitcore.inputs.setup import Setup
from logitcore.studies.lessons.score_surface import correlation, event_correlations

Pair = tuple[int, int]
EVERYDAY = ("rain", "pressure", "season", "temperature", "sunshine")
SHORT_NAME = 16  # letters
NEARLY_COLLINEAR = 0.8  # correlation
ENOUGH_OF_THE_DRAG = 0.12
CLEAR_OF_THE_CORNER = 0.07  # with a smaller ratio of weights, the drawn dot hides the edge


def most_familiar_pair(archive: Archive, setup: Setup) -> Pair:
    """Positions of the set-up's two most familiar inputs that make a clear picture."""
    return familiar_pairs(archive, setup)[0]


def familiar_pairs(archive: Archive, setup: Setup) -> list[Pair]:
    """Pairs of the set-up's inputs, starting with the most familiar that make a clear picture.

    In a clear picture the lasso's path spends enough of its length in a corner of the diamond, and
    enough on an edge.
    """
    cases = _two_or_more(archive, setup)
    strength = event_correlations(cases)
    unfamiliarity = [_unfamiliarity(item) for item in cases.inputs]
    order = np.lexsort((-strength, np.array(unfamiliarity)))
    leaders = _first_of_each_group(cases, order.tolist())[:10]
    leaders.sort(key=lambda column: -strength[column])

    def merit(pair: Pair) -> tuple[float, ...]:
        """What matters most comes first."""
        both = cases.using(pair)
        a, b = both.inputs
        distinct = strength[pair[1]] > 0 and abs(correlation(both)) < NEARLY_COLLINEAR
        corner, off_axis = _corner_share_and_ratio(cases, pair)
        balance = min(corner, 1 - corner)
        usable = ("squared" not in (a.transform, b.transform), distinct)
        if balance < ENOUGH_OF_THE_DRAG:
            return (*usable, False, balance)
        return (
            *usable,
            True,
            a.variable == cases.inputs[leaders[0]].variable,
            _is_level(a) + _is_level(b),
            off_axis >= CLEAR_OF_THE_CORNER,
            -unfamiliarity[pair[0]] - unfamiliarity[pair[1]],
            a.variable != b.variable,
            balance * off_axis,
        )

    return sorted(_pairs(leaders), key=merit, reverse=True)


def clearest_pair(archive: Archive, setup: Setup) -> Pair:
    """Positions of the set-up's two inputs that make the clearest picture, whatever their names.

    It completes a link that names one input only.
    """
    cases = _two_or_more(archive, setup)
    order = np.argsort(-event_correlations(cases), kind="stable")
    leaders = _first_of_each_group(cases, order.tolist())[:12]

    def merit(pair: Pair) -> float:
        corner, off_axis = _corner_share_and_ratio(cases, pair)
        return min(corner, 1 - corner) ** 2 * off_axis

    return max(_pairs(leaders), key=merit)


def short_names(pair: Sequence[Input]) -> list[str]:
    """A short name for each input, such as "Rain", or their full labels if two would be equal."""
    names = [_short_name(item) for item in pair]
    return names if len(set(names)) == len(names) else [item.label for item in pair]


def _short_name(item: Input) -> str:
    if _is_level(item):
        return item.about.label
    if item.product in ("spread", "var") and item.transform != "squared":
        return f"{item.about.label} spread"
    if item.above is not None:
        return f"Chance of over {item.above:g} mm"
    return item.label


def _is_level(item: Input) -> bool:
    """Whether it says how much of its variable there is, as a run or a mean does."""
    if item.transform == "squared":
        return False
    if item.product == "other":
        return set(item.detail.split()) <= {"mean", "of"}
    return item.product in ("h", "c", "e", "mean", "cos", "sin")


def _unfamiliarity(item: Input) -> int:
    """How much explaining an input needs."""
    if item.transform == "squared":
        return 9
    name = (item.about.kind not in EVERYDAY) + (len(item.about.label) > SHORT_NAME)
    return name + (0 if _is_level(item) else 2 if item.product in ("spread", "var") else 3)


def _two_or_more(archive: Archive, setup: Setup) -> Cases:
    cases = select_cases(archive, setup)
    if len(cases.inputs) < 2:
        raise InputError(
            "This step needs two inputs, and there is only one. "
            "In the sidebar, choose a larger set or bring one back."
        )
    return cases


def _first_of_each_group(cases: Cases, order: list[int]) -> list[int]:
    """The first input of each group in this order; with only one group, inputs 0 and 1."""
    leaders: dict[str, int] = {}
    for column in order:
        leaders.setdefault(cases.inputs[column].group, column)
    return list(leaders.values()) if len(leaders) > 1 else [0, 1]


def _pairs(columns: list[int]) -> list[Pair]:
    return [(a, b) for i, a in enumerate(columns[:5]) for b in columns[i + 1 :]]


def _corner_share_and_ratio(cases: Cases, pair: Pair) -> tuple[float, float]:
    """The share of the drag in a corner, and the ratio of the loosest coefficients.

    Both are 0 if the picture would mislead.
    """
    X = cases.X[:, pair]
    path = lasso_path(X, cases.y)
    if not path.complete or not np.isfinite(path.drop_out_mu).all():
        return 0.0, 0.0
    loosest = path.coef[-1]
    if (ridge(X, cases.y, lam=10).coef * loosest).min() <= 0:  # ridge's trail would cross an axis
        return 0.0, 0.0
    return path.drop_out_mu.max() / path.mu[-1], np.abs(loosest).min() / np.abs(loosest).max()
