"""What lines such as `# credit: …` say of the data."""

import re
from collections.abc import Iterable

from logitcore.archives.files import thresholds

KEYS = ("credit", "observed", "simulated", "station", "lead", "variable", "units")
"""All that a comment can state. Any other is a remark, and changes nothing."""
STATEMENT = re.compile(r'"?#\s*(\w+):\s(.*?)"?[,;\t]*')


def stated_in(lines: Iterable[str]) -> dict[str, str]:
    texts = (line.strip()[: thresholds.COMMENT_CHARACTERS] for line in lines)
    found = filter(None, map(STATEMENT.fullmatch, texts))
    stated = {match[1].lower(): match[2].strip().replace('""', '"') for match in found}
    return {key: text for key, text in stated.items() if key in KEYS}
