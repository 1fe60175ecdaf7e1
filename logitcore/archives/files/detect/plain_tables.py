"""Tables of an outcome and other columns, with no sign of weather forecasts, and their words."""

import numpy as np
import pandas as pd

from logitcore.archives.files import names, thresholds
from logitcore.archives.files.apply.numbers import labels
from logitcore.archives.files.apply.shaping import AGAINST
from logitcore.archives.files.detect.gauges import has_forecasts
from logitcore.archives.files.detect.table import Proposals, Table, Tables
from logitcore.archives.files.plan.proposals import Proposal, Strength
from logitcore.archives.findings import Question, Remedy
from logitcore.words import listed


def ordinary_inputs(tables: Tables) -> Proposals:
    """A plain table's `rain` joins its other inputs. With none, or for a model, it stays a run."""
    event = tables.shared("event")
    if not all(_is_plain(table, event) for table in tables):
        return
    yield Proposal("is_plain", True, Strength.FILES)
    for table in tables:
        others = table.having("input") or table.having("ignore") or event
        for name in table.open_to() if others or not table.having("obs") else ():
            role, fitted = table.roles[name], tables.mapping.expected or ()
            if role.endswith("_h") and names.variable_of(name) and role not in fitted:
                yield table.role(name, "input", Strength.FILES, "a column of a plain table")


def _is_plain(table: Table, event: str | None) -> bool:
    if table.is_gauge or has_forecasts(table) or table.having("issue") or table.having("variable"):
        return False
    if not table.is_dated:
        return True
    obs = table.having("obs")
    if not obs or names.observation_of(obs) is not None:
        return False
    if event is not None or table.cells[obs].are_yes_or_no:
        return True
    weather = table.legend.quantity(obs) or names.variable_of(obs)
    return bool(table.having("input")) and not (weather or table.cells[obs].look_like_rain)


def categories(tables: Tables) -> Proposals:
    """Words are inputs in a plain table, on request, or if a model knows them."""
    found: dict[str, list[Table]] = {}
    fitted = _fitted_levels(tables)
    for table in tables:
        unasked = set(table.open_to(Strength.NAME) if tables.shared("is_plain") else ())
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
        most = min(thresholds.MOST_CATEGORIES, counts.sum() / thresholds.ROWS_A_CATEGORY)
        short = np.mean([len(level) for level in levels] or [0]) <= thresholds.LONGEST_CATEGORY
        few = len(levels) <= most and short
        for table in holders:
            usable = name in fitted or few or name not in table.open_to()
            if usable and len(levels) > 1:
                why = f"{len(levels)} categories: {listed(levels, 4)}"
                yield table.role(name, "input", Strength.FILES, why)
            else:
                why = "ids or free text" if len(levels) > 1 else "it is the same on every row"
                yield table.role(name, "ignore", Strength.FILES, why)
            if usable:
                question = _too_many(table, name, levels)
                yield table.propose("levels", levels, Strength.FILES, column=name, says=question)


def _too_many(table: Table, name: str, levels: tuple[str, ...]) -> Question | None:
    if len(levels) <= (most := thresholds.MOST_CATEGORIES_ON_REQUEST):
        return None
    return Question(
        f"The column {name!r} of {table.sheet.name} has {len(levels):,} categories, and an input "
        f"may have {most}.",
        Remedy(f"columns.{name}", "ignore", "Leave it out"),
        way_out="To use it, group them in the file.",
    )


def _fitted_levels(tables: Tables) -> dict[str, tuple[str, ...]]:
    """The categories that a saved model knows: from its plan, or else its inputs' names."""
    found: dict[str, tuple[str, ...]] = {}
    sources = [source for source in tables.mapping.expected or () if AGAINST in source]
    for name in {name for table in tables for name in table.roles} if sources else ():
        start = f"{name}: "
        own = (source.removeprefix(start) for source in sources if source.startswith(start))
        if pairs := [source.rpartition(AGAINST) for source in own]:
            found[name] = (pairs[0][2], *(pair[0] for pair in pairs))
    return found | {n: levels for t in tables if t.fitted for n, levels in t.fitted.levels.items()}
