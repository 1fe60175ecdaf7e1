"""Tables of an outcome and other columns, with no sign of weather forecasts, and their words."""

import numpy as np
import pandas as pd

from logitcore.archives.files import names, thresholds
from logitcore.archives.files.apply.numbers import labels
from logitcore.archives.files.apply.shaping import AGAINST
from logitcore.archives.files.detect.gauges import has_forecasts
from logitcore.archives.files.detect.table import Proposals, Table
from logitcore.archives.files.plan.proposals import Proposal, Strength
from logitcore.archives.findings import Question, Remedy
from logitcore.words import listed


def ordinary_inputs(tables: list[Table]) -> Proposals:
    """A plain table's `rain` joins its other inputs. With none, or for a model, it stays a run."""
    if not all(map(_is_plain, tables)):
        return
    yield Proposal("is_plain", True, Strength.FILES)
    for table in tables:
        others = table.having("input") or table.having("ignore") or table.shared("event")
        for name in table.open_to() if others or not table.having("obs") else ():
            role = table.roles[name]
            if (
                role.endswith("_h")
                and names.variable_of(name)
                and role not in (table.mapping.expected or ())
            ):
                yield table.role(name, "input", Strength.FILES, "a column of a plain table")


def _is_plain(table: Table) -> bool:
    if (
        table.value("is_gauge")
        or has_forecasts(table)
        or table.having("issue")
        or table.having("variable")
    ):
        return False
    if not table.is_dated:
        return True
    obs = table.having("obs")
    if not obs or names.observation_of(obs) is not None:
        return False
    if table.shared("event") is not None or table.cells[obs].are_yes_or_no:
        return True
    weather = (
        table.legend.quantity(obs) or names.variable_of(obs) or table.cells[obs].look_like_rain
    )
    return bool(table.having("input")) and not weather


def categories(tables: list[Table]) -> Proposals:
    """Words are inputs in a plain table, on request, or if a model knows them."""
    found: dict[str, list[Table]] = {}
    fitted = _fitted_levels(tables)
    for table in tables:
        unasked = set(table.open_to(Strength.NAME) if table.shared("is_plain") else ())
        for name, role in table.roles.items():
            cells = table.cells[name]
            wanted = name in unasked or role == "input"
            known = name in fitted and role in ("input", "ignore")
            if known or (wanted and (cells.are_words or cells.are_mixed)):
                found.setdefault(name, []).append(table)
    for name, holders in found.items():
        counts = pd.concat([labels(table.cells[name].values) for table in holders]).value_counts()
        # Of "male" and "Male", the commoner spelling stands for both.
        spellings = {str(word).casefold(): str(word) for word in counts.index[::-1]}
        levels = fitted.get(name) or tuple(spellings[word] for word in sorted(spellings))
        few = len(levels) <= min(
            thresholds.MOST_CATEGORIES, counts.sum() / thresholds.ROWS_A_CATEGORY
        )
        short = np.mean([len(level) for level in levels] or [0]) <= thresholds.LONGEST_CATEGORY
        for table in holders:
            usable = name in fitted or (few and short) or name not in table.open_to()
            if usable and len(levels) > 1:
                why = f"{len(levels)} categories: {listed(levels, 4)}"
                yield table.role(name, "input", Strength.FILES, why)
            else:
                why = "ids or free text" if len(levels) > 1 else "it is the same on every row"
                yield table.role(name, "ignore", Strength.FILES, why)
            if usable:
                yield table.propose(
                    "levels",
                    levels,
                    Strength.FILES,
                    column=name,
                    says=_too_many(table, name, levels),
                )


def _too_many(table: Table, name: str, levels: tuple[str, ...]) -> Question | None:
    if len(levels) <= (most := thresholds.MOST_CATEGORIES_ON_REQUEST):
        return None
    return Question(
        f"The column {name!r} of {table.sheet.name} has {len(levels):,} categories, and an input "
        f"may have {most}.",
        Remedy(f"columns.{name}", "ignore", "Leave it out"),
        way_out="To use it, group them in the file.",
    )


def _fitted_levels(tables: list[Table]) -> dict[str, tuple[str, ...]]:
    """The categories that a saved model knows: from its plan, or else its inputs' names."""
    found: dict[str, tuple[str, ...]] = {}
    sources = [source for source in tables[0].mapping.expected or () if AGAINST in source]
    for name in {name for table in tables for name in table.roles} if sources else ():
        start = f"{name}: "
        if pairs := [
            s.removeprefix(start).rpartition(AGAINST) for s in sources if s.startswith(start)
        ]:
            found[name] = (pairs[0][2], *(pair[0] for pair in pairs))
    return found | {n: levels for t in tables if t.fitted for n, levels in t.fitted.levels.items()}
