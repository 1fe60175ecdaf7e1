"""The search for the λ with the least leave-one-out score, in t = log₁₀ λ."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from logitcore.fitting.fit import Fit

LOWEST, HIGHEST = -8.0, 6.0
# A score this many times the best ends the descent. Once over-fitted forecasts reach 0 and 1, the
# Brier score has no slope left and the formula shows false dips, so its descent ends sooner.
HOPELESS = {"ignorance": 1.1, "brier": 1.01}
FIRST = {"ignorance": -1.0, "brier": 1.0}  # where the descent begins
SETTLED = 1.02  # so does a μ that grows less than this in a decade: the penalty no longer acts
RIVAL = 1.01  # a second dip this close to the best on the coarse scan may hide a lower minimum
STEP, CLOSE = 0.2, 0.02  # in t: the first step from a guess, and the least between two trials
ALIKE = 0.3  # the share by which two samples' scores may differ in their bend
ENOUGH = 2e-7  # the gain in score that is not worth another fit


class Trial(NamedTuple):
    """As much of a fit as the search needs."""

    loo_score: float
    train_score: float
    mu: float
    days: float


def best_fit(
    trial_at: Callable[[float], Trial],
    fit_at: Callable[[float], Fit],
    name: str,
    guess: float | None = None,
) -> Fit:
    """The fit at the λ that `_search` finds, under the score `name`."""
    t, trials = _search(trial_at, name, guess)
    best = min(trials, key=lambda tried: trials[tried].loo_score)
    fit = fit_at(10.0**t)
    # The bottom of a dip is interpolated, so it can be wrong where the score jumps.
    agrees = fit.loo_score <= trials[best].loo_score + ENOUGH
    return fit if t == best or agrees else fit_at(10.0**best)


def best_trials(samples: Iterable[Callable[[float], Trial]], guess: float) -> Iterator[Trial]:
    """For each of several similar samples, what a trial at the best λ near `guess` would give.

    It is read off the trials around it, so the score must be the Ignorance, which has no jumps.
    """
    centre, shape = float(np.log10(guess)), None
    for trial_at in map(cache, samples):
        found = None if shape is None else _search_like(shape, trial_at, centre)
        t, trials = found or _search(trial_at, "ignorance", guess)
        near = sorted(trials, key=lambda tried: abs(tried - t))[:5]
        if shape is None and len(near) > 3 and abs(t - centre) < STEP:
            shape = _through(near[:4], [trials[u].loo_score for u in near[:4]], centre)
        yield Trial(*_through(near, [trials[u] for u in near], t)[-1].tolist())


def _search_like(
    shape: np.ndarray, trial_at: Callable[[float], Trial], centre: float
) -> tuple[float, dict[float, Trial]] | None:
    """`_search`, for a score that bends like the cubic `shape` in t − centre. It saves a trial.

    None if the minimum is not near the centre, or the score bends otherwise.
    """
    offsets = np.linspace(-2 * STEP, 2 * STEP, 1601)
    if np.polyval(np.polyder(shape, 2), offsets[[0, -1]]).min() <= 0:
        return None  # It is not convex, so there may be a second dip.
    trials = {t: trial_at(10.0**t) for t in (centre, centre - STEP)}
    while len(trials) < 5:
        rest = [trial.loo_score - np.polyval(shape, t - centre) for t, trial in trials.items()]
        curve = np.polyadd(shape, _through([*trials], rest, centre))
        scores = np.polyval(curve, offsets)
        is_alike = abs(curve[-3] - shape[-3]) < ALIKE * shape[-3]
        if not (is_alike and 0 < scores.argmin() < len(offsets) - 1):
            break
        t = centre + offsets[scores.argmin()]
        nearest = min(trials, key=lambda tried: abs(tried - t))
        if abs(t - nearest) < CLOSE:
            if len(trials) > 2:
                return t, trials
            t = nearest + np.copysign(CLOSE, t - nearest)
        trials[t] = trial_at(10.0**t)
    return None


def _through(points: list[float], values: ArrayLike, origin: float) -> np.ndarray:
    """The polynomial in t − origin that has these values at these points, highest power first."""
    return np.linalg.solve(np.vander(np.subtract(points, origin)), np.asarray(values, dtype=float))


def _search(
    trial_at: Callable[[float], Trial], name: str, guess: float | None
) -> tuple[float, dict[float, Trial]]:
    """The best t, and all trials. Scan by decades, or walk downhill from a `guess`; then refine."""
    trials: dict[float, Trial] = {}

    def score(t: float) -> float:
        if t not in trials:
            trials[t] = trial_at(10.0**t)
        return trials[t].loo_score

    def least() -> float:
        return min(map(score, trials))

    if guess is not None and 10**LOWEST < guess < 10**HIGHEST:
        t = float(np.log10(guess))
        score(t)
        _walk(score, t, -STEP)
        if len(trials) == 2:
            _walk(score, t, STEP)
    else:
        t = top = FIRST[name]
        while t > LOWEST and score(t) <= HOPELESS[name] * least():
            score(t := t - 1)
            if trials[t].mu <= SETTLED * trials[t + 1].mu and score(t) > score(t + 1) - 10 * ENOUGH:
                break
        # No greater λ can win once its training score, which only rises, is above the best.
        while top < 1 and trials[top].train_score <= least():
            score(top := top + 1)
        if top == 1 and score(1.0) <= score(0.0):
            _walk(score, 1.0, 1.0)

    doubt = ENOUGH / 200 if guess is None else 5 * ENOUGH
    grid, bar = sorted(trials), RIVAL * least()
    bottoms = [
        _refine(score, trials, low, t, high, doubt)
        for low, t, high in zip(grid, grid[1:], grid[2:], strict=False)
        if score(t) <= min(score(low), score(high), bar)
    ]
    best = min(trials, key=score)
    return min([(score(best), best), *bottoms])[1], trials


def _walk(score: Callable[[float], float], t: float, step: float) -> None:
    """Go on in growing steps while the score falls."""
    while LOWEST < t < HIGHEST:
        last, t = t, min(max(t + step, LOWEST), HIGHEST)
        if score(t) >= score(last):
            return
        step = min(max(2 * step, -1), 1)


def _refine(
    score: Callable[[float], float],
    tried: Iterable[float],
    low: float,
    t: float,
    high: float,
    doubt: float,
) -> tuple[float, float]:
    """The score and place of a minimum. The best point `t` stays between `low` and `high`.

    It is found when leaving out the farthest point would cost less than `doubt` in score.
    """
    widths = [np.inf] * 3
    for _ in range(40):
        left = (score(t) - score(low)) / (t - low)
        right = (score(high) - score(t)) / (high - t)
        bend = (right - left) / (high - low)
        if bend <= 0 or high - low < 0.005:
            break
        near = sorted(tried, key=lambda other: abs(other - t))[:5]
        value, new = _bottom(score, near, low, high)
        if new == t:  # no bottom in sight, as beside a jump: take the parabola's
            new = (low + t) / 2 - left / (2 * bend)
        elif len(near) > 3 and abs((near[1] - t) * (near[2] - t)) < 0.03:
            # Curves through distant points alone might agree by chance.
            _, other = _bottom(score, near[:-1], low, high)
            if abs(new - t) < CLOSE and bend * (new - other) ** 2 < doubt:
                return value, new
        if abs(new - t) < (least := min(CLOSE, (high - low) / 4)):
            new = t + least if high - t > t - low else t - least
        elif high - low > max(widths[-3] / 2, 0.5):  # the steps creep along a lopsided dip
            new = (t + (high if high - t > t - low else low)) / 2
        widths.append(high - low)
        if score(new) < score(t):
            t, new = new, t
        low, high = (new, high) if new < t else (low, new)
    return score(t), t


def _bottom(
    score: Callable[[float], float], points: list[float], low: float, high: float
) -> tuple[float, float]:
    """The least value from `low` to `high` of the polynomial through the points, and its place."""
    centre = points[0]
    curve = _through(points, [score(t) for t in points], centre)
    turns = np.roots(np.polyder(curve)).real + centre
    places = np.append(turns[(low < turns) & (turns < high)], centre)
    values = np.polyval(curve, places - centre)
    return float(values.min()), float(places[values.argmin()])
