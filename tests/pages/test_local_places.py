"""Fetched places are stored and listed only where the server's user is its one visitor."""

from datetime import date

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from logitcore.archives import fetching, stored_places
from logitcore.archives.services.place import Place
from logitcore.locations import APP
from tests.stand_ins.open_meteo import serving


@pytest.mark.parametrize(
    ("address", "headers", "is_own"),
    [
        ("127.0.0.1", {}, True),
        ("::1", {}, True),
        ("localhost", {}, True),
        ("0.0.0.0", {}, False),
        ("classroom.example", {}, False),
        (None, {}, False),
        ("127.0.0.1", {"X-Forwarded-For": "a visitor"}, False),
    ],
)
def test_a_class_neither_sees_nor_adds_to_the_list(address, headers, is_own, monkeypatch, tmp_path):
    option = st.get_option
    monkeypatch.setattr(st, "get_option", lambda n: address if n == "server.address" else option(n))
    monkeypatch.setattr(type(st.context), "headers", headers)
    monkeypatch.setenv("LOGITCORE_CACHE", str(tmp_path))
    with serving() as service:
        monkeypatch.setenv("LOGITCORE_OPEN_METEO_URL", service.url)
        home = Place(1, 2, date(2025, 1, 1), date(2025, 3, 30), "Home")
        key = stored_places.save(fetching.fetch_place(home))
        app = AppTest.from_file(str(APP), default_timeout=60).switch_page("pages/data.py")
        app.query_params.update(data=key, task="place")
        app.run()
        assert ("Home" in app.selectbox("choice-data").options) == is_own
        assert any("Home" in text.value for text in app.markdown) == is_own

        app.session_state["place-start"], app.session_state["place-end"] = home.start, home.end
        app.session_state["place-outcome"] = "era5"
        app.text_input("place-name").input("Meridian").run()
        next(button for button in app.button if button.label == "Fetch the forecasts").click().run()
    assert any("Now loaded: Meridian" in text.value for text in app.markdown)
    assert len(stored_places.list_all()) == 1 + is_own
