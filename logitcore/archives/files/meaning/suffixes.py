"""A unit typed after every number, as in "3.3 mm", is the unit of the column."""

import re

from logitcore.archives.files import names
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.measures import spelled

# A lone letter right after a number is more likely a quality flag than a unit.
_MEASURE = re.compile(r"[-+−]?[\d.,]*\d(\s+\D+|[^\d.,]{2,})")


def take_units(sheet: Sheet) -> None:
    for column, cells in sheet.columns.items():
        top = cells.iloc[:20] if cells.dtype == "str" else ()
        first = next(filter(None, (_MEASURE.fullmatch(str(cell)[:40]) for cell in top)), None)
        if not first or names.KEYS.get(names.plain(column), "obs") != "obs":
            continue
        unit = first[1].strip()
        stated = sheet.units.get(column) or names.split_unit(column)[1] or unit
        # A bare 0 is often typed for a dry day. Any other number might be in another unit.
        bare = ~cells.str.endswith(unit, na=False) & cells.str.contains("[1-9]", na=False)
        if spelled(unit) and spelled(unit) == spelled(stated) and not bare.any():
            sheet.columns[column] = cells.str.removesuffix(unit).str.strip().replace("", None)
            sheet.units[column] = unit
