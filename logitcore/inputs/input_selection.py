"""The words of `Setup.without` and `Setup.only`, and the inputs that they stand for.

A word names a variable (`mslp`), its members (`mslp_e`), a column or summary in every form
(`mslp_h`), or one form (`mslp_h_sq`, `mslp_h:plain`, `mslp_e:squared`). So it keeps its meaning
in another set of inputs. Where a column bears a derived input's name, `mslp_mean:alone` tells
the two apart.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.inputs import sets
from logitcore.inputs.features import OF_MEMBERS, PRODUCTS, TRANSFORMS, Input
from logitcore.inputs.setup import Setup
from logitcore.words import listed

Words = tuple[str, ...]
LONGEST_PICK = 60  # characters that a heading has room for


def words_for(item: Input) -> Words:
    """Every word that names this input, the broadest first."""
    families = []
    if item.product in ("e", "share", "var", "spread"):
        family = f"{item.variable}_{'spread' if item.product == 'var' else item.product}"
        families = [family, *([f"{family}:{item.transform}"] if item.product == "e" else [])]
    if not item.sources or item.product == "share":
        stem = item.name
    else:
        stem = f"{item.variable}_{item.product}" if item.product in OF_MEMBERS else item.sources[0]
    found = (item.variable, *families, stem, item.name, f"{stem}:{item.transform}")
    return (*dict.fromkeys(found), f"{item.name}:alone")


def named(inputs: Iterable[Input], words: Collection[str]) -> tuple[Input, ...]:
    """The inputs that any of these words names."""
    asked = set(words)
    return tuple(item for item in inputs if asked and not asked.isdisjoint(words_for(item)))


def exact_words(inputs: Sequence[Input], names: Collection[str]) -> Words:
    """A word for each of `names` that picks it from `inputs`, and no other input.

    It is the input's own name, unless that names more: `mslp_h` takes its square along.
    """
    reach, by_name = _reach(inputs), {item.name: item for item in inputs}
    return tuple(
        next(w for w in (name, *words_for(by_name[name])[-2:]) if reach[w] == {name})
        for name in names
    )


def picked(archive: Archive, name: str, only: Collection[str]) -> tuple[Input, ...]:
    """The inputs of a set that `only` names. With no words, the whole set."""
    inputs = sets.resolve(archive, name)
    return named(inputs, only) if only else inputs


def remaining(
    archive: Archive, name: str, without: Collection[str], only: Collection[str] = ()
) -> tuple[Input, ...]:
    """The inputs picked from a set, but for those left out."""
    inputs = picked(archive, name, only)
    out = set(named(inputs, without))
    return tuple(item for item in inputs if item not in out) if out else inputs


def is_empty(archive: Archive, setup: Setup) -> bool:
    """Whether knock-outs leave nothing to fit. The season alone counts only if it was picked."""
    if not setup.without:
        return False
    left = remaining(archive, setup.inputs, setup.without, setup.only)
    return not any(item.sources or setup.only for item in left)


def emptied(archive: Archive, setup: Setup, names: Sequence[str]) -> list[str]:
    """Those of these sets that the set-up's knock-outs leave empty."""
    return [name for name in names if is_empty(archive, setup.with_set(name))]


def left_out_of(archive: Archive, setup: Setup, names: Sequence[str]) -> Words:
    """The set-up's knock-outs that touch these sets. It also keeps those made in other sets."""
    if not setup.without:
        return ()
    inputs = [item for n in names for item in sets.resolve(archive, setup.with_set(n).inputs)]
    return tuple(word for word in setup.without if named(inputs, [word]))


def set_to_pick_from(archive: Archive, names: Sequence[str], only: Collection[str]) -> str:
    """The first of these sets in which every word names an input; failing that, the first."""
    fitting = (n for n in names if _reach(sets.resolve(archive, n)).keys() >= set(only))
    return next(fitting, names[0]) if only else names[0]


def offers(archive: Archive, name: str) -> dict[str, str]:
    """What can be picked from a set, as words with plain names, no two alike.

    Each variable comes whole, then its members together, then input by input.
    """
    inputs = sets.resolve(archive, name)
    reach, found = _reach(inputs), {}
    for item, word in zip(inputs, exact_words(inputs, [i.name for i in inputs]), strict=True):
        if (count := len(reach[item.variable])) > 1:
            found[item.variable] = f"{item.about.label}: {'both' if count == 2 else 'all'} inputs"
        if item.product == "e" and 1 < len(reach[f"{item.variable}_e"]) < count:
            found[f"{item.variable}_e"] = f"{item.about.label}: all members"
        found[word] = item.label
    uses = Counter(found.values())
    return {word: f"{text} ({word})" if uses[text] > 1 else text for word, text in found.items()}


