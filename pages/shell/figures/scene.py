"""A live scene as a Streamlit component."""

from collections.abc import Callable, Sequence
from typing import cast

import streamlit as st

from logitcore.answers.answer import Answer
from logitcore.drawing.live.encoding import as_json
from logitcore.drawing.live.scene import HERE, STYLES, Scene
from logitcore.drawing.live.values import Arrival
from pages.shell import javascript


def show(
    answer: Answer,
    key: str,
    on_release: Callable[[float | str], None] | None = None,
    on_pick: Callable[[Sequence[str], Sequence[str]], None] | None = None,
    on_switch: Callable[[str], None] | None = None,
    sketch: bool = False,
) -> None:
    """Show an answer whose figure is a scene, under the widget `key`.

    `on_release` gets the position at which the control was let go, or the name of a jump.

    `on_pick` gets the keys that were clicked: those to knock out, and those to bring back.

    `on_switch` gets the new choice of the scene's switch.

    A `sketch` is a first version, which `refine` replaces later in the same run.
    """
    scene = cast(Scene, answer.figure)

    def released() -> None:
        if on_release:
            on_release(st.session_state[key]["released"]["choice"])

    def picked() -> None:
        asked = st.session_state[key]["picked"]
        st.session_state[f"answered-{key}"] = asked["time"]
        if on_pick:
            on_pick(asked["out"], asked["back"])

    def switched() -> None:
        if on_switch:
            on_switch(st.session_state[key]["switched"]["choice"])

    data = {
        "key": key,
        "id": scene.id,
        "scene": scene.text,
        "caption": answer.caption,
        "sketch": sketch,
        "reports": bool(on_release),
        "picks": bool(on_pick),
        "switches": bool(on_switch),
        "answered": st.session_state.get(f"answered-{key}"),
    }
    mount = javascript.component("live", HERE / "component.js", *STYLES)
    mount(
        key=key,
        data=data,
        on_released_change=released,
        on_picked_change=picked,
        on_switched_change=switched,
    )


def feed(scene: Scene, key: str, batch: int | str, arrivals: Sequence[Arrival]) -> None:
    """Hand more numbers to the scene under `key`, without resending it or disturbing a drag.

    `batch` tells apart the feeds of one run.
    """
    _send(key, batch, id=scene.id, arrivals=as_json(arrivals))


def refine(sketch: Scene, key: str, answer: Answer) -> None:
    """Replace the `sketch` under `key` by this answer, as soon as the visitor is not holding it."""
    scene = cast(Scene, answer.figure)
    _send(key, "refined", id=scene.id, scene=scene.text, caption=answer.caption, replaces=sketch.id)


def _send(key: str, batch: int | str, **data: object) -> None:
    mount = javascript.component("feed", HERE / "feed.js")
    mount(key=f"feed-{key}-{batch}", data={"key": key, **data})
