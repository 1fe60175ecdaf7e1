"""Groups of variables that count as one, wherever skill or a probability is shared out."""

from collections.abc import Iterable, Mapping

from logitcore.archives.archive import Archive
from logitcore.archives.columns import Variable, category_column
from logitcore.errors import InputError
from logitcore.inputs.features import Input
from logitcore.words import listed

Groups = tuple[tuple[str, tuple[str, ...]], ...]
"""Each group's name, with its variables. Groups never change a fit."""


def variables_of(archive: Archive) -> list[str]:
    """The variables that can be grouped. A column's categories are one, and so is the season."""
    names = dict.fromkeys(category_column(name) or name for name in archive.variables)
    return [*names, "season"] if archive.dated else list(names)


def checked(archive: Archive, given: Mapping[str, str | Iterable[str]] | None) -> Groups:
    """The groups of a mapping such as {"Cloud": ["low_cloud", "mid_cloud"]}, or a refusal."""
    if not isinstance(given, Mapping | None):
        raise InputError(f'groups must be like {{"Cloud": ["low", "mid"]}}; got {given!r:.80}.')
    known, taken, groups = variables_of(archive), dict[str, str](), []
    for name, names in (given or {}).items():
        several = isinstance(names, Iterable) and not isinstance(names, str)
        members = tuple(dict.fromkeys(map(str, names if several else [names])))
        if not isinstance(name, str) or not name.strip() or not members:
            raise InputError(f"A group needs a name and its variables; got {name!r:.80}.")
        if name in known and name not in members:
            raise InputError(f"The group {name!r:.80} has another variable's name. Rename it.")
        for member in members:
            if member not in known:
                raise InputError(
                    f"The group {name!r:.80} names {member!r:.80}, which is no variable of "
                    f"{archive.name}. Choose from {listed(known, 20)}."
                )
            if (other := taken.setdefault(member, name)) != name:
                raise InputError(
                    f"{member} is in both {other!r:.80} and {name!r:.80}. Keep it in one group."
                )
        groups.append((name, members))
    return tuple(groups)


def variable_of(item: Input, groups: Groups) -> str:
    """The variable that an input counts for: its group, or its own."""
    own = category_column(item.variable) or item.variable
    return next((name for name, members in groups if own in members), own)


def about(archive: Archive, name: str, groups: Groups) -> Variable:
    """The plain name of a result of `variable_of`. A group has its first variable's colour."""
    if not (members := dict(groups).get(name)):
        return archive.about(name)
    first = archive.about(members[0])
    return Variable(name, kind=first.kind, place=first.place)
