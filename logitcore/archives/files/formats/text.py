"""Text with columns: finding its delimiter, its header and its comments."""

import re
from typing import NamedTuple

from logitcore.archives.files import thresholds
from logitcore.archives.files.formats import comments, open_meteo
from logitcore.archives.files.formats.cells import Pattern, filled, is_rule, kind
from logitcore.archives.files.formats.delimited import QUOTED, split_columns, split_line
from logitcore.archives.files.formats.header import Start, find_start
from logitcore.archives.files.formats.refusals import NoTable
from logitcore.archives.files.formats.rows import make_sheet, skipped
from logitcore.archives.files.formats.sheet import Sheet

# The comma comes late because it may be a decimal mark, and the space because it may be padding.
_DELIMITERS = "\t;|, "
_COMMENT = re.compile(r'"?#(?!"?[,;\t])')
# Atomic groups, since Python before 3.11.5 matches possessive ones wrongly.
_RECORD = re.compile(rb'#.*\n?|\n|(?>(?:[^\n"]+|%b|")+)\n?' % QUOTED)
_ARFF = re.compile(rb"(?ims)(?>(?:\s*%[^\n]*\n)*)\s*@relation\s.*?^@data\b[^\n]*")
_ARFF_NAME = re.compile(rb"""(?im)^\s*@attribute\s+(?:['"](.*?)['"]|([^\s{]+))""")


class _Line(NamedTuple):
    text: str
    start: int
    end: int


def open_text(name: str, content: bytes, wanted: str | None = None) -> Sheet:
    """The table in `content`, which is UTF-8 with plain line ends."""
    if arff := _ARFF.match(content):  # Weka's text, which declares its columns one a line.
        header = b",".join(b'"%b%b"' % name for name in _ARFF_NAME.findall(arff[0]))
        content = header + re.sub(rb"(?m)^%.*", b"", content[arff.end() :]).replace(b"'", b'"')
    if open_meteo.is_export(re.split("[,;]", content[:200].decode(errors="ignore").split("\n")[0])):
        places, *blocks = re.split(rb"\n[,;]*\n", content.strip())
        if blocks:
            tables = [_table(name, block) for block in blocks]
            return open_meteo.from_blocks(_table(name, places), tables, wanted)
    return _table(name, content)


def _table(name: str, content: bytes) -> Sheet:
    lines, remarks = _top(content)
    if not (found := _layout(lines)):
        begins = f"It starts {lines[0].text.strip()[:60]!r}" if lines else "It holds no rows"
        raise NoTable(
            f"{name} has no table of two or more columns. {begins}. "
            "Give a table with names above its columns, such as date,obs,hres."
        )
    delimiter, start = found
    first = lines[start.position]
    following = lines[start.position + start.named :][: thresholds.PATTERN_ROWS]
    named = first if start.named else None
    if following and (remark := _commented_header(remarks, named, following, delimiter, start)):
        named = first = remark
    elif not named and start.position and _is_short_header(lines[start.position - 1], delimiter):
        named = first = lines[start.position - 1]  # The rows that are too long will be refused.
    header = named and _completed(named, following, delimiter)
    width = len(header) if header else start.width
    offset = first.end if named else first.start
    pattern = Pattern([row for row in _split(following, delimiter) if len(filled(row)) > 1])
    columns, notes = split_columns(name, content, offset, delimiter, width, pattern)
    if titles := [[line.text] for line in lines if line.start < first.start]:
        notes.insert(0, skipped("above the table", titles))
    sheet = make_sheet(name, header or None, columns)
    above = content[: first.start].decode(errors="replace").splitlines()
    sheet.preamble = [line.strip()[: thresholds.LINE_CHARACTERS] for line in above if line.strip()]
    sheet.facts |= comments.stated_in(line.text for line in remarks)
    sheet.delimiter = delimiter
    sheet.notes[:0] = notes
    return sheet


