"""Finding the header by structure: it is the row of words above the columns of numbers."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import dropwhile
from typing import NamedTuple

from logitcore.archives.files import names, thresholds
from logitcore.archives.files.formats.cells import (
    TRACES,
    TRUTHS,
    VALUES,
    Pattern,
    Row,
    count_values,
    filled,
    kind,
    like_unit,
    type_rows,
)


class Start(NamedTuple):
    position: int
    width: int
    named: bool
    """Whether that row is a header, and not the first row of data."""
    numeric: float = 0
    """The share of its columns that hold numbers or dates."""


def find_start(rows: Sequence[Row]) -> Start | None:
    """Where the table starts, also if it has fewer numbers than its title."""
    if type_rows(_sample(rows, 1)) and len(filled(rows[0])) >= len(filled(rows[1])):
        return Start(0, len(rows[0]), True, 1)
    start = _by_structure(rows)
    if not start or (start.named and _usual_names(rows[start.position])):
        return start
    for n in range(start.position + 1, min(start.position + thresholds.TITLE_ROWS, len(rows) - 1)):
        if _heads_the_rest(rows[n], _sample(rows, n + 1), start.width):
            numeric = count_values(rows[n + 1]) / min(len(rows[n]), thresholds.PATTERN_COLUMNS)
            return Start(n, len(rows[n]), True, numeric)
    return start


def _sample(rows: Sequence[Row], start: int) -> Sequence[Row]:
    return rows[start : start + thresholds.PATTERN_ROWS]


def _usual_names(row: Row) -> list[int]:
    """The places of the names of an outcome or a date."""
    plain = enumerate(map(names.plain, row[: thresholds.PATTERN_COLUMNS]))
    return [n for n, x in plain if x in names.OUTCOMES or names.KEYS.get(x) in ("obs", "date")]


def _heads_the_rest(row: Row, below: Sequence[Row], width: int) -> bool:
    """A usual name above values, or short names that outnumber the columns found so far."""
    if len(row) < 2 or any(len(other) != len(row) for other in below):
        return False
    wider = len(row) > width and all(kind(c) == "word" and len(c.split()) == 1 for c in row)
    for n in range(min(len(row), thresholds.PATTERN_COLUMNS)) if wider else _usual_names(row):
        cells = [other[n].strip().lower() for other in below if kind(other[n])]
        values = all(kind(cell) != "word" or cell in TRUTHS for cell in cells)
        if cells and values and row[n].strip().lower() not in TRUTHS:
            return True
    return False


def _by_structure(rows: Sequence[Row]) -> Start | None:
    """The last rows show what a row of data looks like."""
    last = [row for row in rows if any(row)][-thresholds.PATTERN_ROWS :]
    sample = [row for row in last if _rich_in_digits(row)]
    if len(sample) < min(thresholds.FEWEST_DATA_ROWS, thresholds.FEWEST_DATA_SHARE * len(last)):
        sample = last
    widths = Counter(len(row) for row in reversed(sample))
    width = widths.most_common(1)[0][0] if widths else 0
    if width < 2:
        return None
    sample = [row for row in sample if len(row) == width]
    sample = [row for row in sample if count_values(row)] or sample
    pattern = Pattern(sample)
    numeric = sum(usual in VALUES for usual in pattern.kinds) / len(pattern.kinds)
    fitting = (n for n, row in enumerate(rows) if len(row) == width and pattern.fits(row))
    if (first := next(fitting, None)) is None:
        return _among_words(rows, width, numeric)
    second = next(fitting, first)
    # A lone row of numbers between two rows of names belongs to the title.
    between = [row for row in rows[first + 1 : second] if len(row) == width]
    plain = (row for row in between if _is_plain(row, width) and row not in rows[:first])
    if any(not _recurs(row, _sample(rows, first)) for row in plain):
        first = second if first and next(fitting, None) else first
    above = [n for n in range(first) if _may_name(rows[n], pattern, width)]
    full = next((n for n in above if len(rows[n]) == width), first)
    above = [n for n in above if n <= full or not _recurs(rows[n], _sample(rows, n + 1))]
    if above:
        return Start(_likeliest(rows, above, width), width, True, numeric)
    while first and any(rows[first - 1]) and pattern.nearly_fits(rows[first - 1]):
        first -= 1
    if first and _counts_columns(rows[first - 1], sample):
        first -= 1
    return Start(first, width, _counts_columns(rows[first], sample), numeric)


def _likeliest(rows: Sequence[Row], above: list[int], width: int) -> int:
    """The last candidate, unless it is a row of units or of odd data under plainer names."""
    best = above[-1]
    for n in range(best, -1, -1):
        odd = count_values(rows[best])
        if n in above and len(rows[n]) >= min(len(rows[best]), width):
            beside_remarks = len(rows[n]) == len(rows[n + 1])
            if _is_plain(rows[n][:width] if beside_remarks else rows[n], width):
                return n
            best = n if count_values(rows[n]) <= odd > 0 else best
        elif not (odd and count_values(rows[n])):
            break
    return best


def _recurs(row: Row, below: Sequence[Row]) -> bool:
    """Whether one of its words comes again in its column, as values do and names do not."""
    others = [other for other in below if len(other) == len(row) and other != row]
    others = [other for other in others if count_values(other) or not any(map(like_unit, other))]
    words = [n for n, cell in enumerate(row[: thresholds.PATTERN_COLUMNS]) if kind(cell) == "word"]
    return any(other[n] == row[n] for other in others for n in words)


def _rich_in_digits(row: Row) -> bool:
    text = "".join(row[: thresholds.PATTERN_COLUMNS])[: thresholds.SNIFFED_CHARACTERS]
    return thresholds.LETTERS_PER_DIGIT * sum(map(str.isdigit, text)) > sum(map(str.isalpha, text))


def _may_name(row: Row, pattern: Pattern, width: int) -> bool:
    cells = filled(row)
    found = ["word" if cell == "m" else kind(cell) for cell in cells]
    # R leaves out the name of its row names, and pandas leaves it empty.
    if len(row) < width - 1 or len(cells) < min(2, width - 1 + bool(row[0])) or "date" in found:
        return False
    if "number" not in found:
        aligned = row if len(row) >= width else ["", *row]
        return "" not in found or "word" in map(kind, pattern.measured(aligned))
    # Members, levels and years may name columns, beside a word that is no trace of rain.
    words = [cell for cell in pattern.measured(row) if kind(cell) == "word"]
    numbers = [cell for cell, own in zip(cells, found, strict=True) if own == "number"]
    counted = len(numbers) >= thresholds.FEWEST_NUMBERED and all(map(str.isdigit, numbers))
    labels = all(map(str.isdigit, numbers)) or numbers == sorted(numbers) or len(words) > 1
    named = any(map(_is_name, words))
    return labels and named and (len(set(numbers)) == len(numbers) or (counted and len(words) > 1))


def _is_name(word: str) -> bool:
    """ECMWF's 2t and 10u are names. 3mm, 0.4E and T are values."""
    if short := re.fullmatch(r"\d+([a-z]+)", word):
        return not like_unit(short[1])
    return word[0].isalpha() and word.lower() not in TRACES


