"""The station and lead of a file that has no column for them."""

import re

import pandas as pd

from logitcore.archives.files.apply.parsing import Parsed
from logitcore.archives.files.detect.periods import forecast_tables
from logitcore.archives.files.detect.table import Proposals, Table, Tables
from logitcore.archives.files.plan.plan import FilePlan, Plan, is_forecast
from logitcore.archives.files.plan.proposals import Proposal, Strength, remark
from logitcore.archives.findings import Doubt, Question, Remedy
from logitcore.words import listed

_OF_STATION = re.compile(r"(?i)sta[tcsz][ij][oó]n")


def stations(tables: Tables, files: list[Parsed], plan: Plan) -> Proposals:
    """Files with the same columns are stations of their own. Others complete each other."""
    named = {name for f in files if "station" in f.keys for name in f.keys["station"].unique()}
    nameless = [table for table in tables if "station" not in files[table.number].keys]
    nameless.sort(key=lambda table: plan.files[table.number].is_gauge)
    layouts = {_layout(plan.files[table.number]) for table in nameless}
    for table in nameless:
        if len(named) == 1:
            yield table.propose("station", min(named), Strength.FILES, "the other files name it")
            yield from _named_otherwise(table, min(named))
        elif named and table.sheet.title not in named:
            question = Question(
                f"{table.sheet.name} names no station, and the other files have "
                f"{listed(sorted(named))}.",
                Remedy("station"),
                way_out="For several, add a column of stations.",
            )
            yield table.propose("station", None, Strength.FILES, says=question)
        elif not named and len(layouts) > 1:
            first = nameless[0].sheet.title
            yield table.propose("station", first, Strength.FILES, "the first file's name")


def _named_otherwise(table: Table, station: str) -> Proposals:
    """A column that is not read may show that the file is of another place."""
    for name in filter(_OF_STATION.search, table.open_to(Strength.NAME, "ignore")):
        own, theirs = "".join(kinds := table.cells[name].kinds), station.lower()
        if len(kinds) == 1 and own not in theirs and theirs not in own:
            shown = table.cells[name].sample.dropna().iloc[0]
            finding = f"{table.sheet.name} was taken to be of {station}, but {name!r} says {shown}."
            yield remark(Doubt(finding, "Check that they are one place.", kind="station"))
            return


def _layout(how: FilePlan) -> frozenset[str]:
    used = ((name, r) for name, r in how.columns.items() if is_forecast(r) or r == "obs")
    return frozenset(name if role == "input" else role for name, role in used)


def one_place(tables: Tables, files: list[Parsed], plan: Plan) -> Proposals:
    """One place may have a name in the forecasts, and a number in its weather service's file."""
    found: dict[bool, set[str]] = {False: set(), True: set()}
    for file, how in zip(files, plan.files, strict=True):
        own = file.keys.get("station", pd.Series([how.station or file.sheet.title]))
        found[how.is_gauge].update(own.unique())
    if len(found[False]) == len(found[True]) == 1:
        name, code = found[False].pop(), found[True].pop()
        if bool(re.search(r"\d{3}", name)) != bool(re.search(r"\d{3}", code)):
            finding = f"The observations of {code} were joined to the forecasts for {name}."
            doubt = Doubt(finding, "Check that they are one place.", kind="station")
            yield Proposal("same_station", {code: name}, Strength.FILES, sure=False, says=doubt)


def leads(tables: Tables, files: list[Parsed], plan: Plan) -> Proposals:
    """If the other files have one lead, it is this one's too."""
    columns = {t: files[t.number].keys.get("lead_h") for t in forecast_tables(tables, plan)}
    found = {lead for column in columns.values() if column is not None for lead in column.unique()}
    for table, column in columns.items():
        if column is None and len(found) == 1:
            yield table.propose("lead", int(min(found)), Strength.FILES, "the other files have it")
