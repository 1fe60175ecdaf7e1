"""Which inputs matter: what is lost without each group, and how often it is selected."""

from logitcore.cli.table_command import table_command
from logitcore.studies.importance import importance_at

importance = table_command("importance", importance_at)
