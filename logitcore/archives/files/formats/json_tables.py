"""JSON: Open-Meteo's answers, a list of records, or a list for each column."""

import json
from typing import Any

import pandas as pd

from logitcore.archives.files import thresholds
from logitcore.archives.files.formats import open_meteo
from logitcore.archives.files.formats.refusals import NoTable, choose
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.formats.sources import check_unpacked
from logitcore.archives.files.formats.typed_tables import typed_sheet


def open_json(name: str, content: bytes, wanted: str | None) -> Sheet:
    check_unpacked(name, thresholds.JSON_GROWTH * len(content))
    try:
        data = json.loads(content)
    except json.JSONDecodeError as error:
        if error.msg != "Extra data":
            raise
        data = [json.loads(line) for line in content.splitlines() if line.strip()]
    places = data if isinstance(data, list) else [data]
    if places and all(isinstance(p, dict) and open_meteo.is_export(list(p)) for p in places):
        return _of_open_meteo(name, places, wanted)
    tables = {"data": data}
    if isinstance(data, dict) and not _is_table(data):
        tables = data
    tables = {title: table for title, table in tables.items() if _is_table(table)}
    if not tables:
        raise NoTable(
            f"{name} is JSON, but neither a list of records nor a list for each column. "
            "Save its table as CSV."
        )
    title = choose(name, list(tables), wanted, "table")
    return _sheet(name, tables[title])


def _is_table(data: Any) -> bool:
    if isinstance(data, list):
        return bool(data) and all(isinstance(record, dict) for record in data)
    if not isinstance(data, dict) or not all(isinstance(v, list) for v in data.values()):
        return False
    nested = any(isinstance(cell, dict | list) for cells in data.values() for cell in cells[:1])
    return len(data) > 1 and len(set(map(len, data.values()))) == 1 and not nested


def _sheet(name: str, table: Any) -> Sheet:
    if isinstance(table, list):
        keys = set().union(*table)
        check_unpacked(name, 8 * len(keys) * len(table), len(keys))
    sheet = typed_sheet(name, pd.DataFrame(table).items())
    if len(sheet.columns) < 2:
        raise NoTable(f"{name} is JSON whose records are nested. Save its table as CSV.")
    return sheet


def _of_open_meteo(name: str, places: list[dict], wanted: str | None) -> Sheet:
    facts = [{k: v for k, v in place.items() if not isinstance(v, dict)} for place in places]
    blocks = []
    for title in [title for title, block in places[0].items() if _is_table(block)]:
        frames = [pd.DataFrame(place[title]) for place in places]
        if len(frames) > 1:
            frames = [frame.assign(location_id=n) for n, frame in enumerate(frames)]
        blocks.append(block := typed_sheet(name, pd.concat(frames).items()))
        units = places[0].get(f"{title}_units", {})
        block.units = {column: str(unit) for column, unit in units.items() if column != "time"}
    return open_meteo.from_blocks(_sheet(name, facts), blocks, wanted)