def _is_plain(row: Row, width: int) -> bool:
    """Names above most columns: no units, and no numbers but those that count members."""
    cells = filled(row)
    numbers = [cell for cell in cells if kind(cell) in VALUES]
    words = {c for c in cells if (kind(c) or c == "m") and c.lower() not in TRACES}
    units = sum(min(len(cell) / 2, 1) for cell in cells if like_unit(cell))  # k may be a name.
    enough = 2 * len(words) > min(width, thresholds.PATTERN_COLUMNS) and len(row) <= width + 1
    few_units = units < thresholds.UNITS_SHARE * len(cells)
    return enough and few_units and (_are_counted(numbers) or not numbers)


def _are_counted(cells: Row, fewest: int = thresholds.FEWEST_NUMBERED) -> bool:
    """Whether they are 0, 1, 2… or 1, 2, 3…"""
    counts = ([str(start + n) for n in range(len(cells))] for start in (0, 1))
    return len(cells) >= fewest and list(cells) in counts


def _counts_columns(row: Row, sample: Sequence[Row]) -> bool:
    """pandas names columns 0, 1, 2… and its index not at all; members are named 1, 2, 3…"""
    cells = [cell.strip() for cell in row]
    others = [other for other in sample if other is not row]
    indexed = not cells[0] and all(other[0] for other in others)
    labels = list(dropwhile(lambda cell: kind(cell) == "word", cells[indexed:]))
    fractions = any(re.search(r"\d[.,]\d", cell) for other in others for cell in other[-2:])
    if len(labels) < len(cells) - indexed:
        return fractions and _are_counted(labels)
    if not _are_counted(labels, fewest=1):
        return False
    if labels[0] == "1":
        return indexed and _are_counted(labels)
    return indexed or _are_counted(labels if fractions else labels[1:])


def _among_words(rows: Sequence[Row], width: int, numeric: float) -> Start | None:
    """With no numbers to go by, a header is a full row whose cells do not come again."""
    full = [n for n, row in enumerate(rows) if len(row) >= width - 1 and sum(map(bool, row)) > 1]
    if not full:
        return None
    # The first cell may be empty above an index.
    first = max(full, key=lambda n: min(sum(map(bool, rows[n][1:])), width - 1))
    top = rows[first]
    below = [row for row in rows[first + 1 :] if len(row) == len(top) and row != top]
    again = sum(cell in column for cell, *column in zip(top, *below, strict=True) if cell)
    return Start(first, width, 2 * again <= width, numeric)
