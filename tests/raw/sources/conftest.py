import pytest

from raw.gather import gather_sources
from raw.landing import Landing
from tests.raw.sources.server import Server


@pytest.fixture
def server(monkeypatch):
    """Both services' default addresses lead here for the length of a test."""
    with Server() as running:
        monkeypatch.setenv("NRBANK_STATBANK_URL", f"{running.url}/v1")
        monkeypatch.setenv("NRBANK_PXWEB_URL", f"{running.url}/v2/")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield running
        running.shutdown()


@pytest.fixture
def waits(monkeypatch):
    """The waits between attempts, which are noted instead of taken."""
    noted = []
    monkeypatch.setattr("raw.sources.transport.sleep", noted.append)
    return noted


@pytest.fixture
def landing(tmp_path):
    return Landing(tmp_path / "raw")


@pytest.fixture
def gather(tmp_path, landing):
    def run(text, **options):
        path = tmp_path / "sources.toml"
        path.write_text(text, encoding="utf-8")
        return gather_sources(path, landing, **options)

    return run
