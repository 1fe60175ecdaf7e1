"""Layouts known by their columns: the catalogue's sources, verif's, and our own."""

import re

from logitcore.archives.built_in.airports import RIVALS
from logitcore.archives.built_in.catalogue import CATALOGUE
from logitcore.archives.files import names
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.formats.sources import stem

ABOUT, FACTS_APART = "about", " // "

_AIRPORTS = {"date", "obs", "hres", "ctr", "p1", "p50", *RIVALS}
_AXAMS = {"station", "year", "day", "robs", "tppow_mean", "capepow_mean"}


def roles(sheet: Sheet) -> dict[str, str]:
    """The roles that a known layout fixes. What else it implies goes into the sheet's facts."""
    _take_own_facts(sheet)
    lower = {name.lower(): name for name in sheet.columns}
    if lower.keys() >= _AIRPORTS:
        sheet.facts |= {"observed": "prcp", "credit": CATALOGUE["airports"].credit}
        if match := re.match(r"([^\W\d_]+)_([1-5])(?!\d)", stem(sheet.name)):
            sheet.facts |= {"station": match[1], "lead": str(24 * int(match[2]))}
            sheet.note(
                "As in the airports archive, the name gives the station and the lead in days."
            )
        return {name: "ignore" for low, name in lower.items() if low.startswith("tail_")}
    if lower.keys() >= _AXAMS:
        credit = CATALOGUE["axams"].credit
        sheet.facts |= {"observed": "prcp", "credit": credit, "lead": "24", "axams": lower["robs"]}
        keys = ("station", "year", "day", "robs")
        return {name: "input" for low, name in lower.items() if low not in keys}
    if any(name.startswith(("tppow_", "capepow_")) for name in lower):  # Some of Axams's columns.
        return {name: "input" for low, name in lower.items() if re.search("_(mean|sprd)", low)}
    if _is_verif(set(lower), sheet):
        sheet.facts["verif"] = "yes"
        sheet.note("This is verif's layout, whose dates are those of issue.")
        scores = r"[pq]-?[\d.]+|pit|ensemble_mean"
        return {name: "ignore" for low, name in lower.items() if re.fullmatch(scores, low)}
    return {}


def _is_verif(columns: set[str], sheet: Sheet) -> bool:
    others = any(names.plain(name).startswith(("valid", "issue", "init")) for name in columns)
    keys = bool(columns & {"leadtime", "offset"}) and bool(columns & {"location", "id"})
    spaced = sheet.facts.get("delimiter") == " " and bool(columns & {"date", "unixtime"})
    values = columns & {"fcst", "e0"} or ("obs" in columns and "variable" in sheet.facts)
    return bool(values) and (keys or (spaced and "fcst" in columns)) and not others


def _take_own_facts(sheet: Sheet) -> None:
    """The cell may be on any row, since a user may have sorted the file."""
    cells = sheet.columns[ABOUT].dropna() if ABOUT in sheet.columns else ()
    if (cell := str(next(iter(cells), ""))).startswith("logitcore: "):
        del sheet.columns[ABOUT]
        sheet.facts |= dict(fact.partition(": ")[::2] for fact in cell.split(FACTS_APART))
