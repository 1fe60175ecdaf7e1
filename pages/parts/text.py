"""Users' text stays text."""

import html
import re

JOINER = "\u2060"


def plain(text: str) -> str:
    """For Streamlit's Markdown."""
    # Links, emoji and icons are recognised after unescaping, so an invisible mark breaks them up.
    text = re.sub(r"([:@](?=\S)|www(?=\.))", rf"\1{JOINER}", text, flags=re.IGNORECASE)
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text)


def label(text: str) -> str:
    """For Plotly, which reads some HTML, and `%{…}` in hover templates."""
    return html.escape(text, quote=False).replace("%{", f"%{JOINER}{{")


def percent(fraction: float) -> str:
    return f"{100 * fraction:.0f} %".replace("-0 ", "0 ").replace("-", "−")
