"""The answer that sets an experiment's findings beside the paper's."""

import re
from collections.abc import Sequence
from html import escape

import pandas as pd

from logitcore.answers.answer import Answer
from logitcore.answers.paper.findings import Finding
from logitcore.drawing.palette import GREEN, GREY, RED
from logitcore.words import joined

# Each with its badge, its colour, and its words after a count of findings.
VERDICTS = {
    "agrees": ("Agrees", GREEN, "agrees on {}"),
    "differs": ("Differs", RED, "differs on {}"),
    "unclear": ("Cannot tell", GREY, "cannot tell on {}"),
    "untested": ("Other inputs", GREY, "cannot test {}"),
}
SIMULATED = (
    "The simulator was built to behave much like the paper's data, so agreement shows that the "
    "method works, and is no evidence about real weather."
)


def answer(found: Sequence[Finding], simulated: bool, caption: str) -> Answer:
    """The paper's claims, this data's results and the verdicts."""
    data = "Simulated data" if simulated else "This data"
    given = [one.verdict for one in found if one.verdict]
    counts = [
        words.format(given.count(verdict))
        for verdict, (_, _, words) in VERDICTS.items()
        if verdict in given
    ]
    sentence = "The paper ran no such fit, so there is no verdict."
    if given:
        sentence = f"Of {len(given)} findings, it {joined(counts)}."
    rows = [(one.paper, one.here, VERDICTS[one.verdict][0] if one.verdict else "") for one in found]
    return Answer(
        f"Does {'the simulated' if simulated else 'this'} data agree with the paper?",
        f"{sentence} {SIMULATED}" if simulated else sentence,
        f'<div role="table">{"".join(_row(one, data) for one in found)}</div>',
        pd.DataFrame(rows, columns=["Paper", data, "Verdict"]),
        caption,
    )


def _row(finding: Finding, data: str) -> str:
    badge = ""
    if finding.verdict:
        name, shade, _ = VERDICTS[finding.verdict]
        style = f"background:{shade}40;border-radius:4px;padding:1px 5px;white-space:nowrap"
        badge = f'<span style="{style}">{name}</span> '
    return (
        f'<div role="row" style="padding:7px 0;border-top:1px solid {GREY}40;font-size:0.92em">'
        f'<div role="cell"><b>Paper:</b> {_text(finding.paper)}</div>'
        f'<div role="cell">{badge}<b>{data}:</b> {_text(finding.here)}</div></div>'
    )


def _text(words: str) -> str:
    """Escaped, and with each unit kept on its number's line."""
    return re.sub(r"(?<=\d) (?=%|h)", "\N{NO-BREAK SPACE}", escape(words))
