"""The folder of vintages. Their names alone give their order, so reading one opens no other."""

import json
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from pathlib import Path
from typing import NamedTuple

from transforms.errors import CheckError, InputError, did_you_mean, listing
from warehouse.vintages.vintage import CHECKSUMS, FORMAT_VERSION, Vintage, refuse_newer_format

_ID = re.compile(r"(synthetic-)?(\d{4}-\d\d-\d\d)-(\d{4,})-([0-9a-f]{8})")
_STAGING = ".staging"
_LOCK_SECONDS = 600
_FORMAT_RECORD = json.dumps({"format_version": FORMAT_VERSION}).encode()


class Rank(NamedTuple):
    real: bool
    released: str
    number: int


def rank(vintage_id: str) -> Rank:
    """Real figures come after synthetic ones, then by release date, then in order of loading."""
    found = _ID.fullmatch(vintage_id)
    assert found is not None
    return Rank(not found[1], found[2], int(found[3]))


def vintage_name(vintage: Vintage, number: int) -> str:
    label = "synthetic-" * vintage.synthetic
    return f"{label}{vintage.released}-{number:04d}-{vintage.manifest['fingerprint'][:8]}"


def _write_durably(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._format = folder / "format.json"

    def ids(self) -> list[str]:
        """Oldest first; the last is current."""
        with suppress(FileNotFoundError, ValueError):
            refuse_newer_format(json.loads(self._format.read_bytes()), f"{self.folder.parent}")
        try:
            names = os.listdir(self.folder)  # noqa: PTH208 (a Path for each of thousands is slow)
        except FileNotFoundError:
            return []
        return sorted(filter(_ID.fullmatch, names), key=rank)

    def problems(self) -> list[str]:
        """One sentence if the format's record is changed or gone."""
        with suppress(OSError):
            if self._format.read_bytes() == _FORMAT_RECORD:
                return []
        return [f"{self._format} should hold {_FORMAT_RECORD.decode()}."]

    def open(self, vintage_id: str) -> Vintage:
        folder = self.folder / vintage_id
        return Vintage(vintage_id, lambda name: (folder / name).read_bytes())

    def current(self) -> Vintage | None:
        ids = self.ids()
        return self.open(ids[-1]) if ids else None

    def select(self, vintage_id: str | None = None, as_of: date | None = None) -> Vintage:
        """By a unique part of its id, as of a date, or else the current one."""
        ids = self.ids()
        if not ids:
            raise InputError(f"{self.folder.parent} has no vintage yet. Run nrbank build first.")
        if vintage_id:
            found = [name for name in ids if vintage_id in name]
            if len(found) == 1 or vintage_id in found:
                return self.open(vintage_id if vintage_id in found else found[0])
            if found:
                raise InputError(f"{vintage_id} could be any of {listing(found, 4)}.")
            hint = did_you_mean(vintage_id, ids) or " nrbank vintages lists them."
            raise InputError(f"There is no vintage {vintage_id}.{hint}")
        vintage = self.latest(as_of or date.max, synthetic=not rank(ids[-1]).real, among=ids)
        if vintage is None:
            raise InputError(f"No vintage was released by {as_of}. nrbank vintages lists them.")
        return vintage

    def latest(
        self, by: date, *, synthetic: bool, among: list[str] | None = None
    ) -> Vintage | None:
        """The last vintage released by then. Real and synthetic ones are never compared."""
        for name in reversed(self.ids() if among is None else among):
            real, released, _ = rank(name)
            if real != synthetic and released <= by.isoformat():
                return self.open(name)
        return None

    def before(self, vintage: Vintage) -> Vintage | None:
        earlier = [name for name in self.ids() if rank(name) < rank(vintage.id)]
        return self.latest(date.max, synthetic=vintage.synthetic, among=earlier)

    def twin(self, fingerprint: str, released: date, *, synthetic: bool) -> Vintage | None:
        """The intact vintage that already stands for this build and release date."""
        vintage = self.latest(released, synthetic=synthetic)
        with suppress(CheckError):
            if vintage and (vintage.manifest["fingerprint"], vintage.released) == (
                fingerprint,
                released,
            ):
                for name in vintage.checksums:
                    vintage.file(name)
                return vintage
        return None

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keeps other writers out. The system frees the lock if its holder is killed."""
        from filelock import FileLock, Timeout

        self.folder.mkdir(parents=True, exist_ok=True)
        try:
            with FileLock(self.folder / ".lock", timeout=_LOCK_SECONDS):
                yield
        except Timeout:
            raise InputError(
                f"Another run has kept {self.folder} locked for ten minutes."
            ) from None

    def publish(self, draft: Vintage) -> Vintage:
        """Write the files aside, and put them in place by one rename."""
        if draft.validation.errors:
            raise CheckError("A vintage that failed validation cannot be published.")
        with self.locked():
            same = self.twin(
                draft.manifest["fingerprint"], draft.released, synthetic=draft.synthetic
            )
            name = same.id if same else self._install(draft)
        vintage = self.open(name)
        vintage.known_derivation = draft.known_derivation
        return vintage

    def _install(self, draft: Vintage) -> str:
        name = vintage_name(draft, 1 + max((rank(other).number for other in self.ids()), default=0))
        staging = self.folder / _STAGING
        shutil.rmtree(staging, ignore_errors=True)  # Left by a run that was killed.
        try:
            if self.problems():
                _write_durably(staging / self._format.name, _FORMAT_RECORD)
                (staging / self._format.name).replace(self._format)
            for file in (*draft.checksums, CHECKSUMS):
                _write_durably(staging / file, draft.load(file))
            staging.rename(self.folder / name)
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(self.folder)) from None
        finally:
            shutil.rmtree(staging, ignore_errors=True)
        return name
