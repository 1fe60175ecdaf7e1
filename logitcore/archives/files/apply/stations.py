"""Giving every row a station, a date and a lead, and every station one name."""

import re
import unicodedata
from collections import Counter

import numpy as np
import pandas as pd

from logitcore.archives.files.apply.log import KEYS, Log
from logitcore.archives.files.apply.parsing import Parsed
from logitcore.archives.files.plan.plan import Plan
from logitcore.archives.findings import Question, Remedy
from logitcore.archives.layout import FIRST_ROW
from logitcore.words import listed


def complete_keys(files: list[Parsed], plan: Plan, log: Log) -> list[pd.DataFrame]:
    """The station, date and lead_h of each file's rows. Rows without dates keep their order."""
    undated = [file.name for file in plan.files if not file.is_dated]
    if undated and (len(undated) < len(files) or any(file.is_gauge for file in plan.files)):
        finding = f"{undated[0]} has no dates, so it cannot be joined to the other files."
        raise Question(finding, Remedy("columns", "date"), way_out="It can be read alone.")
    if undated:
        log.note("There are no dates, so the rows keep the file's order.")
    tables, start = [], 0
    for file, how in zip(files, plan.files, strict=True):
        lead = how.lead or 0
        keys: dict = {"station": how.station or file.sheet.titles(), "lead_h": lead}
        if "station" not in file.keys and (how.is_dated or len(files) > 1):
            station = how.station or ("the file's name" if len(files) > 1 else file.sheet.title)
            log.note(f"There is no column of stations, so the station is {station}.", how.name)
        if "lead_h" not in file.keys and not how.is_gauge and (how.is_dated or how.lead):
            log.note(f"There is no column of lead times, so the lead is {lead} h.", how.name)
        if undated:
            keys["date"] = FIRST_ROW + np.arange(start, start := start + file.sheet.rows) * 86_400
        table = file.keys.assign(**{key: keys[key] for key in keys if key not in file.keys})
        if how.is_gauge and plan.same_station:
            table["station"] = table["station"].replace(plan.same_station)
        tables.append(table[KEYS].astype({"station": "str", "lead_h": np.int64}))
    return _one_spelling(tables, plan, log)


def _one_spelling(tables: list[pd.DataFrame], plan: Plan, log: Log) -> list[pd.DataFrame]:
    """Each station under its commonest spelling, so that a slip renames nothing."""
    counts = [table["station"].value_counts(sort=False).to_dict() for table in tables]
    total: Counter = Counter()
    for found in counts:
        total.update(found)
    # A spreadsheet turns 00433 into 433. Within one file, though, the two may be different places.
    numbers = [[str(name) for name in found if str(name).isdigit()] for found in counts]
    zeros = "0" if all(len({n.lstrip("0") for n in ids}) == len(ids) for ids in numbers) else ""

    def loosely(name: str) -> str:
        if name.isdigit():
            return name.lstrip(zeros)
        name = unicodedata.normalize("NFKC", name).casefold()
        return " ".join(re.sub(r"\.(?!\d)", " ", name).split())

    usual: dict[str, str] = {}
    for name in sorted(total, key=lambda name: (-len(name) * name.isdigit(), -total[name])):
        usual.setdefault(loosely(name), name)
    for table, found, file in zip(tables, counts, plan.files, strict=True):
        if other := {n: usual[loosely(n)] for n in map(str, found) if n != usual[loosely(n)]}:
            table["station"] = table["station"].replace(other)
            log.note(f"Took station {listed(f'{a} for {b}' for a, b in other.items())}.", file.name)
    return tables
