"""Writes the tests' tables as text files."""

import pytest


@pytest.fixture(scope="session")
def write(tmp_path_factory):
    def file(table, name="record.csv", **layout):
        path = tmp_path_factory.mktemp("kinds") / name
        table.to_csv(path, index=False, **layout)
        return path

    return file
