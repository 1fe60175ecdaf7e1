"""Any chart as a CSV, as a picture for a slide, or enlarged. The browser does it all.

menu.js        a chart's menu: CSV, SVG and PNG
tools.js       the buttons of a live chart, and its enlarged view
served.js      the same for a chart that `tools_html` describes; component.js loads it in a page
focus.js       Tab inside an enlarged chart
plotly.js      a copy of a Plotly figure, at a picture's size
slide.js       the title, answer and caption around a chart; the SVG and PNG files
paint.js       laid-out HTML and SVG, copied into plain SVG
ink.js         a theme's colours, as they should be on white
"""

import html
import json
from pathlib import Path

HERE = Path(__file__).parent
STYLE = HERE / "pictures.css"


def tools_html(question: str, sentence: str, caption: str, csv: str) -> str:
    """The buttons of a chart with no control, with the plain text of its files.

    They and the chart stand anywhere inside one element of the class "pic-figure". The chart is
    a Plotly figure, a still, or HTML with the role "table". served.js works the buttons.
    """
    words = {"title": question, "answer": [sentence], "caption": caption, "csv": csv}
    return (
        '<div class="pic-tools pic-served">'
        f"<span hidden>{html.escape(json.dumps(words), quote=False)}</span>"
        '<button type="button" class="pic-save" data-testid="save-chart" aria-haspopup="menu" '
        f'title="Save as CSV, SVG or PNG" aria-label="Save chart: {html.escape(question)}">'
        '</button><button type="button" class="pic-enlarge" title="Enlarge" aria-label="Enlarge">'
        "</button></div>"
    )
