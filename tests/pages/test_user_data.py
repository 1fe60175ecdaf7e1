"""A visitor is told when their data cannot be kept."""

import pytest
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.testing.v1 import AppTest

from logitcore.expiring_cache import ExpiringCache
from logitcore.locations import APP
from logitcore.studies import cache
from pages.shell import user_data


def opened(data):
    app = AppTest.from_file(APP, default_timeout=120).switch_page("pages/data.py")
    app.session_state["secret"] = "one browser"
    app.query_params["data"] = data
    return app.run()


def with_example():
    app = opened("simulated")
    next(button for button in app.button if "Try it" in button.label).click().run()
    assert app.session_state["choice-data"] == "own"
    return app


def warnings(app):
    assert not app.exception
    return " ".join(warning.value for warning in app.warning)


def test_data_too_large_to_keep_still_serves_its_tab(monkeypatch):
    monkeypatch.setattr(user_data, "_cache", ExpiringCache(1000, 60))
    assert "too large to keep" in warnings(with_example())
    assert "again on the Data page" in warnings(opened("own"))


@pytest.mark.parametrize("cause", ["after a day", "to make room"])
def test_a_returning_visitor_learns_why_their_data_is_gone(monkeypatch, cause):
    now = [0]
    monkeypatch.setattr(user_data, "_cache", store := ExpiringCache(10**8, 60, lambda: now[0]))
    assert not warnings(with_example())
    assert opened("own").session_state["choice-data"] == "own"
    if cause == "after a day":
        now[0] = 61
    else:
        store.put("another browser", user_data.UserData(), 10**8)
    assert cause in warnings(opened("own"))


def test_forgetting_leaves_no_result_or_upload_of_the_visitor(monkeypatch):
    emptied = []
    monkeypatch.setattr(
        MemoryUploadedFileManager, "remove_session_files", lambda _, tab: emptied.append(tab)
    )
    app = with_example()
    digest = app.session_state["own"].archive.digest

    def results():
        return [key for key in cache._finished.known_keys() if key.digest == digest]

    tabs = list(app.session_state["own"].sessions)
    assert results() and tabs and not emptied
    next(button for button in app.button if button.label == "Forget my data").click().run()
    assert not warnings(app)
    assert not results()
    assert emptied == tabs
