from types import SimpleNamespace

import pytest

from logitcore.archives.services import client
from tests.stand_ins.open_meteo import serving


@pytest.fixture
def server(monkeypatch, tmp_path):
    """Open-Meteo's stand-in, an empty cache, and pauses that are only noted."""
    with serving() as running:
        running.pauses = []
        monkeypatch.setattr(client, "time", SimpleNamespace(sleep=running.pauses.append))
        monkeypatch.setenv("LOGITCORE_OPEN_METEO_URL", running.url + "/")
        monkeypatch.setenv("LOGITCORE_CACHE", str(tmp_path / "cache"))
        yield running
