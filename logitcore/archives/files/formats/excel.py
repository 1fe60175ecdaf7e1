"""Excel workbooks. Formulas are never run: their saved values are read."""

import io
import re
import zipfile

import pyarrow

from logitcore.archives.files.formats.decoding import wrong_kind
from logitcore.archives.files.formats.header import TOP, find_header, make_sheet
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.formats.sources import check_unpacked
from logitcore.archives.files.formats.text import trimmed
from logitcore.archives.files.mapping import Ambiguous
from logitcore.errors import InputError
from logitcore.words import listed

_ADDRESS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{0,7})(\d{1,12})""")
_CELL_BYTES = 32


def open_excel(name: str, content: bytes, wanted: str | None) -> Sheet:
    from python_calamine import CalamineWorkbook

    if content.startswith(b"PK"):
        _check_zip(name, content)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    tables = {}
    for title in [wanted] if wanted in book.sheet_names else book.sheet_names:
        rows = book.get_sheet_by_name(title).to_python()
        position = find_header([list(map(_text, row)) for row in rows[:TOP]])
        if position is not None and any(map(_has_number, rows[position + 1 : position + TOP])):
            tables[title] = rows, position
    title = choose(name, list(tables), wanted, "sheet")
    rows, position = tables[title]
    cells = zip(*rows[position + 1 :], strict=True)
    columns = [trimmed(pyarrow.array(list(map(_text, column)))) for column in cells]
    sheet = make_sheet(name, list(map(_text, rows[position])), columns)
    sheet.preamble = [" ".join(map(_text, row)).strip()[:500] for row in rows[:position]]
    for row in rows[:position]:
        if fact := re.fullmatch(r"#\s*(\w+):\s(.*)", _text(row[0])):
            sheet.facts[fact[1].lower()] = fact[2]
    sheet.note(f"Read the sheet {title!r}, whose header has {position} rows above it.")
    return sheet


def choose(name: str, found: list[str], wanted: str | None, kind: str) -> str:
    """Which of a file's tables to read."""
    if not found:
        raise InputError(f"{name} has no {kind} with named columns and data. Save one in it.")
    if wanted in found:
        return wanted
    if len(found) == 1 and not wanted:
        return found[0]
    problem = f"no {kind} of data named {wanted!r}" if wanted else f"more than one {kind} of data"
    raise Ambiguous(
        f"{name} has {problem}. Choose from {listed(found)} with --sheet.",
        "sheet",
        {title: title for title in found},
    )


def _text(cell: object) -> str:
    if isinstance(cell, float):
        # Four decimals or more cannot be mistaken for a group of thousands.
        text = repr(cell).removesuffix(".0")
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    return str(cell)


def _has_number(row: list) -> bool:
    return any(re.match(r"\s*-?\d", str(cell)) for cell in row)


def _check_zip(name: str, content: bytes) -> None:
    """A sheet is held as a full rectangle, so one far cell can cost as much as a huge file."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise wrong_kind(name)
        check_unpacked(name, sum(part.file_size for part in archive.infolist()))
        for part in archive.infolist():
            height, width, tail = 0, 0, b""
            with archive.open(part) as stream:  # Reading to the end also checks the stated size.
                while block := stream.read(2**22):
                    if found := _ADDRESS.findall(tail + block):
                        letters, numbers = map(set, zip(*found, strict=True))
                        height = max(height, *map(int, numbers))
                        width = max(width, *map(_column_number, letters))
                        check_unpacked(name, _CELL_BYTES * height * width)
                    tail = block[-40:]


def _column_number(letters: bytes) -> int:
    return sum((code - 64) * 26**place for place, code in enumerate(reversed(letters.upper())))
