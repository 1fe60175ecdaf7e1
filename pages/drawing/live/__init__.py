"""Pictures that follow a control while it is held, with no trip to the server.

`st.slider` reports only on release, and redrawing Plotly charts takes several frames. So the core
computes every position beforehand, and a small component draws a *scene* from those tables. A
scene is plain data: see scene.js for its parts, values.js for its tables, chart.js for its marks.
"""

import hashlib
import html
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from string import Template
from typing import Any

import numpy as np
import streamlit as st

from logitcore.archives.services.open_meteo import linked

Spec = dict[str, Any]
_LINK = '<a href="{home}">{name}</a>'
HERE = Path(__file__).parent
CURSOR = {"kind": "rule", "x": "$position"}
DRAWING = ("basics", "scale", "values", "chart", "bars", "control", "scene")


@dataclass(frozen=True)
class Scene:
    id: str
    text: str

    @classmethod
    def of(cls, spec: Spec) -> "Scene":
        text = json.dumps(as_json(spec), separators=(",", ":"), allow_nan=False)
        return cls(hashlib.sha256(text.encode()).hexdigest(), text)

    @classmethod
    def lesson(
        cls, sentence: str, controls: list[Spec], table: Spec, panels: list[Spec]
    ) -> "Scene":
        """Large type, and the panels in one row."""
        parts = {"sentence": sentence, "controls": controls, "tables": [table], "panels": panels}
        return cls.of({"layout": "lesson", **parts})


def stepped(label: str, at: np.ndarray, value: float, play: str = "", **more: Any) -> Spec:
    """A control that stops only at the evenly spaced positions `at`."""
    step = round(float(at[1] - at[0]), 9) if len(at) > 1 else 1
    control = {"label": label, "range": at[[0, -1]].round(9), "step": step, "value": value, **more}
    return control | ({"play": {"label": play, "up": True}} if play else {})


def as_json(value: Any) -> Any:
    """Arrays are cut to six digits, and what is not finite becomes null."""
    if isinstance(value, dict):
        return {name: as_json(entry) for name, entry in value.items()}
    if isinstance(value, list | tuple):
        return [as_json(entry) for entry in value]
    if isinstance(value, np.ndarray) and value.dtype.kind == "f":
        finite = np.isfinite(value)
        numbers = np.where(finite, value, 0.0)
        digits = 5 - np.floor(np.log10(np.where(numbers == 0, 1, np.abs(numbers))))
        shift = 10.0 ** np.minimum(digits, 20)
        short = (np.round(numbers * shift) / shift).astype(object)
        short[numbers == 0] = 0
        short[~finite] = None
        return short.tolist()
    if isinstance(value, np.ndarray | np.generic):
        return as_json(value.tolist())
    return None if isinstance(value, float) and not np.isfinite(value) else value


def show(scene: Scene, key: str, on_release: Callable[[float | str], None] | None = None) -> None:
    """`on_release` gets the position at which the control was let go, or the name of a jump."""

    def released() -> None:
        if on_release:
            on_release(st.session_state[key]["released"]["choice"])

    data = {"key": key, "id": scene.id, "scene": scene.text, "reports": bool(on_release)}
    _component()(key=key, data=data, on_released_change=released)


def feed(scene: Scene, key: str, batch: int | str, arrivals: list[Spec]) -> None:
    """Hand more numbers to a scene, without sending it again or disturbing a drag.

    An arrival has a "name", and a "table", "exact" ({"at": position, "values": …}) or both.
    """
    data = {"key": key, "id": scene.id, "arrivals": as_json(arrivals)}
    _component()(key=f"feed-{key}-{batch}", data=data)


def standalone(
    scene: Scene, title: str, about: Sequence[str], arrivals: Sequence[Spec] = (), more: str = ""
) -> str:
    """One HTML file that drags with no server and no network. `more` is trusted HTML."""
    data = f"[{scene.text}, {json.dumps(as_json(arrivals))}]"
    return Template(source("standalone.html")).substitute(
        title=html.escape(title),
        about="".join(f"<p>{linked(html.escape(paragraph), _LINK)}</p>" for paragraph in about),
        more=more,
        scheme="light" if more else "light dark",  # Plotly's charts are drawn on white
        css=source("live.css"),
        code=drawing_code(),
        data=data.replace("<", "\\u003c"),  # so that no name can end the script
    )


def offer_download(build: Callable[[], str], name: str) -> None:
    st.download_button(
        "Download for a class",
        build,
        f"{name}.html",
        "text/html",
        on_click="ignore",
        icon=":material/download:",
        help="One HTML file that still drags, with no server and no network.",
    )


@cache
def source(name: str) -> str:
    return (HERE / name).read_text(encoding="utf-8")


def drawing_code() -> str:
    return "\n".join(source(f"{name}.js") for name in DRAWING)


@st.cache_resource(max_entries=1, show_spinner=False)
def _component() -> Callable[..., Any]:
    code = drawing_code() + source("component.js")
    return st.components.v2.component("live", css=source("live.css"), js=code, isolate_styles=False)
