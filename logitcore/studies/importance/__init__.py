"""Which inputs matter: groups of them, ranked by what is lost on unseen days without each."""

from logitcore.studies.importance.groups import NEAR_DUPLICATE, removable
from logitcore.studies.importance.ranks import COLUMNS, Ranking, importance_at, ranking

__all__ = ["COLUMNS", "NEAR_DUPLICATE", "Ranking", "importance_at", "ranking", "removable"]
