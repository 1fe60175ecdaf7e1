"""The lessons' LaTeX as plain HTML, which needs no script and no font of its own.

It knows only what the lessons use. Any other command raises a KeyError.
"""

import html
import re
from collections.abc import Iterator

_TOKEN = re.compile(r"\\(?:text|operatorname)\{[^}]*\}|\\[A-Za-z]+|\\.|\S")
_SIGNS = {"=": " = ", "+": " + ", "-": " − ", ",": ", "}
_COMMANDS = {
    "beta": "β", "delta": "δ", "eta": "η", "lambda": "λ", "mu": "μ", "pi": "π", "rho": "ρ",
    "ge": " ≥ ", "le": " ≤ ", "propto": " ∝ ", "Longleftrightarrow": "⟺", "ln": "ln",
    "min": "min ", ",": "&#8239;", ";": " ", "quad": " &emsp;", "qquad": " &emsp;&emsp;",
}  # fmt: skip


def formula_html(latex: str) -> str:
    """The formula as a paragraph, which course.css lays out."""
    return f'<p class="course-formula">{_group(iter(_TOKEN.findall(latex)))}</p>'


def _group(tokens: Iterator[str]) -> str:
    """All up to the closing brace, or the end."""
    pieces: list[str] = []
    for token in tokens:
        if token == "}":
            break
        pieces.append("−" if token == "-" and not pieces else _piece(token, tokens))
    return "".join(pieces)


def _piece(token: str, tokens: Iterator[str]) -> str:
    def argument() -> str:
        return _piece(next(tokens), tokens)

    match token:
        case "{":
            return _group(tokens)
        case "_":
            return f"<sub>{argument()}</sub>"
        case "^":
            return f"<sup>{argument()}</sup>"
        case r"\bar":
            return f'<span class="course-bar">{argument()}</span>'
        case r"\frac" | r"\tfrac":
            above, below = argument(), argument()
            return f'<span class="course-fraction"><span>{above}</span><span>{below}</span></span>'
    if token.endswith("}"):
        return html.escape(token[token.index("{") + 1 : -1])
    if token.startswith("\\"):
        return _COMMANDS[token[1:]]
    return f"<i>{token}</i>" if token.isalpha() else _SIGNS.get(token, html.escape(token))
