"""A figure laid out again for a narrow screen: words move from beside the plot to above it."""

import html
import textwrap

import plotly.graph_objects as go

from logitcore.drawing.text import label

LISTING = "listing"
ROW_PIXELS, LETTERS = 56, 46


def for_narrow_screen(wide: go.Figure) -> go.Figure:
    """A copy of the figure, with names and legends above the plot and its titles wrapped."""
    fig = go.Figure(wide).update_layout(dragmode=False)  # a finger scrolls the page
    if fig.layout.meta == LISTING:
        _names_above_rows(fig)
    for axis in fig.select_xaxes():
        low, high = axis.domain or (0, 1)
        room = LETTERS * (0.65 if fig.layout.yaxis.ticktext else high - low)
        axis.title.update(text=wrapped(axis.title.text or "", max(int(room), 12)), font_size=12)
    for bars in fig.select_traces({"type": "bar", "textposition": "outside"}):
        bars.x = [name.replace(" ", "<br>", 1) for name in bars.x]
        fig.update_xaxes(tickfont_size=11)
    if fig.layout.showlegend and fig.layout.height:  # The legend wraps, at the plot's expense.
        fig.update_layout(height=max(fig.layout.height, 300))
    return fig.update_traces({"textposition": "none"}, {"type": "bar", "textposition": "auto"})


def wrapped(text: str, letters: int, most: int = 4) -> str:
    """Text that is escaped for Plotly, broken into at most `most` lines of `letters` each."""
    lines = textwrap.wrap(html.unescape(text), letters, max_lines=most, placeholder=" …")
    return "<br>".join(map(label, lines))


def _names_above_rows(fig: go.Figure) -> None:
    names = fig.layout.yaxis.categoryarray
    for row, name in enumerate(names):
        text = wrapped(name, LETTERS + 10, most=2)
        place = {"xref": "paper", "x": 0, "xanchor": "left", "yanchor": "bottom", "yshift": 6}
        fig.add_annotation(y=row, text=text, align="left", showarrow=False, font_size=12, **place)
        zero = {"x0": 0, "x1": 0, "y0": row - 0.13, "y1": row + 0.13}  # clear of the words
        fig.add_shape(
            type="line", line={"color": fig.layout.xaxis.zerolinecolor, "width": 1}, **zero
        )
    fig.update_xaxes(zeroline=False, showgrid=False, ticks="outside")
    fig.update_yaxes(visible=False, range=[len(names) - 0.7, -0.8])
    fig.update_layout(height=90 + ROW_PIXELS * len(names))
