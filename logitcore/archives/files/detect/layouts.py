"""What a file states of itself, and the layouts that are known by their columns."""

import re

from logitcore.archives.built_in.airports import RIVALS
from logitcore.archives.built_in.catalogue import CATALOGUE
from logitcore.archives.files import names
from logitcore.archives.files.detect.given import YOURS
from logitcore.archives.files.detect.table import Proposals, Table
from logitcore.archives.files.plan.proposals import Proposal, Strength

_STATED, _KNOWN = "the file says so", "a known layout"
_AIRPORTS = {"date", "obs", "hres", "ctr", "p1", "p50", *RIVALS}
_AXAMS = {"station", "year", "day", "robs", "tppow_mean", "capepow_mean"}
_AXAMS_POWER = 1.6
_PREVIOUS_RUN = re.compile(r"(\w+?)_previous_day(\d)(?:_(\w+))?")
_OPEN_METEO = {"precipitation", "pressure_msl", "temperature_2m"}


def stated(table: Table) -> Proposals:
    """What the format, the comments and the cells state. The user's station and lead fill gaps."""
    sheet, mapping = table.sheet, table.mapping
    for name, role in sheet.roles.items():
        why = "it stands apart from the table" if role == "ignore" else _STATED
        yield table.role(name, role, Strength.STATED, why)
    for name, cells in table.cells.items():
        if cells.suffix:
            yield table.propose("suffixes", cells.suffix, Strength.STATED, column=name)
    if said := sheet.facts.get("observed") or sheet.facts.get("variable"):
        variable = "t2m" if said == "T" else names.variable_of(said) or said
        yield Proposal("observed", variable, Strength.STATED, _STATED)
    station, lead = sheet.facts.get("station"), sheet.facts.get("lead", "")
    if _is_airport(table) and (match := re.match(r"([^\W\d_]+)_([1-5])(?!\d)", sheet.title)):
        station, lead = match[1], str(24 * int(match[2]))
    own = {"station": station, "lead": int(lead) if lead.isdecimal() and len(lead) < 6 else None}
    for field, value in own.items():
        if value is not None:
            yield table.propose(field, value, Strength.STATED, _STATED)
        elif getattr(mapping, field) not in (None, ""):
            yield table.propose(field, getattr(mapping, field), Strength.USER, YOURS)


def _is_airport(table: Table) -> bool:
    return {name.lower() for name in table.roles} >= _AIRPORTS


def published(table: Table) -> Proposals:
    """The layouts of the catalogue's sources, and verif's."""
    lower = {name.lower(): name for name in table.roles}
    source, role, pattern, why = "", "input", "(?!)", _KNOWN
    if _is_airport(table):
        source, role, pattern = "airports", "ignore", "tail_.*"
        why = "the airports archive omits it"
    elif lower.keys() >= _AXAMS:
        source, pattern = "axams", "(?!(station|year|day|robs)$).*"
        yield table.propose("lead", 24, Strength.LAYOUT, _KNOWN)
        yield table.propose("powers", _AXAMS_POWER, Strength.LAYOUT, column=lower["robs"])
    elif any(name.startswith(("tppow_", "capepow_")) for name in lower):  # Some of Axams's columns.
        pattern = ".*_(mean|sprd).*"
    elif _is_verif(set(lower), table):
        role, pattern, why = "ignore", r"[pq]-?[\d.]+|pit|ensemble_mean", "one of verif's products"
        note = "This is verif's layout, whose dates are those of issue."
        yield table.propose("layout", "verif", Strength.LAYOUT, says=note)
        yield table.propose("text_is_missing", True, Strength.LAYOUT)
        yield table.propose("lead", 0, Strength.LAYOUT, _KNOWN)
    if source:
        yield Proposal("observed", "prcp", Strength.LAYOUT, _KNOWN)
        yield table.propose("credit", CATALOGUE[source].credit, Strength.LAYOUT)
    for low, name in lower.items():
        if re.fullmatch(pattern, low):
            yield table.role(name, role, Strength.LAYOUT, why)


def _is_verif(columns: set[str], table: Table) -> bool:
    keys = bool(columns & {"leadtime", "offset"}) and bool(columns & {"location", "id"})
    spaced = table.sheet.delimiter == " " and bool(columns & {"date", "unixtime"})
    values = columns & {"fcst", "e0"} or ("obs" in columns and "variable" in table.sheet.facts)
    if not (values and (keys or (spaced and "fcst" in columns))):
        return False
    return not any(names.plain(name).startswith(("valid", "issue", "init")) for name in columns)


def previous_runs(table: Table) -> Proposals:
    """Open-Meteo gives each lead a column, as in precipitation_previous_day2_jma_gsm."""
    bare = {name: names.split_unit(name)[0] for name in table.open_to() if "_previous_day" in name}
    runs = {name: match for name in bare if (match := _PREVIOUS_RUN.fullmatch(bare[name]))}
    has_lead = any(names.KEYS.get(names.plain(name)) == "lead" for name in table.roles)
    if has_lead or not any(match[1] in _OPEN_METEO for match in runs.values()):
        return
    found = {name: (match[1], int(match[2]), match[3]) for name, match in runs.items()}
    latest = {f"{of}_{model}" if model else of: (of, 0, model) for of, _, model in found.values()}
    found |= {n: latest[key] for n in table.open_to() if (key := names.split_unit(n)[0]) in latest}
    taken = set()
    for name, (of, days, model) in found.items():
        role = f"{names.variable_of(of) or of}_h" + (f"_{model}" if model else "")
        role = f"{of}_part_h" if (role, days) in taken else role  # Rain beside precipitation.
        taken.add((role, days))
        why = f"Open-Meteo's forecast of {days} days before"
        yield table.role(name, role, Strength.LAYOUT, why)
        yield table.propose("leads", 24 * days, Strength.LAYOUT, column=name)
