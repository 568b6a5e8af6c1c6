import pytest

from flows.api import load_model
from raw.sample.norway import sample
from transforms.library import edition_recipes
from transforms.recipes.method import method_of
from transforms.recipes.runner import derive


@pytest.fixture(scope="session")
def modag():
    return load_model("modag")


@pytest.fixture(scope="session")
def derivation():
    return derive(method_of(edition_recipes("modag"), optional=True), sample().bank)


@pytest.fixture
def bank(derivation):
    return derivation.bank.copy()
