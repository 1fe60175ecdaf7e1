"""Writes the tests' tables as text files."""

import pytest


@pytest.fixture
def write(tmp_path):
    def file(table, name="record.csv", **layout):
        table.to_csv(tmp_path / name, index=False, **layout)
        return tmp_path / name

    return file
