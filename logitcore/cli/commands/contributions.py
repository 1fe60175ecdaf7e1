"""Where the skill comes from: each variable's share, and that of its run and its ensemble."""

from logitcore.cli.table_command import table_command
from logitcore.studies.importance.contributions import contributions_at

contributions = table_command("contributions", contributions_at)
