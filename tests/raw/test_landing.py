import errno
import hashlib
import os
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import pytest

from raw.files import write_atomically
from raw.landing import Landing

DATA = b"year,x\r\n2020,1\xff"


@pytest.fixture
def landing(tmp_path):
    return Landing(tmp_path / "space [1]" / "raw")


def test_bytes_land_unchanged_with_hash_origin_and_time(landing):
    assert (landing.verify(), landing.folder.exists()) == ([], False)
    origin = landing.store(DATA, "a.csv", "/here/a.csv")
    assert origin.sha256 == hashlib.sha256(DATA).hexdigest()
    assert landing.path(origin.sha256).read_bytes() == DATA
    assert datetime.fromisoformat(origin.received) <= datetime.now(UTC)
    assert landing.store(DATA, "a.csv", "/here/a.csv") == origin
    assert len(list(landing.folder.iterdir())) == 2


def test_the_same_bytes_from_two_places_keep_both_origins(landing):
    origins = [landing.store(DATA, "a.csv", place) for place in ("/here/a.csv", "/there/a.csv")]
    assert [origin.location for origin in origins] == ["/here/a.csv", "/there/a.csv"]
    assert (len(list(landing.folder.iterdir())), landing.verify(origins)) == (3, [])


def test_any_changed_byte_is_found_and_storing_again_heals_it(landing):
    origin = landing.store(DATA, "a.csv", "/here/a.csv")
    for path in sorted(landing.folder.iterdir(), key=lambda path: path.suffix):
        content = path.read_bytes()
        for position in range(len(content)):
            path.write_bytes(
                content[:position] + bytes([content[position] ^ 1]) + content[position + 1 :]
            )
            (problem,) = landing.verify([origin])
            assert problem.endswith("has been changed.")
        landing.store(DATA, "a.csv", "/here/a.csv")
        assert landing.verify([origin]) == []


@pytest.mark.parametrize("pattern", ["*.json", "?" * 64, "*"])
def test_what_is_gone_is_found(landing, pattern):
    origin = landing.store(DATA, "a.csv", "/here/a.csv")
    for path in landing.folder.glob(pattern):
        path.unlink()
    (problem,) = landing.verify([origin])
    assert "a.csv" in problem
    assert problem.endswith("is gone.")


def test_what_a_killed_run_leaves_is_no_problem(landing):
    write_atomically(landing.path(hashlib.sha256(DATA).hexdigest()), DATA)
    (landing.folder / ".0123.tmp").write_bytes(DATA[:3])
    assert landing.verify() == []
    assert landing.verify([landing.store(DATA, "a.csv", "/here/a.csv")]) == []


def test_many_can_store_at_once(landing):
    with ThreadPoolExecutor(8) as pool:
        origins = list(pool.map(lambda n: landing.store(DATA, "a.csv", f"/{n % 2}"), range(32)))
    assert landing.verify(origins) == []
    assert not list(landing.folder.glob("*.tmp"))


def test_a_full_disk_keeps_the_old_file_and_leaves_no_other(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "new" / "bank.csv"
    write_atomically(path, b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"No space left.*bank\.csv"):
        write_atomically(path, b"new")
    assert (list(path.parent.iterdir()), path.read_bytes()) == ([path], b"old")
