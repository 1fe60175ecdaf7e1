"""Escaping for Markdown, HTML and Plotly, so that users' text stays text; and percentages."""

import html
import re
from collections.abc import Callable, Mapping

JOINER = "\u2060"


def plain(text: str) -> str:
    """`text` on one line, escaped so that Streamlit's Markdown shows it literally."""
    # Links, emoji and icons are recognised after unescaping, so an invisible mark breaks them up.
    text = re.sub(r"([:@](?=\S)|www(?=\.))", rf"\1{JOINER}", text, flags=re.IGNORECASE)
    text = re.sub(r"([\\`*_\[\]<>#|~$&]|^[-+])", r"\\\1", " ".join(text.split()))
    return re.sub(r"^(\d+)([.)])", r"\1\\\2", text)  # nor a numbered list


def linked_markdown(text: str, links: Mapping[str, str]) -> str:
    """`text` escaped as Markdown, with the words in `links` leading to their addresses."""
    return _linked(text, links, plain, "[{words}]({address})")


def linked_html(text: str, links: Mapping[str, str]) -> str:
    """`text` escaped as HTML, with the words in `links` leading to their addresses."""
    return _linked(text, links, html.escape, '<a href="{address}">{words}</a>')


def _linked(text: str, links: Mapping[str, str], escape: Callable[[str], str], markup: str) -> str:
    """Escaped, with each of the `links` words leading to its address."""
    text = escape(text)
    for words, address in links.items():
        text = text.replace(escape(words), markup.format(words=escape(words), address=address))
    return text


def label(text: str) -> str:
    """`text` escaped for Plotly, which reads some HTML, and `%{…}` in hover templates."""
    return html.escape(text, quote=False).replace("%{", f"%{JOINER}{{")


def percent(fraction: float) -> str:
    """A fraction in whole per cent, such as "12 %". It never rounds to 0 or 100 %."""
    if 0 < fraction < 0.005 or 0.995 <= fraction < 1:
        return "< 1 %" if fraction < 0.5 else "> 99 %"
    return f"{100 * fraction:.0f} %".replace("-0 ", "0 ").replace("-", "−")
