"""Reading a data file."""

import io
from pathlib import Path

import pandas as pd

from raw.formats.dataset import SYNTHETIC_LABEL, Dataset, ReadOptions
from raw.formats.text import decode, naming, read_bytes
from transforms.bank import SeriesInfo, as_bank


def read_data(data: bytes, name: str, options: ReadOptions) -> Dataset | dict[str, SeriesInfo]:
    """The series in a file's bytes."""
    with naming(name):
        if data.startswith(b"PK"):
            return Dataset(as_bank(pd.read_excel(io.BytesIO(data), index_col=0).T))
        if data.startswith(b"PAR1"):
            return Dataset(as_bank(pd.read_parquet(io.BytesIO(data)).set_index("period")))
        text = decode(data, options.encoding)
        frame = pd.read_csv(
            io.StringIO(text), index_col=0, comment="#", float_precision="round_trip"
        )
        return Dataset(as_bank(frame), synthetic=SYNTHETIC_LABEL in text)


def read_file(path: Path, options: ReadOptions = ReadOptions()) -> Dataset:  # noqa: B008
    """The series in a file."""
    dataset = read_data(read_bytes(path), str(path), options)
    assert isinstance(dataset, Dataset)
    return dataset
