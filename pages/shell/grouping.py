"""The visitor's groups of variables, kept in the link as `groups`."""

import json

from logitcore.archives import Archive
from logitcore.inputs import variable_groups
from logitcore.inputs.variable_groups import Groups
from pages.shell import choices


def chosen(archive: Archive) -> Groups:
    """The link's groups. Those that this data cannot have are reset, with a notice."""
    return choices.parsed("groups", lambda t: variable_groups.checked(archive, json.loads(t)), ())


def save(groups: Groups) -> None:
    """Make these the groups of every page. It suits a callback."""
    if groups:
        choices.put("groups", json.dumps(dict(groups), ensure_ascii=False, separators=(",", ":")))
    else:
        choices.drop("groups")