def _split(lines: list[_Line], delimiter: str) -> list[list[str]]:
    return [split_line(line.text, delimiter) for line in lines]


def _top(content: bytes) -> tuple[list[_Line], list[_Line]]:
    """The first lines and comments: enough to pass a long preamble and see the data."""
    lines: list[_Line] = []
    remarks, size = [], 0
    for record in _RECORD.finditer(content):
        line = _Line(record[0][: thresholds.CHUNK_BYTES].decode(errors="replace"), *record.span())
        if _COMMENT.match(line.text):
            remarks.append(line)
        elif not (re.fullmatch(r'("?sep=."?)?\s*', line.text) or is_rule(line.text)):
            lines.append(line)
            size += len(line.text)
        enough = len(lines) >= thresholds.HEADER_ROWS or size >= thresholds.HEADER_BYTES
        if enough and len(lines) >= thresholds.PATTERN_ROWS:
            break
    return lines, remarks


def _layout(lines: list[_Line]) -> tuple[str, Start] | None:
    """The first delimiter that shows names above numbers; else the one that shows most numbers."""
    best: tuple[str, Start] | None = None
    for delimiter in _DELIMITERS:
        if not any(delimiter in line.text for line in lines[-thresholds.PATTERN_ROWS :]):
            continue
        start = find_start(_split(lines, delimiter))
        if not start or (best and start.numeric < best[1].numeric):
            continue
        if start.named and start.numeric:
            return delimiter, start
        # Numbers that only spaces set apart may be within the text of a cell.
        if not best or (start.numeric > best[1].numeric and (best[1].numeric or delimiter != " ")):
            best = delimiter, start
    return best


def _commented_header(
    remarks: list[_Line], named: _Line | None, rows: list[_Line], delimiter: str, start: Start
) -> _Line | None:
    """NumPy and KNMI write the header as a comment, perhaps below lines of prose."""
    if named:
        cells = split_line(named.text, delimiter)
        wordy = len(named.text.split()) > thresholds.WORDS_PER_NAME * len(cells)
        if len(cells) == start.width and not (wordy or named.text.rstrip().endswith((".", ":"))):
            return None
    after = named.start if named else -1
    near = [line for line in remarks if after < line.start < rows[0].start]
    near = near[-thresholds.COMMENTED_HEADER_ROWS :]
    near = [line for line in near if not comments.STATEMENT.match(line.text)]
    bare = [line._replace(text=line.text.lstrip("# ")) for line in near]
    bare = [line for line in bare if len(split_line(line.text, delimiter)) == start.width]
    found = find_start(_split(bare + rows, delimiter))
    return bare[found.position] if found and found.named and found.position < len(bare) else None


def _is_short_header(line: _Line, delimiter: str) -> bool:
    cells = split_line(line.text, delimiter)
    words = all(kind(cell) == "word" and len(cell.split()) == 1 for cell in cells)
    return delimiter != " " and len(cells) > 1 and words


def _completed(line: _Line, following: list[_Line], delimiter: str) -> list[str]:
    """The header, with an empty name for R's row names or for a separator that ends each row."""
    header = split_line(line.text, delimiter)
    rows = _split(following, delimiter)
    if not rows or any(len(row) != len(header) + 1 for row in rows):
        return header
    if not any(row[-1].strip() for row in rows):
        return [*header, ""]
    labels = {row[0].strip() for row in rows}
    numbered = all(map(str.isdigit, labels)) and max(map(len, labels)) <= thresholds.ROW_DIGITS
    # R quotes its row names. Bare dates are row names unless the header begins with their name.
    quoted = line.text.startswith('"') and all(row.text.startswith('"') for row in following)
    dated = all(kind(label) == "date" for label in labels) and delimiter != ","
    unnamed = numbered or ((quoted or dated) and not re.search("(?i)dat|time|day", header[0]))
    return ["", *header] if unnamed and len(labels) == len(rows) else header
