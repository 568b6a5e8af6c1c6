"""Zip archives, which workbooks and Gekko's banks both are."""

import io
import lzma
import zipfile
import zlib

from raw.formats import limits
from transforms.errors import InputError

_FAULTS = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
)


def unpack(data: bytes) -> dict[str, bytes]:
    """Every member by its name in lower case, checked against its checksum."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            if sum(member.file_size for member in members) > limits.UNPACKED_BYTES:
                raise InputError(
                    f"it unpacks to more than the limit of {limits.UNPACKED_BYTES // 2**20} MB."
                )
            return {m.filename.lower().replace("\\", "/"): _read(archive, m) for m in members}
    except _FAULTS:
        raise InputError(
            "it is cut short, damaged or locked with a password. Save or download it again."
        ) from None


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    with archive.open(member) as file:
        # Bounded, since the stated size may be false.
        return file.read(member.file_size + 1)
