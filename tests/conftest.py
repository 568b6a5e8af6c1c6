import os
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

from flows.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

PROJECT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def shared():
    """The reference material, read in place."""
    folder = Path(os.environ.get("NRBANK_REFERENCE_DATA", PROJECT.parent / "shared"))
    if not (folder / "data").is_dir():
        pytest.skip("no reference data: set NRBANK_REFERENCE_DATA to the folder that holds data/")
    return folder.resolve()


@pytest.fixture(scope="session")
def data(shared):
    return shared / "data"


@dataclass
class Outcome:
    code: int
    out: str
    err: str


@pytest.fixture
def nrbank(tmp_path, monkeypatch, capsys):
    """Runs the command line in this process, in an empty folder with its own workspace."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("NRBANK_DIR", raising=False)

    def run(*args):
        capsys.readouterr()
        try:
            code = main([str(arg) for arg in args])
        except SystemExit as stop:
            code = stop.code
        return Outcome(code, *capsys.readouterr())

    return run
