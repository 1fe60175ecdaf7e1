"""HeldOut, the one result of validation: forecasts for unseen days, with their scores and skill."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit, logit

from logitcore.fitting.fit import Fit
from logitcore.fitting.scores import SCORES
from logitcore.inputs.features import Array
from logitcore.validation.climatology import climatology_log_odds
from logitcore.validation.intervals import Estimate, luckiest_gain, mean_interval, skill_interval

Method = Literal["ten folds", "leave-one-out", "later days"]
SHRINKAGE = 3.0  # nats over all days that a penalised fit may leave unused; set on the simulator


@dataclass(frozen=True, eq=False)
class HeldOut:
    """A forecast for each day, from a fit that did not see the day. Every array has a value a day.

    Forecasts are log-odds, which keep near-certainty apart from certainty, ±inf.
    """

    y: Array
    log_odds: Array
    climatology: Array
    """The base rate of all other days or, for "later days", that of the training days."""
    base_rates: Array | None
    """What the same method forecasts without inputs. None if the training days never change."""
    method: Method
    dated: bool
    reference: "HeldOut | None" = None
    """What skill is measured against, if not climatology. `Yardstick.on` sets it and the score."""
    score: str = "ignorance"

    @classmethod
    def by_formula(cls, fit: Fit, y: Array, dated: bool, log_odds: Array) -> "HeldOut":
        """For a fit on the outcomes `y`, from its leave-one-out formula's checked `log_odds`."""
        exact = climatology_log_odds(y)
        if not fit.mu:
            return cls(y, exact, exact, exact, "leave-one-out", dated)
        base_rates = logit(y.mean()) + (y.mean() - y) / (y.var() * (len(y) - 1))
        return cls(y, log_odds, exact, base_rates, "leave-one-out", dated)

    @property
    def probability(self) -> Array:
        return expit(self.log_odds)

    def scores(self, score: str | None = None) -> Array:
        """Each day's score, on a scale where a fit with no inputs scores as climatology does.

        Holding out a wet spell lowers the folds' base rate just where it should be high. A
        forecast is forgiven that handicap until it draws level with climatology, and no further.
        Folds that are dealt in turn have an advantage instead, which is taken away.
        """
        score = score or self.score
        rule = SCORES[score].of_log_odds
        daily = rule(self.log_odds, self.y)
        if self.method != "ten folds" or self.base_rates is None:
            return daily
        climatology = self.climatology_scores(score)
        handicap = rule(self.base_rates, self.y) - climatology
        behind, worth = daily.mean() - climatology.mean(), handicap.mean()
        share = np.clip(behind / worth, 0, 1) if worth > 0 else 1
        if share == 1 and np.array_equal(self.log_odds, self.base_rates):
            return climatology  # the same, without rounding
        return daily - share * handicap

    def climatology_scores(self, score: str = "ignorance") -> Array:
        """Each day's score of climatology. It does not depend on the forecast."""
        return SCORES[score].of_log_odds(self.climatology, self.y)

    def reference_scores(self, score: str | None = None) -> Array:
        """Each day's score of the reference."""
        score = score or self.score
        return self.reference.scores(score) if self.reference else self.climatology_scores(score)

    def skill(self, score: str | None = None, over: "HeldOut | None" = None) -> Estimate:
        """1 − score / the reference's score, or `over` another forecast of the same days."""
        reference = over.scores(score or self.score) if over else self.reference_scores(score)
        return skill_interval(self.scores(score), reference, self.y, self.dated)

    def daily_skill(self) -> Array:
        """Each day's gain over the reference, scaled so that its mean is the skill."""
        reference = self.reference_scores()
        return (reference - self.scores()) / reference.mean()

    def gain_interval(self, daily: Array, sampling_error: float = 0.0) -> Estimate:
        """The mean of differences between `daily_skill`s on these days, with its interval.

        An input that no fit used gains exactly 0 here, which does not make that certain. So the
        interval always spans the gain that a useless input can show by luck. `sampling_error` is
        a further standard error, independent of the days'.
        """
        value, low, high = mean_interval(daily, self.y, self.dated)
        luck = luckiest_gain(1, 0.05) / self._nats
        half = float(np.hypot(max((high - low) / 2, luck), 2 * sampling_error))
        return Estimate(value, value - half, value + half)

    def long_run_interval(self, daily: Array, sampling_error: float = 0.0) -> Estimate:
        """`gain_interval`, but for the gain on a very long record, where the penalty costs less."""
        found = self.gain_interval(daily, sampling_error)
        return found._replace(high=found.high + SHRINKAGE / self._nats)

    @property
    def _nats(self) -> float:
        """What a skill of 1 is worth, over all days. Its share is much the same in either score."""
        reference = self.reference_scores("ignorance")
        return float(np.where(np.isfinite(reference), reference, -np.log(0.01)).sum())

    def without_fold_drift(self) -> Array:
        """The probability for comparing days with each other, as ROC and reliability do.

        The folds' base rates run against the weather, so a forecast with little else to go on
        would seem to know the weather backwards.
        """
        if (base := self.base_rates) is None:
            return self.probability
        own = (self.log_odds - base).round(6)
        # What the inputs explain of a wet spell does not move the intercept.
        explained = min(expit(own + base.mean()).var() / self.y.var(), 1)
        return expit(own + base.mean() + round(explained, 6) * (base - base.mean()))

    def of_climatology(self) -> "HeldOut":
        """Climatology itself, as a forecast of the same days."""
        return replace(self, log_odds=self.climatology, base_rates=self.climatology)

    def of_given(self, probability: Array) -> "HeldOut":
        """A forecast of the same days that was not trained on any of them."""
        return replace(self, log_odds=logit(probability), base_rates=None)

    def take(self, days: NDArray[np.intp] | NDArray[np.bool_]) -> "HeldOut":
        """The forecasts of these days only."""
        return replace(
            self,
            y=self.y[days],
            log_odds=self.log_odds[days],
            climatology=self.climatology[days],
            base_rates=None if self.base_rates is None else self.base_rates[days],
            reference=self.reference and self.reference.take(days),
        )
