"""Downloads, against a server on the loopback interface and a made-up catalogue entry."""

import dataclasses
import hashlib
import socket

import pytest

from logitcore.archives import CATALOGUE, Entry, at_hand, download, load
from logitcore.archives.built_in import downloads
from logitcore.archives.built_in.catalogue import File
from logitcore.errors import InputError
from tests.stand_ins import loopback

CONTENT = {"a.csv": b"first\n" * 100_000, "b.csv": b"second\n" * 1000}
FILES = tuple(File(n, len(body), hashlib.sha256(body).hexdigest()) for n, body in CONTENT.items())


class Handler(loopback.Handler):
    """Serves CONTENT, with the server's `fault` on the second file."""

    def do_GET(self):
        self.server.asked.append(self.path)
        name = self.path.rpartition("/")[2]
        fault = self.server.fault if name == "b.csv" else None
        if fault == "silent":
            self.server.release.wait()
        elif fault == "absent":
            self.send_error(404)
        else:
            body = {"garbled": CONTENT[name].upper(), "long": CONTENT[name] * 2}.get(fault)
            body = body or CONTENT[name]
            self.reply(200, body, break_off=fault == "cut")


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("LOGITCORE_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("LOGITCORE_DATA", raising=False)
    return tmp_path / "cache"


@pytest.fixture
def server(cache, monkeypatch):
    with loopback.serving(Handler, lambda: {"fault": None}) as server:
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(downloads, "PAUSES_S", (0, 0))
        monkeypatch.setitem(CATALOGUE, "toy", Entry("toy", "Toy", "", "", server.url, FILES))
        yield server


def stored(cache):
    return {path.name: path.read_bytes() for path in cache.rglob("*") if path.is_file()}


def test_a_download_reports_progress_and_happens_once(server, cache):
    assert not at_hand("toy")
    shares = []
    download("toy", lambda share, _: shares.append(share))
    assert at_hand("toy") and stored(cache) == CONTENT
    assert shares == sorted(shares) and (shares[0], shares[-1]) == (0, 1) and len(set(shares)) > 3
    download("toy")
    assert server.asked == ["/a.csv", "/b.csv"]


def test_a_mirror_replaces_the_address(server, monkeypatch):
    monkeypatch.setenv("LOGITCORE_DOWNLOAD_URL", f"{server.url}/mirror/")
    download("toy")
    assert server.asked == ["/mirror/toy/a.csv", "/mirror/toy/b.csv"]


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("absent", "answered 404"),
        ("garbled", "damaged"),
        ("long", "damaged"),
        ("cut", "broke off"),
        ("silent", "no answer in 0.5 s"),
    ],
)
def test_a_failure_leaves_no_half_file_and_resumes(server, cache, monkeypatch, fault, cause):
    if fault == "silent":
        monkeypatch.setattr(downloads, "TIMEOUT_S", 0.5)
    server.fault = fault
    with pytest.raises(InputError, match=f"b.csv.*{cause}.*try again"):
        download("toy")
    assert stored(cache) == {"a.csv": CONTENT["a.csv"]} and not at_hand("toy")
    server.fault = None
    download("toy")
    assert stored(cache) == CONTENT and server.asked.count("/a.csv") == 1


def test_an_interruption_leaves_no_half_file(server, cache):
    def interrupt(share, _):
        if share > 0:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        download("toy", interrupt)
    assert stored(cache) == {}


def test_a_refused_connection_gets_a_plain_message(server, monkeypatch):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        monkeypatch.setitem(
            CATALOGUE, "toy", dataclasses.replace(CATALOGUE["toy"], address=address)
        )
        monkeypatch.setattr(downloads, "TIMEOUT_S", 2)
        with pytest.raises(InputError, match="a.csv from 127.0.0.1.*Check your connection"):
            download("toy")


def test_a_cache_that_cannot_be_written_names_the_setting(server, cache):
    cache.write_text("a file where the folder should be")
    with pytest.raises(InputError, match="Could not save a.csv.*LOGITCORE_CACHE"):
        download("toy")


def test_the_users_folder_comes_first_and_is_never_written(server, cache, tmp_path, monkeypatch):
    own = tmp_path / "own/toy"
    own.mkdir(parents=True)
    (own / "a.csv").write_bytes(CONTENT["a.csv"])
    (own / "b.csv").write_bytes(b"damaged")
    monkeypatch.setenv("LOGITCORE_DATA", str(own.parent))
    with pytest.raises(InputError, match=r'b.csv is damaged.*download\("toy"\)'):
        downloads.verified_paths(CATALOGUE["toy"])
    download("toy")
    assert downloads.verified_paths(CATALOGUE["toy"]) == [own / "a.csv", cache / "toy/b.csv"]
    assert server.asked == ["/b.csv"] and (own / "b.csv").read_bytes() == b"damaged"


def test_a_damaged_cache_is_repaired(server, cache):
    download("toy")
    (cache / "toy/b.csv").write_bytes(b"")
    download("toy")
    assert stored(cache) == CONTENT


def test_loading_never_downloads(server, cache, monkeypatch):
    monkeypatch.setenv("LOGITCORE_DOWNLOAD_URL", server.url)
    with pytest.raises(InputError, match=r'download\("airports"\).*29.9 MB'):
        load("airports")
    download("simulated")
    assert at_hand("simulated") and not at_hand("airports")
    assert server.asked == [] and not cache.exists()


@pytest.mark.parametrize("action", [at_hand, download, load])
def test_an_unknown_name_lists_the_known_ones(action):
    with pytest.raises(InputError, match="'heligoland'.*airports, axams, simulated"):
        action("heligoland")
