"""Text with columns: CSV, TSV, semicolons, bars or spaces."""

import csv
import io
import re
from typing import NamedTuple

import pandas as pd
import pyarrow
import pyarrow.csv

from logitcore.archives.files.formats import open_meteo
from logitcore.archives.files.formats.body import make_sheet
from logitcore.archives.files.formats.cells import kind, trimmed
from logitcore.archives.files.formats.foreign import NoTable
from logitcore.archives.files.formats.header import SAMPLE, TOP, Start, find_start
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.formats.sources import check_unpacked
from logitcore.errors import InputError

# The comma comes late because it may be a decimal mark, and the space because it may be padding.
_DELIMITERS = "\t;|, "
_FACT = re.compile(r'"?#\s*(\w+):\s(.*?)"?[,;\t]*')
_COMMENT = re.compile(r'"?#(?!"?[,;\t])')
_ENOUGH = 2**16


class _Line(NamedTuple):
    text: str
    start: int
    end: int


def open_text(name: str, content: bytes, wanted: str | None = None) -> Sheet:
    """`content` is UTF-8 with plain line ends."""
    if open_meteo.is_export(re.split("[,;]", content[:200].decode(errors="ignore").split("\n")[0])):
        places, *blocks = re.split(rb"\n[,;]*\n", content.strip())
        if blocks:
            tables = [_table(name, block) for block in blocks]
            return open_meteo.from_blocks(_table(name, places), tables, wanted)
    return _table(name, content)


def _table(name: str, content: bytes) -> Sheet:
    lines, comments = _top(content)
    if not (found := _layout(lines)):
        begins = f"It starts {lines[0].text.strip()[:60]!r}" if lines else "It holds no rows"
        raise NoTable(
            f"{name} has no table of two or more columns. {begins}. "
            "Give a table with names above its columns, such as date,obs,hres."
        )
    delimiter, start = found
    first, following = lines[start.position], lines[start.position + start.named :][:SAMPLE]
    named = first if start.named else None
    if following and (remark := _commented_header(comments, named, following, delimiter, start)):
        named = first = remark
    elif not named and start.position and _is_short_header(lines[start.position - 1], delimiter):
        named = first = lines[start.position - 1]  # The rows that are too long will be refused.
    notes = []
    if titles := sum(line.start < first.start for line in lines):
        notes.append(f"Skipped {titles} title rows above the {'header' if named else 'data'}.")
    header = named and _completed(named, following, delimiter)
    width = len(header) if header else start.width
    offset = first.end if named else first.start
    columns = _columns(name, content, offset, delimiter, width, notes)
    sheet = make_sheet(name, header or None, columns)
    above = content[: first.start].decode(errors="replace").splitlines()
    sheet.preamble = [line.strip()[:500] for line in above if line.strip()]
    for comment in comments:
        if fact := _FACT.fullmatch(comment.text.strip()[:2000]):
            sheet.facts[fact[1].lower()] = fact[2].strip().replace('""', '"')
    sheet.facts["delimiter"] = delimiter
    sheet.notes[:0] = notes
    return sheet


def _top(content: bytes) -> tuple[list[_Line], list[_Line]]:
    """The first lines and comments: enough to pass a long preamble and see the data."""
    stream = io.BytesIO(content)
    lines: list[_Line] = []
    comments, size = [], 0
    while len(lines) < SAMPLE or (len(lines) < TOP and size < _ENOUGH):
        start = stream.tell()
        if not (text := stream.readline(2**22).decode(errors="replace")):
            break
        if _COMMENT.match(text):
            comments.append(_Line(text, start, stream.tell()))
        elif text.strip() and not re.fullmatch(r'"?sep=."?\s*', text):
            lines.append(_Line(text, start, stream.tell()))
            size += len(text)
    return lines, comments


def _layout(lines: list[_Line]) -> tuple[str, Start] | None:
    """The first delimiter that shows names above numbers; else the one that shows most numbers."""
    best: tuple[str, Start] | None = None
    for delimiter in _DELIMITERS:
        if not any(delimiter in line.text for line in lines[-SAMPLE:]):
            continue
        start = find_start([_cells(line.text, delimiter) for line in lines])
        if not start or (best and start.numeric < best[1].numeric):
            continue
        if start.named and start.numeric:
            return delimiter, start
        # Numbers that only spaces set apart may be within the text of a cell.
        if not best or (start.numeric > best[1].numeric and (best[1].numeric or delimiter != " ")):
            best = delimiter, start
    return best


def _commented_header(
    comments: list[_Line], named: _Line | None, rows: list[_Line], delimiter: str, start: Start
) -> _Line | None:
    """NumPy and KNMI write the header as a comment, perhaps below lines of prose."""
    if named:
        cells = _cells(named.text, delimiter)
        prose = len(named.text.split()) > 3 * len(cells) or named.text.rstrip().endswith((".", ":"))
        if len(cells) == start.width and not prose:
            return None
    after = named.start if named else -1
    near = [line for line in comments if after < line.start < rows[0].start][-3:]
    bare = [c._replace(text=c.text.lstrip("# ")) for c in near if not _FACT.match(c.text)]
    bare = [line for line in bare if len(_cells(line.text, delimiter)) == start.width]
    found = find_start([_cells(line.text, delimiter) for line in bare + rows])
    return bare[found.position] if found and found.named and found.position < len(bare) else None


