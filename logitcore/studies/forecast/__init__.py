"""The week from one run: each day's probabilities, from fits on the days before that run."""

from logitcore.studies.forecast.days import Chance, Day, forecast_day
from logitcore.studies.forecast.runs import age, coming, first_days, gaps, is_old, plan, recent_week
from logitcore.studies.forecast.thresholds import AMOUNTS, drizzle_warning, events_of, usual_events
from logitcore.studies.forecast.week import (
    COLUMNS,
    cautions,
    forecast_at,
    plan_with_notes,
    run_in_words,
    table,
)

__all__ = [
    "AMOUNTS", "COLUMNS", "Chance", "Day", "age", "cautions", "coming", "drizzle_warning",
    "events_of", "first_days", "forecast_at", "forecast_day", "gaps", "is_old", "plan",
    "plan_with_notes", "recent_week", "run_in_words", "table", "usual_events",
]  # fmt: skip
