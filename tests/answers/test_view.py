"""A view as a document, a file and a notebook's output."""

import html
import re

import pytest

from logitcore import InputError
from tests.sample_view import ODD, markup, plot, scene, still, view


def test_warnings_stand_first_and_notes_last():
    body = view(still(), still()).to_html().split("<body>")[1]
    order = ["Title", "Beware", "About", "Question 1", "Sentence 1", "Caption 1", "Question 2"]
    places = [body.index(f"{words} {html.escape(ODD)}") for words in [*order, "Note"]]
    assert places == sorted(places)
    assert '<a href="https://example.org/">Met Service</a>' in body


def test_a_bare_view_keeps_its_warnings_and_credit_but_no_prose():
    body = view(still(), bare=True).to_html().split("<body>")[1]
    said = set(re.findall(rf"(\w+)(?: 1)? {re.escape(html.escape(ODD))}", body))
    assert {"Beware", "Question", "Sentence", "Caption"} <= said
    assert not said & {"Title", "About", "Note", "Fine"}
    assert "Met Service" in body


def test_each_script_and_style_comes_once_and_plotly_only_if_needed():
    light = view(scene(), scene(), still(), still(), markup(), markup()).to_html()
    for part in ("class Chart ", ".lc-panels { display: grid", ".own {"):
        assert light.count(part) == 1
    assert "plotly.js v" not in light
    assert view(plot(), plot()).to_html().count("* plotly.js v") == 1


def test_a_view_saves_as_its_document(tmp_path):
    shown = view(scene())
    shown.save(str(tmp_path / "μ.html"))
    assert (tmp_path / "μ.html").read_text("utf-8") == shown.to_html()
    with pytest.raises(InputError, match="Could not write"):
        shown.save(tmp_path / "no folder" / "view.html")
    with pytest.raises(InputError, match="path must name a file"):
        shown.save(None)


def test_a_cell_holds_the_document_and_says_the_answers_where_no_script_runs():
    shown = view(scene())
    fallback, content = re.fullmatch(
        r'(.*)<iframe [^>]* srcdoc="([^"]*)"></iframe></div>', shown._repr_html_(), re.DOTALL
    ).groups()
    assert html.unescape(content) == shown.to_html()
    assert "Sentence 1" in fallback and "Beware" in fallback and ODD not in fallback
    assert repr(shown) == f"<View {shown.title!r} with 1 answer>"
