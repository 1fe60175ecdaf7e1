import json
from datetime import date

import pytest

from logitcore.archives.services.geocoding import search, system_language
from logitcore.archives.services.place import Place
from logitcore.errors import InputError
from tests.stand_ins.open_meteo import error


def answering(server, *entries):
    server.faults = [(200, json.dumps({"results": entries}))]
    return search("anything")


def test_a_name_gives_its_matches_in_order(server):
    first, second = search("  testv ")
    assert (first.label, first.latitude, first.longitude, first.elevation, first.timezone) == (
        "Testville, North, Fableland",
        52.52,
        -13.41,
        38,
        "Europe/Berlin",
    )
    assert (second.label, second.elevation) == ("Testville, Farland", None)
    assert search("Testville, Farland") == [second]
    assert search("Nowhere & #else?") == []
    assert server.asked[-1] == {"path": "/v1/search", "name": "Nowhere & #else?", "count": "10"}


def test_a_coordinate_that_is_left_out_is_zero(server):
    (match,) = search("Meridian")
    assert (match.label, match.latitude, match.longitude) == ("Meridian", 51.48, 0)


@pytest.mark.parametrize("name", ["", " ", "Å", " a\n", "x" * 201])
def test_what_can_match_nothing_is_not_sent(server, name):
    with pytest.raises(InputError, match="too (short|long) to search for"):
        search(name)
    assert not server.asked


@pytest.mark.parametrize("name", ["<b>x</b> *y*", "=1+1", "# 1", "a\x1b[2Jb\n", "", None, 7])
def test_any_name_can_name_a_place(server, name):
    (match,) = answering(server, {"name": name, "latitude": 1, "longitude": 2})
    assert match.label.isprintable() and match.name
    Place(match.latitude, match.longitude, date(2024, 1, 1), date(2024, 1, 2), match.name)
    if name in ("<b>x</b> *y*", "=1+1"):
        assert match.name == name


def test_joiners_within_a_name_stay(server):
    name = "خرم\u200cآباد"
    assert answering(server, {"name": name, "latitude": 33.5})[0].name == name


def test_namesakes_are_told_apart_and_impossible_ones_dropped(server):
    entries = [
        {"name": "Au", "latitude": n, "elevation": 9999} for n in (1, 2, 2, 91, float("nan"))
    ]
    matches = answering(server, *entries)
    assert [(m.label, m.elevation) for m in matches] == [("Au (1N 0E)", None), ("Au (2N 0E)", None)]


def test_an_error_is_never_taken_for_no_match(server):
    server.faults = [error(400, "Invalid name")]
    with pytest.raises(InputError, match="refused 'Testville' .Invalid name"):
        search("Testville")
    server.faults = [error(200, "Broken"), (200, "[]"), (200, "<html>"), error(503, "Busy")]
    with pytest.raises(InputError, match="failed 4 times"):
        search("Testville")


@pytest.mark.parametrize("language", ["pl", "pl-PL", "pl_PL.UTF-8", "PL", "pl:en"])
def test_a_towns_own_name_finds_it_before_a_small_namesake(server, language):
    assert [(m.label, m.size) for m in search("Królewo", language=language)] == [
        ("Królewo, Fableland", "population 1,700,000"),
        ("Królewo, Farland", "population unknown"),
    ]
    assert [query.get("language") for query in server.asked] == [None, "pl"]


def test_a_place_found_in_both_languages_comes_once_as_it_was_typed(server):
    assert [m.name for m in search("kings", language="pl")] == ["Kingsport"]
    server.places = [{"name": "Lipsk", "names": {"en": "Limeton"}, "latitude": 51}]
    assert [m.name for m in search("Lipsk", language="pl")] == ["Lipsk"]
    server.places = [{"name": "Lipsk", "names": {"en": "Limeton", "pl": "Lipa"}, "latitude": 51}]
    assert [m.name for m in search("Limeton", language="pl")] == ["Limeton"]


@pytest.mark.parametrize("language", [None, "", "C", "C.UTF-8", "POSIX", "en-GB", "*", "&x=1"])
def test_without_another_language_one_request_is_sent(server, language):
    assert [m.country for m in search("Królewo", language=language)] == ["Farland"]
    assert len(server.asked) == 1


def test_the_systems_language_follows_the_order_of_posix(monkeypatch):
    for name, value in {"LANGUAGE": "", "LC_ALL": "", "LC_MESSAGES": "", "LANG": "de_AT"}.items():
        monkeypatch.setenv(name, value)
    assert system_language() == "de_AT"
    monkeypatch.setenv("LC_ALL", "pl_PL.UTF-8")
    assert system_language() == "pl_PL.UTF-8"
