"""The note prints on one A4 page."""

import re
from dataclasses import replace

from logitcore import show
from tests.answers.notes import studies


def test_it_prints_on_one_page_however_many_warnings_it_has(visit, simulated, tmp_path):
    notes = [show(study, "note") for study in studies(simulated).values()]
    warning = "A warning can be as long as this one, which says what was found and why. " * 4
    notes += [replace(notes[2], warnings=[warning] * count) for count in (2, 5, 15)]
    for number, note in enumerate(notes):
        note.save(path := tmp_path / f"{number}.html")
        page = visit(path).page
        assert len(page.inner_text("body").split()) == len(note.words())
        pdf = page.pdf(prefer_css_page_size=True)
        assert re.findall(rb"/MediaBox \[0 0 (\d+)\S* (\d+)", pdf) == [(b"594", b"841")], number
