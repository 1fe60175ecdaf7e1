"""The search for the λ with the least leave-one-out score, in t = log₁₀ λ."""

from collections.abc import Callable

import numpy as np

from logitcore.fitting.fit import Fit

LOWEST, HIGHEST = -8.0, 6.0
# A score this many times the best ends the descent. Once over-fitted forecasts reach 0 and 1, the
# Brier score has no slope left and the formula shows false dips, so its descent ends sooner.
HOPELESS = {"ignorance": 1.1, "brier": 1.01}
SETTLED = 1.02  # so does a μ that grows less than this in a decade: the penalty no longer acts
RIVAL = 1.01  # a second dip this close to the best on the coarse scan may hide a lower minimum
ENOUGH = 2e-7  # the gain in score that is not worth another fit


def best_fit(fit_at: Callable[[float], Fit], guess: float | None = None) -> Fit:
    """Scan λ by decades, or walk downhill from a `guess`; then refine each dip by parabolas."""
    fits: dict[float, Fit] = {}

    def score(t: float) -> float:
        if t not in fits:
            fits[t] = fit_at(10.0**t)
        return fits[t].loo_score

    if guess is not None and 10**LOWEST < guess < 10**HIGHEST:
        t = float(np.log10(guess))
        score(t)
        _walk(score, t, -0.2)
        if len(fits) == 2:
            _walk(score, t, 0.2)
    else:
        t = 1.0
        while t > LOWEST and score(t) <= HOPELESS[fits[t].score] * min(map(score, fits)):
            score(t := t - 1)
            if fits[t].mu <= SETTLED * fits[t + 1].mu and score(t) > score(t + 1) - 10 * ENOUGH:
                break
        if score(1.0) <= score(0.0):
            _walk(score, 1.0, 1.0)

    grid = sorted(fits)
    least = min(map(score, grid))
    for low, t, high in zip(grid, grid[1:], grid[2:], strict=False):
        if score(t) <= min(score(low), score(high), RIVAL * least):
            _refine(score, low, t, high)
    return min(fits.values(), key=lambda fit: fit.loo_score)


def _walk(score: Callable[[float], float], t: float, step: float) -> None:
    """Go on in growing steps while the score falls."""
    while LOWEST < t < HIGHEST:
        last, t = t, min(max(t + step, LOWEST), HIGHEST)
        if score(t) >= score(last):
            return
        step = min(max(2 * step, -1), 1)


def _refine(score: Callable[[float], float], low: float, t: float, high: float) -> None:
    """Close in on a minimum, keeping the best point `t` between `low` and `high`."""
    widths = [np.inf] * 3
    for _ in range(40):
        left = (score(t) - score(low)) / (t - low)
        right = (score(high) - score(t)) / (high - t)
        bend = (right - left) / (high - low)
        if bend <= 0 or high - low < 0.02:
            return
        new = (low + t) / 2 - left / (2 * bend)
        if bend * (new - t) ** 2 < ENOUGH or abs(new - t) < 0.01:
            # A parabola through distant points may agree by chance: look close by first.
            if (high - t) * (t - low) < 0.005:
                return
            new = t + 0.04 if high - t > t - low else t - 0.04
        elif high - low > max(widths[-3] / 2, 0.5):  # parabolas creep along a lopsided dip
            new = (t + (high if high - t > t - low else low)) / 2
        widths.append(high - low)
        if score(new) < score(t):
            t, new = new, t
        low, high = (new, high) if new < t else (low, new)
