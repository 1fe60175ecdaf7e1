"""The outcome of a table that has no column called obs, and which of its values is the event."""

import calendar
import re

from logitcore.archives.files import names, thresholds
from logitcore.archives.files.apply.numbers import labels
from logitcore.archives.files.detect.cells import Cells
from logitcore.archives.files.detect.gauges import MEASURED, has_forecasts
from logitcore.archives.files.detect.given import YOURS
from logitcore.archives.files.detect.table import Proposals, Table, Tables
from logitcore.archives.files.plan.proposals import Proposal, Strength, remark
from logitcore.archives.findings import Note, Question, Remedy
from logitcore.words import listed

_DENIAL = re.compile(r"[\W\d_]*((no|non|not|none|nein)(\b|_)|neg|normal|healthy|absent|dry|false)")
_ALONE = ("input", "prcp_h")  # The roles of a column that belongs to no ensemble.
_MONTHS = {name.lower() for name in calendar.month_abbr[1:]}
_AMOUNT = r"[\d.,]+ ?[a-z]{1,2}$"  # "3 mm" is a number badly typed, and is refused as such.


def _measured(table: Table) -> list[str]:
    """Columns such as `wind.obs`, which are observations of something."""
    free = set(table.open_to())
    return [name for name in table.forecast_columns if name in free and names.is_measured(name)]


def by_name(tables: Tables) -> Proposals:
    """A column called `outcome`, `target` or the like, or else one that says it was observed."""
    if tables.outcomes:
        return
    for table in (table for table in tables if not table.is_gauge):
        named = [name for name in _usable(table) if names.plain(name) in names.OUTCOMES]
        found = _measured(table)
        rain = [name for name in found if names.quantity_in(name) == "prcp"]
        if named:
            first = min(named, key=lambda name: names.OUTCOMES.index(names.plain(name)))
            yield table.role(first, "obs", Strength.NEIGHBOURS, "its name")
        elif len(rain or found) == 1:
            name, sure = (rain or found)[0], len(found) == 1
            yield table.role(name, "obs", Strength.NEIGHBOURS, "its name says observed", sure=sure)
        elif found:
            yield table.propose("candidates", rain or found, Strength.NAME)


def _usable(table: Table) -> list[str]:
    values = set(table.forecast_columns)
    free = (name for name in table.open_to() if name in values or table.roles[name] == "ignore")
    return [name for name in free if name in values or _are_classes(table.cells[name])]


def _are_classes(cells: Cells) -> bool:
    return cells.are_words and 1 < len(cells.kinds) <= thresholds.MOST_CLASSES


def by_values(tables: Tables) -> Proposals:
    """In a plain table, the only column of two values. Where there is doubt, the candidates."""
    if any(table.having("obs") or table.is_gauge for table in tables):
        return
    for table in tables:
        if has_forecasts(table) or table.having("variable") or table.value("candidates"):
            continue
        if not (usable := _usable(table)):
            continue
        cells, last = table.cells, usable[-1]
        words = {name for name in usable if _are_classes(cells[name])}
        two = {name for name in words if len(cells[name].kinds) == 2}
        found = [name for name in usable if name in two or cells[name].are_yes_or_no]
        ahead = [name for name in found if {"tomorrow", "next"} & set(names.words(name))]
        # With dates and rain it may be a gauge's file, and its words may be flags.
        rain = [name for name in usable if table.is_dated and names.quantity_in(name) == "prcp"]
        gauge = any(map(names.variable_of, rain))
        if len(ahead) == 1:
            found, doubtful = ahead, False
        elif last not in found and (last in words or (found and len(cells[last].kinds) == 2)):
            found, doubtful = [*found, last], True  # Tables often end with their classes.
        else:
            doubtful = len(found) != 1 or (found[0] in words and (found[0] != last or gauge))
        if doubtful:
            found += [name for name in rain if table.roles[name] in _ALONE and name not in found]
            yield table.propose("candidates", found, Strength.VALUES)
        else:
            why = "the only column with two values" + " that is about the next day" * bool(ahead)
            yield table.guess(found[0], "obs", Strength.NEIGHBOURS, why)


def hindsight(table: Table) -> Proposals:
    """Beside forecasts, other observations and scores are known only afterwards."""
    for name in _measured(table) if table.is_dated else ():
        yield table.role(name, "ignore", Strength.NEIGHBOURS, MEASURED)
    scores = list(filter(names.is_score, table.inputs))
    for name in scores if scores and has_forecasts(table) else ():
        why = "a score, which needs the observation"
        yield table.guess(name, "ignore", Strength.NEIGHBOURS, why)


