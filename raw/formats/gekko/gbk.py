"""Gekko's .gbk banks: TSD in version 1.0, and protobuf in 1.1 (Gekko 2) and 1.2 (Gekko 3)."""

import re
from collections.abc import Mapping

import numpy as np

from raw.formats import limits
from raw.formats.dataset import Dataset, ReadOptions
from raw.formats.gekko.protobuf import Message
from raw.formats.gekko.series import StoredSeries, to_dataset
from raw.formats.gekko.tsd import read_tsd
from raw.formats.text import decode
from transforms.bank import SeriesInfo, Values
from transforms.errors import InputError

INFO_MEMBER = "databankinfo.xml"
_PER_YEAR = {0: 1, 1: 4, 2: 12}
_PER_YEAR_BY_LETTER = {"a": 1, "q": 4, "m": 12}
_TIMELESS, _ARRAY = 2, 3


def _doubles(name: str, data: bytes) -> Values:
    if len(data) % 8:
        raise InputError(f"the figures of {name} are damaged.")
    return np.frombuffer(data, dtype="<f8")


def _dated(
    name: str, per_year: int, array: Values, zero: int, used: tuple[int, int], info: SeriesInfo
) -> StoredSeries:
    """`zero` is the period of the array's element 0; `used` its first and last element in use."""
    first, last = used
    if first > last:
        return StoredSeries(name, per_year, None, array[:0], info)
    if first < 0 or last >= len(array):
        raise InputError(f"the figures of {name} are cut short or damaged.")
    return StoredSeries(name, per_year, zero + first, array[first : last + 1], info)


def _series_of_gekko_3(entry: Message) -> StoredSeries | None:
    variable = entry.message(2)
    series = variable.message(1)
    per_year = _PER_YEAR.get(series.integer(2))
    if 1 not in variable or per_year is None or series.integer(9) or series.integer(10) == _ARRAY:
        return None
    name = (series.text(3) or entry.text(1)).partition("!")[0]
    meta, data = series.message(1), series.message(5)
    info = SeriesInfo(meta.text(1), meta.text(6), meta.text(2))
    array = _doubles(name, data.content(1))
    if series.integer(10) == _TIMELESS:
        return StoredSeries(name, per_year, None, array[:1], info)
    anchor = data.message(2)
    zero = anchor.integer(1) * per_year + anchor.integer(2, 1) - 1
    zero -= data.integer(3) + series.integer(11)
    used = meta.integer(3), meta.integer(4, len(array) - 1)
    return _dated(name, per_year, array, zero, used, info)


def _series_of_gekko_2(entry: Message) -> StoredSeries | None:
    series = entry.message(2)
    key, _, letter = entry.text(1).partition("%")
    letter = (letter or series.text(1)).lower()
    per_year = _PER_YEAR_BY_LETTER.get(letter) if letter else _PER_YEAR.get(series.integer(2))
    if per_year is None or series.integer(13):
        return None
    name = series.text(3).partition("%")[0] or key
    info = SeriesInfo(series.text(8), series.text(15), series.text(9))
    array = _doubles(name, series.content(4))
    if series.integer(14):
        return StoredSeries(name, per_year, None, array[:1], info)
    zero = series.integer(5) * per_year + series.integer(6, 1) - 1 - series.integer(7)
    used = series.integer(10), series.integer(11, len(array) - 1)
    return _dated(name, per_year, array, zero, used, info)


_READERS = {"1.1": _series_of_gekko_2, "1.2": _series_of_gekko_3}


def read_gbk(members: Mapping[str, bytes], options: ReadOptions) -> Dataset:
    """The series in an unpacked .gbk."""
    stated = re.search(r"databankVersion=[\"']([^\"']{1,20})", decode(members[INFO_MEMBER]))
    version = stated[1] if stated else "1.0"
    if version != "1.0" and version not in _READERS:
        raise InputError(
            f"it is a Gekko bank of version {version}; 1.0 to 1.2 can be read. "
            "Have Gekko write it as tsd or csv."
        )
    endings = ".tsd" if version == "1.0" else ("databank.data", "databank.bin")
    data = next((data for name, data in members.items() if name.endswith(endings)), None)
    if data is None:
        raise InputError("the Gekko bank has no data inside.")
    if version == "1.0":
        return read_tsd(decode(data.replace(b"\0", b" "), options.encoding), options)
    parts = Message(memoryview(data)).parts(1)
    limits.check_series(len(parts))
    stored, skipped = [], []
    for entry in map(Message, parts):
        if series := _READERS[version](entry):
            stored.append(series)
        else:
            skipped.append(entry.text(1))
    return to_dataset(stored, skipped, options)
