"""The answer that sets an experiment's findings beside the paper's."""

import re
from collections.abc import Sequence
from html import escape

import pandas as pd

from logitcore.answers.answer import Answer
from logitcore.answers.paper.findings import Finding
from logitcore.drawing.palette import GREEN, GREY, RED
from logitcore.studies.paper_verdicts import Verdict
from logitcore.words import joined

# Each badge with its colour, and its words after a count of findings.
BADGES = {
    "Agrees": (GREEN, "agrees on {}"),
    "Differs": (RED, "differs on {}"),
    "Cannot tell": (GREY, "cannot tell on {}"),
    "Cannot test": (GREY, "cannot test {}"),
}
# Each verdict with its badge, and why it is withheld.
VERDICTS: dict[Verdict, tuple[str, str]] = {
    "agrees": ("Agrees", ""),
    "differs": ("Differs", ""),
    "wide interval": ("Cannot tell", "These days leave both answers open."),
    "unstable": ("Cannot tell", "The answer depends on which days are taken."),
    "no skill": ("Cannot tell", "The model has no clear skill, so this may all be chance."),
    "few events": ("Cannot tell", "With so few days or events, any fit uses few inputs."),
    "other leads": ("Cannot test", "The finding needs other lead times."),
    "other inputs": ("Cannot test", "The finding needs inputs that this data lacks."),
}
SIMULATED = (
    "The simulator was built to behave much like the paper's data, so agreement shows that the "
    "method works, and is no evidence about real weather."
)


def answer(found: Sequence[Finding], simulated: bool, caption: str) -> Answer:
    """The paper's claims, this data's results and the verdicts."""
    data = "Simulated data" if simulated else "This data"
    rows = [_worded(one) for one in found]
    given = [badge for _, _, badge in rows if badge]
    counts = [
        words.format(given.count(badge)) for badge, (_, words) in BADGES.items() if badge in given
    ]
    sentence = "The paper ran no such fit, so there is no verdict."
    if given:
        sentence = f"Of {len(given)} findings, it {joined(counts)}."
    return Answer(
        f"Does {'the simulated' if simulated else 'this'} data agree with the paper?",
        f"{sentence} {SIMULATED}" if simulated else sentence,
        f'<div role="table">{"".join(_row(*row, data) for row in rows)}</div>',
        pd.DataFrame(rows, columns=["Paper", data, "Verdict"]),
        caption,
    )


def _worded(finding: Finding) -> tuple[str, str, str]:
    """The paper's claim, this data's result with any reason for no verdict, and the badge."""
    badge, why = VERDICTS[finding.verdict] if finding.verdict else ("", "")
    return finding.paper, f"{finding.here} {why}".strip(), badge


def _row(claim: str, here: str, name: str, data: str) -> str:
    badge = ""
    if name:
        shade = BADGES[name][0]
        style = f"background:{shade}40;border-radius:4px;padding:1px 5px;white-space:nowrap"
        badge = f'<span style="{style}">{name}</span> '
    return (
        f'<div role="row" style="padding:7px 0;border-top:1px solid {GREY}40;font-size:0.92em">'
        f'<div role="cell"><b>Paper:</b> {_text(claim)}</div>'
        f'<div role="cell">{badge}<b>{data}:</b> {_text(here)}</div></div>'
    )


def _text(words: str) -> str:
    """Escaped, and with each unit kept on its number's line."""
    return re.sub(r"(?<=\d) (?=%|h)", "\N{NO-BREAK SPACE}", escape(words))
