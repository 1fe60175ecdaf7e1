"""Which few inputs are enough: the best subset of each size, and its skill on unseen days."""

from logitcore.cli.table_command import table_command
from logitcore.studies.importance.shortlist import shortlist_at

shortlist = table_command("shortlist", shortlist_at, grouped=False)
