"""Which inputs matter: their contributions, the fewest that are enough, and their ranking."""

from logitcore.studies.importance.group_ranking import COLUMNS, Ranking, importance_at, ranking
from logitcore.studies.importance.groups import NEAR_DUPLICATE

__all__ = ["COLUMNS", "NEAR_DUPLICATE", "Ranking", "importance_at", "ranking"]
