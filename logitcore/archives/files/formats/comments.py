"""What a file says of its data: in lines such as `# credit: …`, or in a cell that we wrote."""

import re
from collections.abc import Iterable
from dataclasses import replace

from logitcore.archives.files import thresholds
from logitcore.archives.files.formats.sheet import Sheet

KEYS = ("credit", "observed", "simulated", "station", "lead", "variable", "units")
"""All that a comment can state. Any other is a remark, and changes nothing."""
STATEMENT = re.compile(r'"?#\s*(\w+):\s(.*?)"?[,;\t]*')
ABOUT, FACTS_APART = "about", " // "


def stated_in(lines: Iterable[str]) -> dict[str, str]:
    texts = (line.strip()[: thresholds.COMMENT_CHARACTERS] for line in lines)
    found = filter(None, map(STATEMENT.fullmatch, texts))
    stated = {match[1].lower(): match[2].strip().replace('""', '"') for match in found}
    return {key: text for key, text in stated.items() if key in KEYS}


def with_own_facts(sheet: Sheet) -> Sheet:
    """The sheet with what `write_csv` put into one cell. A user may have sorted it to any row."""
    cells = sheet.columns[ABOUT].dropna() if ABOUT in sheet.columns else ()
    if not (cell := str(next(iter(cells), ""))).startswith("logitcore: "):
        return sheet
    own = dict(fact.partition(": ")[::2] for fact in cell.split(FACTS_APART))
    facts = sheet.facts | {key: own[key] for key in ("observed", "credit") if key in own}
    columns = {name: values for name, values in sheet.columns.items() if name != ABOUT}
    return replace(sheet, columns=columns, facts=facts, own=own)
