import pytest


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def call(tmp_path):
    return tmp_path / "call"
