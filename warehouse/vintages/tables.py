"""Banks and catalogues as Parquet. Long tables stay quick however many series there are."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from transforms.periods import format_period, parse_period


def encode_table(columns: Mapping[str, Any]) -> bytes:
    sink = pa.BufferOutputStream()
    pq.write_table(pa.table(dict(columns)), sink, compression="zstd")
    data: bytes = sink.getvalue().to_pybytes()
    return data


def encode_texts(header: Sequence[str], rows: Sequence[Sequence[str]]) -> bytes:
    return encode_table(
        {name: pa.array([row[i] for row in rows], pa.string()) for i, name in enumerate(header)}
    )


def _read(data: bytes, columns: list[str] | None = None) -> Any:
    # A thread of Arrow's that lets go of the bytes while Python exits would abort the process.
    return pq.ParquetFile(pa.BufferReader(data), pre_buffer=False).read(columns, use_threads=False)


def decode_texts(data: bytes) -> list[tuple[str, ...]]:
    return list(zip(*_read(data).to_pydict().values(), strict=True))


def encode_bank(bank: pd.DataFrame, origins: NDArray[np.int32] | None = None) -> bytes:
    """A row for every series and period, series by series; a missing value is null."""
    periods, count = bank.shape

    def labels(positions: NDArray[np.int32], texts: list[str]) -> Any:
        return pa.DictionaryArray.from_arrays(positions, pa.array(texts, pa.string()))

    columns = {
        "series": labels(np.arange(count, dtype=np.int32).repeat(periods), list(bank.columns)),
        "period": labels(
            np.tile(np.arange(periods, dtype=np.int32), count), list(map(format_period, bank.index))
        ),
        "value": pa.array(bank.to_numpy().ravel(order="F"), from_pandas=True),
    }
    if origins is not None:
        columns["origin"] = pa.array(origins.ravel(order="F"))
    return encode_table(columns)


def decode_bank(data: bytes) -> pd.DataFrame:
    table = _read(data, ["series", "period", "value"])
    first, last = (parse_period(table["period"][row].as_py()) for row in (0, len(table) - 1))
    index = pd.period_range(first, last)
    names = table["series"].unify_dictionaries().combine_chunks()
    columns = names.dictionary.to_numpy(zero_copy_only=False)[
        names.indices.to_numpy()[:: len(index)]
    ]
    values = np.array(table["value"].to_numpy()).reshape(len(columns), len(index))
    return pd.DataFrame(values.T, index=index, columns=list(columns), copy=False)


def decode_origins(data: bytes, periods: int) -> NDArray[np.int32]:
    origins: NDArray[np.int32] = _read(data, ["origin"])["origin"].to_numpy()
    return origins.reshape(-1, periods).T
