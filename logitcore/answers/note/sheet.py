"""The Note: a view that is laid out as one A4 page."""

import html
import re
from dataclasses import dataclass
from pathlib import Path

from logitcore.answers.answer import Answer
from logitcore.answers.view import View, paragraphs_html, warnings_html
from logitcore.drawing import document
from logitcore.drawing.text import linked_html

STYLE = Path(__file__).with_suffix(".css")
ROOM = 1700  # characters that are sure to fit on the page at full size, beside the charts
BOX = 110  # what a warning's box takes besides its text, in characters


@dataclass(frozen=True, eq=False, repr=False)
class Note(View):
    """Its answers share one `footer`, in place of their captions. It prints no fine print."""

    footer: str = ""

    def body_html(self) -> str:
        text = self._parts_html()
        filled = len(" ".join(self.words())) + BOX * len(self.warnings)
        fit = min(1, ROOM / filled) ** 0.6  # Text shrinks in both directions, and a chart in one.
        style = f"<style>{STYLE.read_text('utf-8')}</style>"
        return f'{style}<article class="note" style="--fit:{fit:.2f}">{text}</article>'

    def words(self) -> list[str]:
        """All that a reader sees, with the charts' labels. A lone "%" counts as a word."""
        return html.unescape(
            re.sub(r"(?s)<style>.*?</style>|<.*?>", " ", self._parts_html())
        ).split()

    def _parts_html(self) -> str:
        opening = f"<h1>{html.escape(self.title)}</h1>{paragraphs_html(self.about, {})}"
        parts = [
            "" if self.bare else opening,
            warnings_html(self.warnings),
            *map(_answer_html, self.answers),
            f'<p class="doc-caption">{linked_html(self.footer, self.links)}</p>',
        ]
        return "\n".join(parts)


def _answer_html(answer: Answer) -> str:
    chart = document.figure_html(answer.figure)
    beside = f'<div class="note-chart">{chart}</div>' if chart else ""
    words = f"<h2>{html.escape(answer.question)}</h2><p>{html.escape(answer.sentence)}</p>"
    return f'<section class="doc-answer">{beside}{words}</section>'
