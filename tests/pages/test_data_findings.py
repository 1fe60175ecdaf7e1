"""What the Data page makes of the reader's questions, warnings, notes and losses."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from logitcore.archives.account import Loss
from logitcore.archives.findings import Doubt, Note, Question, Remedy
from logitcore.errors import InputError
from logitcore.expiring_cache import ExpiringCache
from logitcore.locations import APP
from pages.shell import upload, user_data


@pytest.fixture
def page(monkeypatch):
    """Opens the example on the Data page, with `outcome(archive, mapping)` as what was read."""
    monkeypatch.setattr(user_data, "_cache", ExpiringCache(2**30, 100))
    understand = upload.understand

    def opened(outcome):
        def altered(sources, mapping, **options):
            archive, columns = understand(sources)
            return outcome(archive, mapping), columns

        monkeypatch.setattr(upload, "understand", altered)
        app = AppTest.from_file(APP, default_timeout=120).switch_page("pages/data.py")
        app.session_state["secret"] = "one browser"
        app.query_params["data"] = "simulated"
        return press(app.run(), "Try it")

    return opened


def press(app, label):
    next(button for button in app.button if label in button.label).click().run()
    assert not app.exception
    return app


def folded(app, title):
    (found,) = (expander for expander in app.expander if expander.label.startswith(title))
    assert not found.proto.expanded
    return found


def test_a_warning_comes_first_and_its_button_settles_it(page):
    doubt = Doubt("A day late.", remedies=(Remedy("shift", -1, "Move them"),))

    def outcome(archive, mapping):
        lost = Loss("joining", "had no observation | at all", 1200)
        archive = replace(archive, notes=(Note("In mm.", Remedy("units.obs")),), account=(lost,))
        return archive if mapping.shift == -1 else archive.with_doubts(doubt)

    app = page(outcome)
    kinds = [element.type for element in app.main]
    assert kinds.index("warning") < kinds.index("file_uploader")
    assert [warning.value for warning in app.warning] == ["A day late."]
    notes = folded(app, "Notes on").markdown[0].value
    assert "In mm. To change this, use the table of columns." in notes and "A day" not in notes
    (table,) = (text.value for text in app.markdown if "Rows lost" in text.value)
    assert table.endswith(
        r"| 1,200 | Matching forecasts with observations | They had no observation \| at all. |"
    )
    assert not press(app, "Move them").warning


def test_a_warning_that_is_let_stand_joins_the_notes(page):
    app = press(page(lambda archive, _: archive.with_doubts(Doubt("Odd."))), "Keep it as it is")
    assert not app.warning and "Warning: Odd." in folded(app, "Notes on").markdown[0].value


def test_a_gauge_without_dry_days_is_named_as_the_cause_of_no_fit(page):
    def outcome(archive, _):
        table = archive.table.assign(obs=archive.table["obs"].where(archive.table["obs"] > 0))
        return replace(archive, table=table).with_doubts(Doubt("Days *lack*. So.", "Write 0."))

    doubt, refusal = (warning.value for warning in page(outcome).warning)
    assert doubt == r"**Days \*lack\*.** So. Write 0."
    assert refusal.startswith("No model can be fitted yet") and "warnings above" in refusal


def test_a_question_opens_only_its_own_setting_and_a_bad_answer_can_be_undone(page):
    def outcome(archive, mapping):
        answers = {None: Question("Which encoding?", Remedy("encoding")), "cp1251": archive}
        return answers.get(mapping.encoding, InputError("No such encoding."))

    app = page(outcome)
    assert app.warning[0].value == "Which encoding? Use the setting “Encoding”."
    hidden = [field.key for field in folded(app, "Settings").text_input]
    (field,) = (field for field in app.main.text_input if field.key not in hidden)
    assert field.label == "Encoding" and field.set_value("klingon").run().error
    press(app, "Undo the last change").text_input(field.key).set_value("cp1251").run()
    assert app.success and not app.warning and not app.error
