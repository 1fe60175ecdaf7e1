"""Which inputs matter: groups of them, ranked by what is lost on unseen days without each."""

from logitcore.studies.importance.group_ranking import COLUMNS, Ranking, importance_at, ranking
from logitcore.studies.importance.groups import NEAR_DUPLICATE

__all__ = ["COLUMNS", "NEAR_DUPLICATE", "Ranking", "importance_at", "ranking"]
