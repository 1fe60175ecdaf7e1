"""The live view of a bare path, as a file."""

import pytest
from playwright.sync_api import expect

import logitcore
from tests.answers.test_explore import PATHS


@pytest.mark.parametrize("kind", ["odd names", "brier", "given penalties", "one fit", "empty"])
def test_a_path_says_its_sentence_and_drags_from_end_to_end(visit, tmp_path, kind):
    path = PATHS[kind]()
    view = logitcore.show(path)
    view.save(file := tmp_path / "path.html")
    tab = visit(file)
    tab.shows(view.answers[0].sentence.partition(" μ =")[0])
    expect(tab.live("status")).to_have_text("exact fit")
    for share, row in ((0, 0), (1, -1)):
        tab.hold(share)
        expect(tab.live("loo")).to_have_text(f"{path.loo_score[row]:.3f}")
        expect(tab.live("count")).to_have_text(str((path.coef[row] != 0).sum()))
