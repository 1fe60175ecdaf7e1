"""Excel workbooks. Formulas are never run: their saved values are read."""

import io
import re
import zipfile
from itertools import groupby

import pyarrow

from logitcore.archives.files import thresholds
from logitcore.archives.files.formats import comments, open_meteo
from logitcore.archives.files.formats.cells import as_text, trimmed
from logitcore.archives.files.formats.header import Start, find_start
from logitcore.archives.files.formats.refusals import choose
from logitcore.archives.files.formats.rows import make_sheet
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.formats.sources import check_unpacked
from logitcore.archives.findings import Note, Remedy
from logitcore.words import listed

_ADDRESS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{0,7})(\d{1,12})""")
_XML_1904 = re.compile(rb"""date1904\s*=\s*["'](1|true)""")
_XLS_1904 = b"\x22\x00\x02\x00\x01\x00\x0e\x00\x02\x00"  # The records DATEMODE and PRECISION.


def open_excel(name: str, content: bytes, wanted: str | None) -> Sheet:
    """The table on the `wanted` sheet, or on the one that holds data."""
    from python_calamine import CalamineWorkbook

    from_1904 = _XLS_1904 in content
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            _check_cells(name, archive)
            from_1904 = bool(_XML_1904.search(archive.read("xl/workbook.xml")))
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    tables = {}
    for title in [wanted] if wanted in book.sheet_names else book.sheet_names:
        rows = book.get_sheet_by_name(title).to_python()
        if rows and open_meteo.is_export(list(map(as_text, rows[0]))):
            blocks = [list(run) for filled, run in groupby(rows, _is_filled) if filled]
            if len(blocks) > 1:
                places, *others = (_block(name, block) for block in blocks)
                return open_meteo.from_blocks(places, others, wanted)
        start = find_start([list(map(as_text, row)) for row in rows[: thresholds.HEADER_ROWS]])
        if start and len(rows) > start.position + 1:
            tables[title] = rows, start
    # A sheet of notes or of settings is no rival to a table of numbers under a header.
    best = max((_rank(*table) for table in tables.values()), default=None)
    title = choose(name, [t for t in tables if _rank(*tables[t]) == best], wanted, "sheet")
    rows, start = tables.pop(title)
    sheet = _sheet(name, rows[start.position :], start.named)
    above = rows[: start.position]
    lines = (" ".join(map(as_text, row)).strip() for row in above)
    sheet.preamble = [line[: thresholds.LINE_CHARACTERS] for line in lines]
    sheet.facts |= comments.stated_in(as_text(row[0]) for row in above)
    sheet.from_1904 = from_1904
    sheet.notes.append(f"Read the sheet {title!r}, whose table has {start.position} rows above it.")
    if tables:
        titles = listed(map(repr, tables))
        sheet.notes.append(Note(f"Left out the sheets {titles}.", Remedy("sheet")))
    return sheet


def _rank(rows: list[list], start: Start) -> tuple[bool, bool]:
    return start.numeric > 0, start.named or len(rows) > thresholds.PATTERN_ROWS


def _is_filled(row: list) -> bool:
    return any(cell != "" for cell in row)


def _block(name: str, rows: list[list]) -> Sheet:
    width = sum(cell != "" for cell in rows[0])
    return _sheet(name, [row[:width] for row in rows], True)


def _sheet(name: str, rows: list[list], named: bool) -> Sheet:
    cells = zip(*rows, strict=True)
    columns = [[as_text(cell) or None for cell in column[named:]] for column in cells]
    header = list(map(as_text, rows[0])) if named else None
    return make_sheet(name, header, [trimmed(pyarrow.array(c, pyarrow.string())) for c in columns])


def _check_cells(name: str, archive: zipfile.ZipFile) -> None:
    """A sheet is held as a full rectangle, so one far cell can cost as much as a huge file."""
    check_unpacked(name, sum(part.file_size for part in archive.infolist()))
    for part in archive.infolist():
        height, width, tail = 0, 0, b""
        with archive.open(part) as stream:  # Reading to the end also checks the stated size.
            while block := stream.read(thresholds.CHUNK_BYTES):
                if found := _ADDRESS.findall(tail + block):
                    letters, numbers = map(set, zip(*found, strict=True))
                    height = max(height, *map(int, numbers))
                    width = max(width, *map(_column_number, letters))
                    check_unpacked(name, thresholds.EXCEL_CELL_BYTES * height * width)
                tail = block[-40:]


def _column_number(letters: bytes) -> int:
    return sum((code - 64) * 26**place for place, code in enumerate(reversed(letters.upper())))
