"""What lines such as `# credit: …` say of the data."""

import re
from collections.abc import Iterable

KEYS = ("credit", "observed", "simulated", "station", "lead", "variable", "units")
"""All that a comment can state. Any other is a remark, and changes nothing."""
STATEMENT = re.compile(r'"?#\s*(\w+):\s(.*?)"?[,;\t]*')


def stated_in(lines: Iterable[str]) -> dict[str, str]:
    found = filter(None, (STATEMENT.fullmatch(line.strip()[:2000]) for line in lines))
    stated = {match[1].lower(): match[2].strip().replace('""', '"') for match in found}
    return {key: text for key, text in stated.items() if key in KEYS}