def _is_short_header(line: _Line, delimiter: str) -> bool:
    cells = _cells(line.text, delimiter)
    words = all(kind(cell) == "word" and len(cell.split()) == 1 for cell in cells)
    return delimiter != " " and len(cells) > 1 and words


def _completed(line: _Line, following: list[_Line], delimiter: str) -> list[str]:
    """The header, with an empty name for R's row names or for a separator that ends each row."""
    header = _cells(line.text, delimiter)
    rows = [_cells(row.text, delimiter) for row in following]
    if not rows or any(len(row) != len(header) + 1 for row in rows):
        return header
    if not any(row[-1].strip() for row in rows):
        return [*header, ""]
    labels = {row[0].strip() for row in rows}
    numbered = all(label.isdigit() and len(label) < 8 for label in labels)
    # R quotes its row names. Bare dates are row names unless the header begins with their name.
    quoted = line.text.startswith('"') and all(row.text.startswith('"') for row in following)
    dated = all(kind(label) == "date" for label in labels) and delimiter != ","
    unnamed = numbered or ((quoted or dated) and not re.search("(?i)dat|time|day", header[0]))
    return ["", *header] if unnamed and len(labels) == len(rows) else header


def _columns(
    name: str, content: bytes, offset: int, delimiter: str, width: int, notes: list[str]
) -> list[pd.Series]:
    body = content[offset:]
    if b"\n#" in body or body.startswith(b"#"):
        body, count = re.subn(rb"(?m)^#(?![A-Z/0-9!?]+[,;\t]).*", b"", body)
        notes.append(f"Skipped {count:,} comment lines among the rows.")
    if delimiter == " " and b'"' not in body:
        body = b"\n".join(b" ".join(line.split()) for line in body.split(b"\n"))
    check_unpacked(name, 8 * width * body.count(b"\n"), width)
    try:
        if b'"' in body and (body.count(b'"') % 2 or f'{delimiter} "'.encode() in body):
            raise pyarrow.ArrowInvalid("Quotes that Arrow would misread.")
        return _regular(body, delimiter, width)
    except pyarrow.ArrowInvalid:
        return _irregular(name, body, delimiter, width, content.count(b"\n", 0, offset), notes)


def _cells(line: str, delimiter: str) -> list[str]:
    line = " ".join(line.split()) if delimiter == " " else line.rstrip("\n")
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return []


def _regular(body: bytes, delimiter: str, width: int) -> list[pd.Series]:
    """Everything is read as text, so that 00433 keeps its zeros until its role is known."""
    labels = [str(position) for position in range(width)]
    table = pyarrow.csv.read_csv(
        pyarrow.BufferReader(body),
        pyarrow.csv.ReadOptions(column_names=labels, block_size=2**24),
        pyarrow.csv.ParseOptions(delimiter=delimiter, newlines_in_values=b'"' in body),
        pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(labels, pyarrow.large_string())),
    )
    return [trimmed(column) for column in table.columns]


def _irregular(
    name: str, body: bytes, delimiter: str, width: int, before: int, notes: list[str]
) -> list[pd.Series]:
    """The slow way, for rows of unequal length: it can pad them, or say which is at fault."""
    lines = (line.decode() for line in io.BytesIO(body))
    if delimiter == " ":
        lines = (line.strip() for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    even = io.StringIO()
    writer = csv.writer(even)
    padded, cut = 0, ""
    try:
        for row in reader:
            if not "".join(row).strip():
                continue
            words = not re.match(r"\s*[-+\d]", row[0]) and (len(row) == 1 or delimiter == " ")
            if words and len(row) != width and not re.search(r" [-\d.]+ [-\d.]+", " ".join(row)):
                notes.append(f"Skipped line {before + reader.line_num:,}, which holds only words.")
                continue
            fault = (
                f"Line {before + reader.line_num:,} of {name} has {len(row)} cells, and the header "
                f"has {width}: {delimiter.join(row)[:60]!r}."
            )
            if any(cell.strip() for cell in row[width:]) or (delimiter == " " and len(row) < width):
                raise InputError(
                    f"{fault} Mend that line: quote text that holds the separator, and write NA "
                    "for a missing value."
                )
            padded += len(row) < width
            cut = fault if len(row) < width else ""
            writer.writerow(row[:width] + [""] * (width - len(row)))
    except csv.Error as error:
        raise InputError(
            f"Line {before + reader.line_num:,} of {name} cannot be read: {error}. "
            "Check its quotation marks, and that the file is whole."
        ) from error
    if cut and (padded == 1 or not body.endswith(b"\n")):
        raise InputError(f"{cut} The file seems cut short. Copy it again, or remove that line.")
    if padded:
        notes.append(f"{padded:,} rows end early, and their last cells were taken as missing.")
    if not even.tell():
        return [pd.Series([], dtype="str") for _ in range(width)]
    return _regular(even.getvalue().encode(), ",", width)
