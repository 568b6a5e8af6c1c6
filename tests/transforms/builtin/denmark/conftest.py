import pytest

from raw.sample.denmark import sample
from tests.transforms.builtin.denmark.building import EDITIONS, build, government_file


@pytest.fixture
def release(data):
    return government_file(data, "release_2019")


@pytest.fixture
def inputs():
    return sample().bank


@pytest.fixture(scope="session")
def banks():
    """By model, the synthetic bank that it runs on."""
    jun14, okt18 = (build(edition, sample().bank).bank for edition in EDITIONS)
    return {"jun14": jun14, "sipur": jun14, "okt18": okt18, "jul17x": okt18}