def still_open(tables: Tables) -> Proposals:
    """The question which column is the outcome, if none is."""
    absent = tables.shared("absent") or ()
    misnamed = [key for key in absent if tables.mapping.columns[key] == "obs"]
    only_gauges = all(table.is_gauge for table in tables)
    lacking = [t for t in tables if not t.having("obs") and (t.value("candidates") or only_gauges)]
    if not (misnamed or lacking) and any(t.having("obs") or t.having("variable") for t in tables):
        return
    asked, most = lacking or tables, thresholds.MOST_CHOICES
    files = listed((table.sheet.name for table in asked), 3)
    likely = list(dict.fromkeys(name for t in asked for name in t.value("candidates") or ()))
    columns = list(dict.fromkeys(name for table in asked for name in table.roles))
    way_out = ""
    if likely and not misnamed:
        which = "any of " * (len(likely) > 1) + listed(likely, most)
        finding = f"In {files}, the outcome could be {which}."
    else:
        what = "rain" if only_gauges else "observations"
        problem = f"is named {misnamed[0]!r}" if misnamed else f"was recognised as the {what}"
        finding = f"No column of {files} {problem}. There are {listed(columns, most)}."
        if not (only_gauges or misnamed):
            way_out = "If none of them is, add a file of observations."
    if any(table.sheet.headerless for table in asked):
        finding = f"There is no header, so the columns are numbered from 1. {finding}"
    alone = (name for t in asked for name in t.open_to(Strength.LAYOUT, *_ALONE))
    offered = likely or list(dict.fromkeys(alone))
    if len(offered) > most:  # An outcome seldom stands in the middle.
        offered = [*offered[: most // 2], *offered[-most // 2 :]] if likely else []
    remedies = [Remedy("outcome", name, name) for name in offered]
    if any({name[:3].lower() for name in table.roles} >= _MONTHS for table in asked):
        way_out = "A column for each month is not read as dates. Give a row for each day."
    yield remark(Question(finding, *remedies, Remedy("outcome"), way_out=way_out))


def _are_codes(table: Table, name: str) -> bool:
    cells = table.cells[name]
    few = cells.are_whole(0, thresholds.HIGHEST_CLASS) and cells.known.max() > 1
    return bool(few and not table.is_dated)


def _on_codes(table: Table, name: str) -> Proposal:
    codes = sorted(table.cells[name].kinds)
    finding = f"The outcome {name!r} has only the values {listed(codes, 10)}. They are taken for "
    finding += "amounts and not for codes, so the event is any value above the threshold."
    return remark(Note(finding, Remedy("event")))


def event(tables: Tables) -> Proposals:
    """Of two words, the event is the later in the alphabet, but never a denial."""
    outcomes, said = tables.outcomes, tables.mapping.event
    cells = [table.cells[name] for table, name in outcomes]
    worded = any(c.are_words and not c.sample.str.match(_AMOUNT).any() for c in cells)
    if not outcomes or (not worded and said is None):
        yield from (_on_codes(table, name) for table, name in outcomes if _are_codes(table, name))
        return
    words = (str(word) for c in cells for word in labels(c.values).dropna().unique())
    spellings = {word.casefold(): word for word in words}
    classes = sorted(spellings, key=lambda word: (not _DENIAL.match(word), word))
    (table, column), shown = outcomes[0], [spellings[word] for word in sorted(classes)]
    chosen = classes[-1] if said is None else said.strip().casefold()
    strength = Strength.VALUES if said is None else Strength.USER
    if chosen not in classes or (said is None and len(classes) != 2):
        lacks = "" if said is None else f", but not {said!r}"
        question = Question(
            f"The outcome {column!r} of {table.sheet.name} has the values {listed(shown)}{lacks}. "
            "Say which is the event, or choose another outcome.",
            *(Remedy("event", word, word) for word in shown[: thresholds.MOST_CHOICES]),
        )
        yield Proposal("event", chosen, strength, says=question)
        return
    others = [word for word in shown if word != spellings[chosen]]
    finding = f"The event is {spellings[chosen]} in {column!r}, against {listed(others)}."
    note = Note(finding, *(Remedy("event", word, word) for word in others if said is None))
    why = "the later word that is no denial" if said is None else YOURS
    yield Proposal("event", spellings[chosen], strength, why, sure=said is not None, says=note)
