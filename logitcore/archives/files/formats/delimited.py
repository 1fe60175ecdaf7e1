"""Splitting delimited text into cells: quickly if its rows are even, else line by line."""

import csv
import io
import re
from collections.abc import Iterator

import pandas as pd
import pyarrow
import pyarrow.csv

from logitcore.archives.files import thresholds
from logitcore.archives.files.formats.cells import Pattern, trimmed
from logitcore.archives.files.formats.rows import skipped
from logitcore.archives.files.formats.sources import check_unpacked
from logitcore.errors import InputError

QUOTED = rb'(?<![^\n\t;|, ])"(?>(?:[^"]+|"")*)"(?![^\n\t;|, ])'
"""A cell in quotation marks, which may hold delimiters and line breaks."""
# Excel's #N/A and the like are cells.
_COMMENT = re.compile(rb"(?m)(%b)|^#(?![A-Z/0-9!?]+[,;\t]).*" % QUOTED)


def split_line(line: str, delimiter: str) -> list[str]:
    line = " ".join(line.split()) if delimiter == " " else line.rstrip("\n")
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return []


def split_columns(
    name: str, content: bytes, offset: int, delimiter: str, width: int, pattern: Pattern
) -> tuple[list[pd.Series], list[str]]:
    """The columns of text from `offset` on, and notes on the lines that were left out or padded."""
    body, notes = content[offset:], []
    if b"\n#" in body or body.startswith(b"#"):
        if comments := [[line[0].decode()] for line in _COMMENT.finditer(body) if not line[1]]:
            notes.append(skipped("of comments", comments))
        body = _COMMENT.sub(rb"\1", body)
    if delimiter == " " and b'"' not in body:
        body = b"\n".join(b" ".join(line.split()) for line in body.split(b"\n"))
    elif delimiter == " ":
        body = body.replace(b"\t", b" ")
    check_unpacked(name, 8 * width * body.count(b"\n"), width)
    if (columns := _quickly(body, delimiter, width)) is not None:
        return columns, notes
    above = content.count(b"\n", 0, offset)
    even, more = _evened(name, body, above, delimiter, width, pattern)
    columns = _by_arrow(even, ",", width) if even else [pd.Series([], dtype="str")] * width
    return columns, notes + more


def _quickly(body: bytes, delimiter: str, width: int) -> list[pd.Series] | None:
    """None for uneven rows, and for quotation marks that Arrow might misread."""
    quoted = b'"' in body
    if quoted and (body.count(b'"') % 2 or f'{delimiter} "'.encode() in body):
        return None
    try:
        columns = _by_arrow(body, delimiter, width)
    except pyarrow.ArrowInvalid:
        return None
    # Two stray marks would make one cell of all the rows between them.
    return None if quoted and len(columns[0]) <= body.strip().count(b"\n") else columns


def _by_arrow(body: bytes, delimiter: str, width: int) -> list[pd.Series]:
    """Everything is read as text, so that 00433 keeps its zeros until its role is known."""
    labels = [str(position) for position in range(width)]
    types = dict.fromkeys(labels, pyarrow.large_string())
    table = pyarrow.csv.read_csv(
        pyarrow.BufferReader(body),
        pyarrow.csv.ReadOptions(column_names=labels, block_size=2**24),
        pyarrow.csv.ParseOptions(delimiter=delimiter, newlines_in_values=b'"' in body),
        pyarrow.csv.ConvertOptions(column_types=types, null_values=[""], strings_can_be_null=True),
    )
    return [trimmed(column) for column in table.columns]


def _evened(
    name: str, body: bytes, above: int, delimiter: str, width: int, pattern: Pattern
) -> tuple[bytes, list[str]]:
    """CSV with rows of one length. A remark is left out, and a row that ends early is padded."""
    even = io.StringIO()
    writer = csv.writer(even)
    footer = above + body.rstrip().count(b"\n") - thresholds.FOOTER_ROWS
    remarks, padded, cut = [], 0, ""
    for line, row in _records(name, body, above, delimiter):
        cut = "" if len(row) == width else cut
        if len(row) != width:
            is_note = pattern.is_footnote if line > footer else pattern.is_remark
            if _is_text(row, delimiter) or is_note(row):
                remarks.append([delimiter.join(row)])
                continue
            fault = (
                f"Line {line:,} of {name} has {len(row)} cells, and the header has {width}: "
                f"{delimiter.join(row)[:60]!r}."
            )
            if any(cell.strip() for cell in row[width:]) or (delimiter == " " and len(row) < width):
                raise InputError(
                    f"{fault} Mend that line: quote text that holds the separator, and write NA "
                    "for a missing value."
                )
            padded += len(row) < width
            cut = fault if len(row) < width else ""
        writer.writerow(row[:width] + [""] * (width - len(row)))
    if cut and (padded == 1 or not body.endswith(b"\n")):
        raise InputError(f"{cut} The file seems cut short. Copy it again, or remove that line.")
    notes = [skipped("of remarks", remarks)] if remarks else []
    if padded:
        notes.append(f"{padded:,} rows end early, and their last cells were taken as missing.")
    return even.getvalue().encode(), notes


def _is_text(row: list[str], delimiter: str) -> bool:
    """A line with no delimiter, or whose spaces part words and not columns of numbers."""
    words = delimiter == " " and not re.search(r" [-\d.]+ [-\d.]+", " ".join(row))
    return (len(row) == 1 or words) and not re.match(r"\s*[-+]?\d", row[0])


def _records(name: str, body: bytes, above: int, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not blank, with the number of the line on which it starts."""
    lines = [line.decode() for line in io.BytesIO(body)]
    bare = (line.strip() + "\n" for line in lines) if delimiter == " " else lines
    reader = csv.reader(bare, delimiter=delimiter, skipinitialspace=True, strict=True)
    while (at := reader.line_num) < len(lines):
        line = above + at + 1
        try:
            row = next(reader)
        except csv.Error as error:
            # Marks that close within their line, as in `"M" = missing`, hide no other row.
            closed = reader.line_num == at + 1 and lines[at].count('"') % 2 == 0
            if not (closed and (row := split_line(lines[at], delimiter))):
                raise InputError(
                    f"Line {line:,} of {name} cannot be read: {error}. "
                    "Check its quotation marks, and that the file is whole."
                ) from error
        if "".join(row).strip():
            yield line, row