def adding(inputs: Sequence[Input], without: Words, names: Collection[str]) -> Words:
    """The words after leaving out these inputs too."""
    reach = _reach(inputs)
    out = {item.name for item in named(inputs, without)}
    new = _covering(inputs, reach, set(names) - out, out | set(names))
    kept = (w for w in without if not (reach[w] and any(reach[w] <= reach[n] for n in new)))
    return (*kept, *new)


def removing(inputs: Sequence[Input], without: Words, names: Collection[str]) -> Words:
    """The words after bringing these inputs back."""
    reach = _reach(inputs)
    kept = tuple(word for word in without if reach[word].isdisjoint(names))
    out = {item.name for item in named(inputs, without)} - set(names)
    loose = out - {item.name for item in named(inputs, kept)}
    return (*kept, *_covering(inputs, reach, loose, out))


def labels(archive: Archive, name: str, without: Words) -> dict[str, str]:
    """Each word's plain name, taken from this set where it has such an input."""
    found: dict[str, str] = {}
    for source in (name, _everything(archive)):
        for item in sets.resolve(archive, source) if len(found) < len(set(without)) else ():
            for word in set(without).intersection(words_for(item)):
                found.setdefault(word, _label(item, word))
    return {word: found[word] for word in without if word in found}


def changes(archive: Archive, setup: Setup, brief: bool = True) -> str:
    """Such as "only Rain; Pressure · without Rain, members", or "" for a set as it comes."""
    parts = []
    for how, words in (("only", setup.only), ("without", setup.without)):
        if names := labels(archive, setup.inputs, words).values():
            few = 1 if how == "only" and len("; ".join(names)) > LONGEST_PICK else 3
            parts.append(f"{how} {listed(names, few if brief else len(names), '; ')}")
    return " · ".join(parts)


def set_label(archive: Archive, setup: Setup, short: bool = False) -> str:
    """The title of the set-up's set, or its `short` name, with the knock-outs that change it."""
    inputs = picked(archive, setup.inputs, setup.only) if setup.without else ()
    felt = tuple(word for word in setup.without if named(inputs, [word]))
    if setup.only:
        name = "the pick" if short else "Your pick"
    elif setup.inputs in sets.SETS and (short or felt):  # Its title may no longer be true.
        name = setup.inputs
    else:
        name = sets.set_title(archive, setup.inputs)
    out = listed(labels(archive, setup.inputs, felt).values(), 2, "; ") if felt else ""
    return f"{name} without {out}" if out else name


def checked(
    archive: Archive, names: Sequence[str], given: Iterable[str], verb: str = "leave out of"
) -> Words:
    """A user's words, each of which must name something in one of these sets."""
    # A file's column 'age' is read without its quotation marks.
    words = tuple(dict.fromkeys(re.sub(r"^'([^']+)'", r"\1", word) for word in given))
    inputs = [item for name in names if words for item in sets.resolve(archive, name)]
    if idle := [word for word in words if not named(inputs, [word])]:
        variables = dict.fromkeys(item.variable for item in inputs)
        single = dict.fromkeys(item.name for item in inputs if item.name not in variables)
        raise InputError(
            f"There is no input {idle[0]!r:.80} to {verb} {' or '.join(names)}. Name a "
            f"variable ({listed(variables)}){f' or an input ({listed(single)})' if single else ''}."
        )
    return words


def _everything(archive: Archive) -> str:
    return str(sets.Mix(archive.variables, tuple(PRODUCTS), tuple(TRANSFORMS)))


def _reach(inputs: Sequence[Input]) -> dict[str, set[str]]:
    reach = defaultdict(set)
    for item in inputs:
        for word in words_for(item):
            reach[word].add(item.name)
    return reach


def _covering(
    inputs: Sequence[Input], reach: dict[str, set[str]], names: set[str], allowed: set[str]
) -> Words:
    """The broadest words that cover `names` and stay within `allowed`."""
    found = (
        next((word for word in words_for(item) if reach[word] <= allowed), item.name)
        for item in inputs
        if item.name in names
    )
    return tuple(dict.fromkeys(found))


def _label(item: Input, word: str) -> str:
    if word == item.variable:
        return item.about.label
    if word == f"{item.variable}_share":
        return f"{item.about.label}, {PRODUCTS['share']}"
    label = item.group if word.partition(":")[0] == f"{item.variable}_e" else item.label
    form = TRANSFORMS[item.transform]
    if word.endswith(":plain"):
        return f"{label}, {form}"
    one_form = word == item.name or word.endswith((f":{item.transform}", ":alone"))
    return label if one_form else label.removesuffix(f", {form}")
