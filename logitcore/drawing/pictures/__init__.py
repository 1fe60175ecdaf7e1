"""Any chart as a picture for a slide, or enlarged. The browser does it all.

tools.js       a chart's buttons, and the enlarged view
slide.js       the title, answer and source around a chart; the SVG and PNG files
paint.js       laid-out HTML and SVG, copied into plain SVG
ink.js         a theme's colours, as they should be on white
component.js   the buttons of `charts.show`, for Plotly figures and charts in HTML
"""

import html
from collections.abc import Iterable
from pathlib import Path

HERE = Path(__file__).parent
STYLE = HERE / "pictures.css"


def source_html(lines: Iterable[str]) -> str:
    """The hidden element from which pictures read their small print."""
    return f'<div class="pic-source" hidden>{_spans(lines)}</div>'


def buttons_html(question: str, answer: str) -> str:
    """The buttons of a chart that the server draws, with the words for its picture."""
    return (
        f'<div class="pic-tools pic-served"><div hidden>{_spans([question, answer])}</div>'
        '<button type="button" data-does="svg" title="Save as a picture that scales">SVG</button>'
        '<button type="button" data-does="png" title="Save as a picture of pixels">PNG</button>'
        '<button type="button" data-does="enlarge" class="pic-enlarge" title="Enlarge" '
        'aria-label="Enlarge"></button></div>'
    )


def _spans(lines: Iterable[str]) -> str:
    return "".join(f"<span>{html.escape(line)}</span>" for line in lines)
