"""Connections of the services' client and of downloads: reused, made again, and verified."""

import hashlib
import socket
import threading
from http.server import HTTPServer
from types import SimpleNamespace

import pytest

from logitcore.archives import CATALOGUE, Entry, download
from logitcore.archives.built_in import downloads
from logitcore.archives.built_in.catalogue import File
from logitcore.archives.services import client
from logitcore.errors import InputError
from tests.stand_ins import loopback

BODY = b"rain" * 100
FILES = tuple(File(name, len(BODY), hashlib.sha256(BODY).hexdigest()) for name in "abc")
TOY = client.Service("Toy", "unset", "LOGITCORE_DOWNLOAD_URL", "toy")


class Handler(loopback.Handler):
    """Notes the port that each request came from, and its cookie."""

    def do_GET(self):
        self.server.asked.append((self.client_address[1], self.headers["Cookie"]))
        self.reply(200, BODY, {"Set-Cookie": "visitor=1"})


class KeepingAlive(Handler):
    protocol_version = "HTTP/1.1"


@pytest.fixture
def pauses(monkeypatch, tmp_path):
    noted = []
    for module in (client, downloads):
        monkeypatch.setattr(module, "time", SimpleNamespace(sleep=noted.append))
    monkeypatch.setattr(client, "_SESSIONS", {})
    monkeypatch.setenv("LOGITCORE_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setitem(CATALOGUE, "toy", Entry("toy", "Toy", "", "", "unset", FILES))
    yield noted
    for session in client._SESSIONS.values():
        session.close()


@pytest.fixture(params=["service", "download"])
def get_three(request, monkeypatch, pauses):
    def get(url):
        monkeypatch.setenv("LOGITCORE_DOWNLOAD_URL", url)
        if request.param == "download":
            download("toy")
        else:
            assert [client.ask(client.Request(TOY, "/a"), bytes) for _ in FILES] == [BODY] * 3

    return get


def test_one_connection_serves_every_request(get_three):
    with loopback.serving(KeepingAlive) as server:
        get_three(server.url)
    assert len(server.asked) == 3 and len({port for port, _ in server.asked}) == 1


def test_a_services_cookie_does_not_link_visitors(pauses, monkeypatch):
    with loopback.serving(Handler) as server:
        monkeypatch.setenv("LOGITCORE_DOWNLOAD_URL", server.url)
        for _ in range(2):
            client.ask(client.Request(TOY, "/a"), bytes)
    assert [cookie for _, cookie in server.asked] == [None, None]


def test_a_refused_connection_is_tried_again(get_three, monkeypatch):
    with HTTPServer(("127.0.0.1", 0), Handler, bind_and_activate=False) as late:
        late.server_bind()
        late.asked, late.timeout = [], 10
        thread = threading.Thread(target=lambda: [late.handle_request() for _ in FILES])

        def come_up(_):
            late.server_activate()
            thread.start()

        for module in (client, downloads):
            monkeypatch.setattr(module, "time", SimpleNamespace(sleep=come_up))
        get_three(f"http://127.0.0.1:{late.server_port}")
        thread.join()
    assert len(late.asked) == 3


def test_no_connection_is_said_after_three_tries(get_three, pauses):
    with socket.socket() as deaf, pytest.raises(InputError, match="connect") as refusal:
        deaf.bind(("127.0.0.1", 0))
        get_three(f"http://127.0.0.1:{deaf.getsockname()[1]}")
    assert pauses == [1, 3] and "certificate" not in str(refusal.value).lower()


def test_a_certificate_error_is_named_and_its_remedy_works(
    get_three, pauses, monkeypatch, tmp_path
):
    certificate = loopback.self_signed(tmp_path)
    with loopback.serving(Handler, certificate=certificate) as server:
        with pytest.raises(InputError, match="certificate could not be verified .self.signed"):
            get_three(server.url)
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "mistyped.pem"))
        with pytest.raises(InputError, match="is missing. Check REQUESTS_CA_BUNDLE"):
            get_three(server.url)
        assert not pauses and not server.asked
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(certificate))
        get_three(server.url)
    assert len(server.asked) == 3
