"""Fixtures for the tests of the input layer."""

import pytest

from harness import build_index


@pytest.fixture(scope="session")
def c(tmp_path_factory):
    """The flags that choose an index of one record, with GATTACA at offset 2."""
    return ["--index", build_index(tmp_path_factory.mktemp("c") / "c.rif", b">c\nTTGATTACAGG\n")]


@pytest.fixture
def index_of(tmp_path):
    return lambda content, *flags: ["--index", build_index(tmp_path / "i.rif", content, *flags)]
