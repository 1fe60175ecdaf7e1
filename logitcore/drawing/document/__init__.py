"""Figures in one HTML document, which needs no server and no network.

    page("Title", "<h1>Title</h1>" + figure_html(scene, caption))

page.html, page.css   the skeleton and its look
page.js               draws each figure once it is shown
plot.js               a Plotly figure, in the page's theme and width
cell.js               the document in a notebook's cell: its height, its theme, and Enlarge
"""

import html
import json
import re
from pathlib import Path
from string import Template
from typing import TYPE_CHECKING

from logitcore.drawing import bundle, dials, pictures
from logitcore.drawing.live import Scene, Still, scene, still
from logitcore.drawing.live.encoding import as_json

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

HERE = Path(__file__).parent
_SHEETS = [*scene.STYLES, *still.STYLES, dials.HERE / "dials.css", pictures.STYLE]
_OWN_STYLE = re.compile(r"<style>(.*?)</style>", re.DOTALL)
_WINDOW_HEIGHT = re.compile(r"([\d.]+)s?vh\b")


def page(title: str, body: str, style: str = "", script: str = "") -> str:
    """A whole document around the HTML `body`, with all that its figures need, once.

    `title` is plain text. `style` and `script` are further CSS and JavaScript, which come last.
    """
    sheets = bundle.styles(*dict.fromkeys([*_SHEETS, HERE / "page.css"]))
    css = "\n".join([sheets, *dict.fromkeys(_OWN_STYLE.findall(body)), style])
    scripts = [bundle.script(HERE / "page.js"), script]
    if '<div data-figure="plot">' in body:
        from plotly.offline import get_plotlyjs

        scripts.insert(0, get_plotlyjs())
    return Template((HERE / "page.html").read_text("utf-8")).substitute(
        title=html.escape(title),
        # A cell is as high as its content, so there the content must follow the notebook's window.
        css=_WINDOW_HEIGHT.sub(r"calc(\1 * var(--window-percent, 1svh))", css),
        body=_OWN_STYLE.sub("", body),
        scripts="\n".join(f"<script>{{\n{code}\n}}</script>" for code in scripts if code),
    )


def figure_html(figure: "Scene | dials.Board | Still | Figure | str", caption: str = "") -> str:
    """A figure, for the body of a `page`. It may be hidden at first.

    `caption` is the small print of the pictures that a scene or a board saves.
    """
    if isinstance(figure, str):
        return figure
    if isinstance(figure, Scene):
        kind, parts = "scene", [figure.text, _json(figure.arrivals), _json(caption)]
    elif isinstance(figure, dials.Board):
        kind, parts = "board", [_json(figure.data), _json(figure.position), _json(caption)]
    elif isinstance(figure, Still):
        kind, parts = "still", [_json(figure)]
    else:
        from logitcore.drawing.responsive import for_narrow_screen

        kind, parts = "plot", [figure.to_json(), for_narrow_screen(figure).to_json()]
    data = ",".join(parts).replace("<", "\\u003c")  # so that no name can end the script
    return f'<div data-figure="{kind}"><script type="application/json">[{data}]</script></div>'


def cell(document: str, title: str, fallback: str) -> str:
    """A `page` for a notebook's cell, in a frame that keeps it apart from all others.

    The HTML `fallback` shows where the notebook lets no script run.
    """
    content = document.replace("&", "&amp;").replace('"', "&quot;").replace("<", "&lt;")
    return (
        f'<div class="logitcore-cell"><div>{fallback}</div><iframe title="{html.escape(title)}" '
        f'style="display:block;width:100%;height:0;border:0" srcdoc="{content}"></iframe></div>'
    )


def _json(value: object) -> str:
    return json.dumps(as_json(value), separators=(",", ":"))
