"""Text with columns: CSV, TSV, semicolons, bars or spaces."""

import csv
import io
import re

import pandas as pd
import pyarrow
import pyarrow.compute
import pyarrow.csv

from logitcore.archives.files.formats.decoding import to_utf8, wrong_kind
from logitcore.archives.files.formats.header import TOP, find_header, make_sheet
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.formats.sources import check_unpacked
from logitcore.errors import InputError

# The comma comes late because it may be a decimal mark, and the space because it may be padding.
_DELIMITERS = "\t;|, "
_FACT = re.compile(r'"?#\s*(\w+):\s(.*?)"?[,;\t]*')
_COMMENT = ("#", '"#')


def open_text(name: str, content: bytes, encoding: str | None) -> Sheet:
    content, notes = to_utf8(name, content, encoding)
    if content[:200].lstrip().startswith((b"<", b"{", b"[{", b"%PDF")):
        raise wrong_kind(name)
    stream = io.BytesIO(content)
    facts, ends = {}, []
    lines: list[str] = []
    comment = ("", 0)
    while len(lines) < TOP and (line := stream.readline(2**22).decode(errors="replace")):
        if line.startswith(_COMMENT) and not re.match(r'"?#"?[,;\t]', line):
            if fact := _FACT.fullmatch(line.strip()[:2000]):
                facts[fact[1].lower()] = fact[2].strip().replace('""', '"')
            comment = comment if lines else (line.lstrip("# "), stream.tell())
        elif line.strip() and not re.fullmatch(r'"?sep=."?\s*', line):
            lines.append(line)
            ends.append(stream.tell())
    found = _layout(lines)
    if not found and comment[0]:  # NumPy writes its header as a comment.
        lines, ends = [comment[0], *lines], [comment[1], *ends]
        found = _layout(lines)
    if not found:
        start = f"It starts {lines[0].strip()[:60]!r}" if lines else "It holds no rows"
        raise InputError(
            f"{name} has no header row of two or more column names. {start}. "
            "Give a table with names above its columns, such as date,obs,hres."
        )
    delimiter, position = found
    if position:
        notes.append(f"Skipped {position} title rows above the header.")
    header = _cells(lines[position], delimiter)
    body = content[ends[position] :]
    if b"\n#" in body or body.startswith(b"#"):
        body, count = re.subn(rb"(?m)^#(?![A-Z/0-9!?]+[,;\t]).*", b"", body)
        notes.append(f"Skipped {count:,} comment lines among the rows.")
    if delimiter == " " and b'"' not in body:
        body = b"\n".join(b" ".join(line.split()) for line in body.split(b"\n"))
    following = [_cells(line, delimiter) for line in lines[position + 1 :]]
    if following and all(len(row) == len(header) + 1 for row in following):
        trailing = not any(row[-1].strip() for row in following)
        numbered = len({row[0] for row in following}) == len(following) and all(
            row[0].strip().isdigit() and len(row[0]) < 8 for row in following
        )
        if trailing or numbered:
            header = [*header, ""] if trailing else ["", *header]
    check_unpacked(name, 8 * len(header) * body.count(b"\n"), len(header))
    try:
        if b'"' in body and (body.count(b'"') % 2 or f'{delimiter} "'.encode() in body):
            raise pyarrow.ArrowInvalid("Quotes that Arrow would misread.")
        columns = _regular(body, delimiter, len(header))
    except pyarrow.ArrowInvalid:
        before = content.count(b"\n", 0, ends[position])
        columns = _irregular(name, body, delimiter, len(header), before, notes)
    sheet = make_sheet(name, header, columns)
    above = content[: ends[position]].decode(errors="replace").splitlines()[:-1]
    sheet.preamble = [line.strip()[:500] for line in above if line.strip()]
    sheet.facts = facts | {"delimiter": delimiter}
    sheet.notes[:0] = notes
    return sheet


def _layout(lines: list[str]) -> tuple[str, int] | None:
    for delimiter in _DELIMITERS:
        position = find_header([_cells(line, delimiter) for line in lines])
        if position is not None:
            return delimiter, position
    return None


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


def trimmed(cells: pyarrow.Array | pyarrow.ChunkedArray) -> pd.Series:
    text = pd.Series(pyarrow.compute.utf8_trim_whitespace(cells), dtype="str")
    empty = text == ""
    return text.mask(empty) if empty.any() else text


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
