import math

import pytest

from raw.formats.dataset import ReadOptions
from raw.formats.read import read_dataset
from transforms.periods import format_period


@pytest.fixture(scope="session")
def read():
    """The dataset in a text or in bytes."""

    def run(content, **options):
        data = content.encode() if isinstance(content, str) else content
        return read_dataset(data, "in", ReadOptions(**options))

    return run


@pytest.fixture(scope="session")
def cells(read):
    """The figures in a text or in bytes: {name: {period: value}}, without the missing ones."""

    def run(content, **options):
        return {
            name: {format_period(p): value for p, value in series.items() if not math.isnan(value)}
            for name, series in read(content, **options).bank.items()
        }

    return run
