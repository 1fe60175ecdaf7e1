"""What-if analysis: perturb one day's forecasts, and attribute its probability to variables."""

from logitcore.archives.columns import category_column
from logitcore.studies.what_if.attribution import (
    background_groups,
    contributions,
    notable_days,
    probability_attributions,
)
from logitcore.studies.what_if.bands import allows_no_effect, allows_no_turn, band, shifts_of
from logitcore.studies.what_if.dial_ranges import DialRange, level_range, season_range, spread_range
from logitcore.studies.what_if.dial_steps import dial_steps
from logitcore.studies.what_if.effects import (
    axis_unit,
    dependent_shares,
    effect_axes,
    partial_effect,
    turning_point,
)
from logitcore.studies.what_if.perturbation import Dial, check_setting, dials, perturbed_day
from logitcore.studies.what_if.sensitivity import (
    active_inputs,
    ranked_dials,
    responds_to,
    responds_to_spread,
)
from logitcore.studies.what_if.settings import (
    Changes,
    checked_changes,
    complete_rows,
    day_name,
    day_row,
    dial_offer,
    reference_probabilities,
    starting_days,
    with_families,
)
from logitcore.studies.what_if.twins import Twins, cancelling_twins
from logitcore.studies.what_if.variable_dials import variable_dials

__all__ = [
    "Twins",
    "allows_no_effect",
    "allows_no_turn",
    "band",
    "cancelling_twins",
    "shifts_of",
    "variable_dials",
    "Changes",
    "Dial",
    "DialRange",
    "active_inputs",
    "axis_unit",
    "background_groups",
    "category_column",
    "check_setting",
    "checked_changes",
    "complete_rows",
    "contributions",
    "day_name",
    "day_row",
    "dependent_shares",
    "dial_offer",
    "dial_steps",
    "dials",
    "effect_axes",
    "level_range",
    "notable_days",
    "partial_effect",
    "perturbed_day",
    "probability_attributions",
    "ranked_dials",
    "reference_probabilities",
    "responds_to",
    "responds_to_spread",
    "season_range",
    "spread_range",
    "starting_days",
    "turning_point",
    "with_families",
]
