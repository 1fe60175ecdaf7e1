"""A scene as one HTML file that drags with no server and no network."""

import html
import json
from collections.abc import Mapping, Sequence
from string import Template

from logitcore.drawing import bundle, pictures
from logitcore.drawing.live.encoding import as_json
from logitcore.drawing.live.scene import HERE, STYLES, Scene
from logitcore.drawing.live.values import Arrival
from logitcore.drawing.text import linked_html


def standalone(
    scene: Scene,
    title: str,
    about: Sequence[str],
    links: Mapping[str, str],
    arrivals: Sequence[Arrival] = (),
    more: str = "",
    source: Sequence[str] = (),
) -> str:
    """The text of an HTML file with the scene, its `title` and any later `arrivals`.

    `links` gives addresses for words in the paragraphs `about`. `more` is trusted HTML.
    `source` is the small print of the pictures that the file saves.
    """
    caption = json.dumps("\n".join(source))
    data = f"[{scene.text}, {json.dumps(as_json(arrivals))}, {caption}]"
    return Template((HERE / "standalone.html").read_text("utf-8")).substitute(
        title=html.escape(title),
        about="".join(f"<p>{linked_html(paragraph, links)}</p>" for paragraph in about),
        more=more,
        scheme="light" if more else "light dark",  # Plotly's charts are drawn on white
        css=bundle.styles(*STYLES, pictures.STYLE),
        code=bundle.script(HERE / "scene.js"),
        data=data.replace("<", "\\u003c"),  # so that no name can end the script
    )
