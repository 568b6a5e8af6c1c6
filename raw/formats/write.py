"""Writing a data file, in the format that its suffix names."""

import logging
from dataclasses import replace
from pathlib import Path

import numpy as np

from raw.files import write_atomically
from raw.formats.dataset import Dataset
from raw.formats.tables.delimited import write_delimited
from transforms.errors import InputError, listing

log = logging.getLogger("nrbank")


def _finite(dataset: Dataset) -> Dataset:
    infinite = np.isinf(dataset.bank.to_numpy(dtype=np.float64))
    if not infinite.any():
        return dataset
    names = listing(dataset.bank.columns[infinite.any(axis=0)])
    log.warning("warning: infinite values of %s are written as missing.", names)
    return replace(dataset, bank=dataset.bank.mask(infinite))


def _encode(path: Path, dataset: Dataset, danish: bool) -> bytes:
    match path.suffix.lower():
        case ".csv":
            return write_delimited(dataset.bank, ";" if danish else ",", danish, dataset.synthetic)
        case ".tsv":
            return write_delimited(dataset.bank, "\t", danish, dataset.synthetic)
        case ".xlsx":
            from raw.formats.tables.xlsx_writer import write_xlsx

            return write_xlsx(dataset)
        case ".tsd":
            from raw.formats.gekko.tsd import write_tsd

            return write_tsd(dataset)
        case ".parquet":
            from raw.formats.tables.parquet import write_parquet

            return write_parquet(dataset)
    raise InputError(
        f"{path}: end the name in .csv, .tsv, .xlsx, .parquet or .tsd to pick a format."
    )


def write_file(path: Path, dataset: Dataset, *, danish: bool = False) -> None:
    """Write the dataset whole or not at all. `danish` gives CSV semicolons and decimal commas."""
    write_atomically(path, _encode(path, _finite(dataset), danish))
