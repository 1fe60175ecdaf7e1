"""Change one day's forecast in its own units, and see what the model makes of it."""

from logitcore.studies.what_if.attribution import contributions, notable_days, steps, usual_days
from logitcore.studies.what_if.dial_ranges import Reach, level_reach, season_reach, spread_reach
from logitcore.studies.what_if.effects import effect, following_shares, quantities, turning_point
from logitcore.studies.what_if.perturbation import Dial, changed, dials, family
from logitcore.studies.what_if.sensitivity import active, feels, feels_spread, first_dials

__all__ = [
    "Dial", "Reach", "active", "changed", "contributions", "dials", "effect", "family", "feels",
    "feels_spread", "first_dials", "following_shares", "level_reach", "notable_days", "quantities",
    "season_reach", "spread_reach", "steps", "turning_point", "usual_days",
]  # fmt: skip
