"""Sets of inputs: the named ones, and any mix of variables × products × transforms."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from urllib.parse import quote, unquote
from weakref import WeakKeyDictionary

from logitcore.archives.archive import CONTROL_STANDS_IN, Archive
from logitcore.archives.columns import Variable
from logitcore.errors import InputError
from logitcore.inputs.features import OF_MEMBERS, PRODUCTS, ROOTS, SEASON, TRANSFORMS, Input

RECOMMENDED = "recommended"
SHARES_ABOVE = (0.1, 1.0, 2.0, 5.0)  # mm


@dataclass(frozen=True)
class Mix:
    """A set made of variables × products × transforms, written `prcp+mslp:h+mean:plain+squared`."""

    variables: tuple[str, ...]
    products: tuple[str, ...]
    transforms: tuple[str, ...]

    def __str__(self) -> str:
        parts = (self.variables, self.products, self.transforms)
        return ":".join("+".join(quote(word, safe="") for word in part) for part in parts)

    @classmethod
    def parse(cls, text: str) -> "Mix":
        parts = [tuple(unquote(w) for w in part.split("+") if w) for part in text.split(":")]
        if len(parts) != 3 or set(parts[1]) - set(PRODUCTS) or set(parts[2]) - set(TRANSFORMS):
            raise InputError(
                f"{text!r} is not a set of inputs. Name one of {', '.join(SETS)}, or write a mix "
                f"such as prcp+mslp:h+mean:plain+squared (products: {', '.join(PRODUCTS)}; "
                f"transforms: {', '.join(TRANSFORMS)})."
            )
        return cls(*parts)


@dataclass(frozen=True)
class NamedSet:
    title: str
    every_variable: bool
    """If not, the observed variable alone: rain, in the paper."""
    products: tuple[str, ...]
    transforms: tuple[str, ...]


SETS = {
    # Its products and transforms depend on the variable: see _recommended.
    RECOMMENDED: NamedSet("suits the data", True, (), ()),
    "summary": NamedSet("run, mean, variance", True, ("h", "mean", "var"), ("plain", "squared")),
    "root": NamedSet("square roots", False, ("h", "c", "mean", "var"), ("root",)),
    "I": NamedSet("one run", False, ("h",), ("plain",)),
    "II": NamedSet("runs and squares", True, ("h",), ("plain", "squared")),
    "III": NamedSet("whole ensemble", False, ("h", "c", "e"), ("plain",)),
    "IV": NamedSet("ensembles and squares", True, ("h", "c", "e"), ("plain", "squared")),
    "all": NamedSet("every column as it is", True, ("h", "c", "e", "other"), ("plain",)),
}
PAPER_VARIABLES = ("prcp", "mslp", "t2m")
_resolved: WeakKeyDictionary[Archive, dict[str, tuple[Input, ...]]] = WeakKeyDictionary()


def set_title(archive: Archive, name: str) -> str:
    if name in SETS:
        return f"{name}: {SETS[name].title}"
    mix = Mix.parse(name)
    names = ", ".join(archive.about(v).label for v in mix.variables[:3])
    if len(mix.variables) == 1 and mix.products == SETS["all"].products:
        return f"{names} only"
    return f"Mix: {names}" + (", …" if len(mix.variables) > 3 else "")


def available_sets(archive: Archive) -> list[str]:
    """The named sets for which the archive has any input."""
    return [name for name in SETS if any(_found(archive, name))]


def offered_sets(archive: Archive) -> list[str]:
    """The available sets that are what their titles say. One run is no "whole ensemble"."""
    present = available_products(archive)
    needs = {"summary": "mean", "III": "e", "IV": "e"}
    return [n for n in available_sets(archive) if n not in needs or needs[n] in present]


def released_default(archive: Archive) -> str:
    """The set that `fit`, `lasso` and `skill` fall back on, as does a link without inputs."""
    return next(name for name in SETS if name != RECOMMENDED and any(_found(archive, name)))


def paper_sets(archive: Archive) -> list[str]:
    """The sets among I to IV that the archive has and that differ from each other."""
    distinct: dict[tuple[Input, ...], str] = {}
    for name in filter(available_sets(archive).__contains__, ("I", "II", "III", "IV")):
        distinct.setdefault(resolve(archive, name), name)
    return list(distinct.values())


def one_variable_sets(archive: Archive) -> list[str]:
    """A mix for each variable, with all of its columns; none if there is only one variable."""
    names = archive.variables if len(archive.variables) > 1 else ()
    return [str(Mix((name,), SETS["all"].products, ("plain",))) for name in names]


def available_products(archive: Archive) -> list[str]:
    """The keys of PRODUCTS that the archive has, or can compute from its members."""
    present = {column.product for column in archive.columns}
    if "e" in present:
        present |= {"mean", "var", "spread"}
    if present & {"var", "spread"}:
        present |= {"var", "spread"}
    if any(c.product == "e" and _is_amount(archive.about(c.variable)) for c in archive.columns):
        present.add("share")
    return [product for product in PRODUCTS if product in present]


def resolve(archive: Archive, name: str) -> tuple[Input, ...]:
    """The inputs of a named set or a mix, season first. `select_cases` may leave some out."""
    known = _resolved.setdefault(archive, {})
    if name not in SETS:  # Mixes are without number.
        return _resolve(archive, name)
    if name not in known:
        known[name] = _resolve(archive, name)
    return known[name]


def _resolve(archive: Archive, name: str) -> tuple[Input, ...]:
    mix = _mix(archive, name)
    unknown = [v for v in mix.variables if v not in archive.columns_by_variable]
    if unknown and name not in SETS:
        raise InputError(
            f"{archive.name} has no variable {unknown[0]!r}. "
            f"Choose from {', '.join(archive.variables[:20])}."
        )
    found = list(dict.fromkeys(_found(archive, name)))
    if name == "summary":
        found = [item for item in found if (item.product, item.transform) != ("var", "squared")]
    if not found:
        raise InputError(
            f"{archive.name} has none of the columns that {name!r} asks for. "
            f"Choose another mix, or one of the sets {', '.join(available_sets(archive))}."
        )
    return _named_apart([*(SEASON if archive.dated else ()), *found])


def absences(archive: Archive, name: str) -> list[str]:
    """What the set would use if the archive had it, a sentence each."""
    mix, notes = _mix(archive, name), []
    lacking = [
        archive.about(v).label.lower() for v in PAPER_VARIABLES if v not in archive.variables
    ]
    if name in ("II", "IV", "summary") and lacking:
        notes.append(f"This data has no {' or '.join(lacking)} forecasts.")
    present = available_products(archive)
    takes_run = name == RECOMMENDED or ("h" in mix.products and name != "all")
    if takes_run and run_by_control(archive) & set(mix.variables):
        present.append("h")
        notes.append(CONTROL_STANDS_IN)
    lacking = [PRODUCTS[p] for p in mix.products if p not in present]
    if name != "all" and lacking:
        notes.append(f"Not in this data: {', '.join(lacking)}.")
    if "share" in mix.products and "share" in available_products(archive):
        others = (archive.about(v) for v in mix.variables)
        if names := [about.label for about in others if not _is_amount(about)]:
            notes.append(f"Shares are for rain only, not for {', '.join(names)}.")
    if ROOTS.keys() & mix.transforms:
        signed = [archive.about(v).label for v in mix.variables if v not in archive.non_negative]
        if signed:
            notes.append(f"No root is taken of {', '.join(signed)}: it has negative values.")
    return notes


def _mix(archive: Archive, name: str) -> Mix:
    if name not in SETS:
        return Mix.parse(name)
    named = SETS[name]
    variables = archive.variables if named.every_variable else (archive.observed,)
    return Mix(variables, named.products, named.transforms)


def _found(archive: Archive, name: str) -> Iterator[Input]:
    return _recommended(archive) if name == RECOMMENDED else _inputs(archive, _mix(archive, name))


def _recommended(archive: Archive) -> Iterator[Input]:
    for name, columns in archive.columns_by_variable.items():
        about, products = archive.about(name), [column.product for column in columns]
        lone_member = ("e",) if products.count("e") == 1 else ()
        parts: dict[tuple[str, ...], tuple[str, ...]]
        if _is_amount(about) and name in archive.non_negative:
            parts = {("h", "c", *lone_member, "mean", "spread", "share", "other"): ("cbrt",)}
        else:
            run = "h" if "h" in products else "c"
            # A square of rain can turn a downpour into 0 %.
            centre = ("plain",) if about.kind == "rain" else ("plain", "squared")
            parts = {(run, *lone_member, "mean"): centre, ("spread", "other"): ("plain",)}
        for part in parts.items():
            yield from _inputs(archive, Mix((name,), *part))


def _is_amount(about: Variable) -> bool:
    """Rain as it falls, not already raised to a power."""
    return (about.kind, about.unit) == ("rain", "mm")


def _inputs(archive: Archive, mix: Mix) -> Iterator[Input]:
    for name in dict.fromkeys(mix.variables):
        for plain in _products(archive, name, mix.products):
            if plain.product == "share":  # the same under any root
                yield plain
                continue
            if "plain" in mix.transforms:
                yield plain
            if "squared" in mix.transforms:
                yield replace(plain, name=f"{plain.name}_sq", transform="squared")
            if plain.product in ("var", "spread"):
                plain = replace(plain, name=f"{name}_spread", product="var")
            for root in ROOTS:
                if root in mix.transforms and name in archive.non_negative:
                    yield replace(plain, name=f"{plain.name}_{root}", transform=root)


def _products(archive: Archive, name: str, products: tuple[str, ...]) -> Iterator[Input]:
    columns = archive.columns_by_variable.get(name, [])
    if "other" not in products and all(column.product == "other" for column in columns):
        return  # As for every column of a plain table.
    about = archive.about(name)
    members = tuple(column.name for column in columns if column.product == "e")
    given = {column.product: column.name for column in columns if column.product in OF_MEMBERS}
    scatter = tuple(given[product] for product in ("var", "spread") if product in given)
    if {"e", "other"} <= set(products):  # Every column: summaries stand in for absent members.
        products = (*products, *given)
    if "h" in products and name in run_by_control(archive):
        products = (*products, "c")
    for product in filter(products.__contains__, PRODUCTS):
        if product == "share":
            for amount in SHARES_ABOVE if len(members) > 1 and _is_amount(about) else ():
                stem = f"{name}_share_{amount:g}"
                yield Input(stem, name, product, sources=members, above=amount, about=about)
        elif product in OF_MEMBERS and len(members) > 1:
            yield Input(f"{name}_{product}", name, product, sources=members, about=about)
        elif product in ("var", "spread") and product not in given and scatter:
            yield Input(f"{name}_{product}", name, product, sources=scatter, about=about)
        for column in columns:
            if column.product == product:
                yield Input(
                    column.name,
                    name,
                    product,
                    sources=(column.name,),
                    about=about,
                    detail=column.detail,
                )


def run_by_control(archive: Archive) -> set[str]:
    """The variables whose control stands in for the high-resolution run."""
    if not archive.control_is_run:
        return set()
    held = {
        product: {c.variable for c in archive.columns if c.product == product} for product in "ch"
    }
    return held["c"] - held["h"]


def _named_apart(inputs: list[Input]) -> tuple[Input, ...]:
    """The inputs under distinct names. A file's column may be named like a derived input."""
    named: dict[str, Input] = {}
    for item in inputs:
        while item.name in named:
            item = replace(item, name=f"{item.name}_")
        named[item.name] = item
    return tuple(named.values())
