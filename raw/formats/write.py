"""Writing a data file."""

from pathlib import Path

from raw.files import write_atomically
from raw.formats.dataset import Dataset
from transforms.periods import format_period


def write_file(path: Path, dataset: Dataset, *, danish: bool = False) -> None:
    """Write the dataset in the format that the suffix names."""
    frame = dataset.bank.set_axis([format_period(period) for period in dataset.bank.index])
    frame = frame.rename_axis("period")
    if path.suffix.lower() == ".parquet":
        write_atomically(path, frame.reset_index().to_parquet())
    else:
        text = frame.to_csv(sep=";" if danish else ",", decimal="," if danish else ".")
        write_atomically(path, text.encode())
