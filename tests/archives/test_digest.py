"""An archive's digest changes with anything that a result can depend on."""

import pickle
from dataclasses import dataclass, field, fields, replace

import numpy as np
import pytest

from logitcore.archives import Archive, simulate
from logitcore.archives.digest import digest_of
from logitcore.archives.findings import Doubt


@pytest.fixture(scope="module")
def archive():
    return simulate(days=20, leads=[24, 48])


@pytest.mark.parametrize("name", [one.name for one in fields(Archive) if one.name != "files"])
def test_every_field_counts(archive, name):
    special = {"table": archive.table[:-1], "forecasts": archive.forecasts[:-1]}
    other = special.get(name, {"something": "else"})
    assert replace(archive, **{name: other}).digest != archive.digest


def test_where_its_files_lie_does_not_count(archive, tmp_path):
    assert replace(archive, files=(tmp_path / "rain.csv",)).digest == archive.digest


def test_a_later_field_counts_even_where_its_repr_hides_the_change(archive):
    @dataclass(frozen=True, eq=False)
    class Later(Archive):
        weights: object = field(default=None, repr=False)

    same = {one.name: getattr(archive, one.name) for one in fields(Archive)}
    weights = [np.ones(5000), np.ones(5000), np.where(np.arange(5000) == 2500, 2.0, 1.0)]
    first, again, other = (Later(**same, weights=one).digest for one in weights)
    assert first == again != other


def test_a_doubts_details_count(archive):
    one, other = (archive.with_doubts(Doubt("A leak.", leaks=(name,))) for name in "ab")
    assert one.digest != other.digest


def test_what_a_part_takes_from_the_whole_counts(archive):
    table = archive.table.copy()
    table.loc[table["lead_h"] == 48, "prcp_h"] = np.nan
    whole, gappy = (a.only(a.stations[0], 24) for a in (archive, replace(archive, table=table)))
    assert whole.table.equals(gappy.table) and whole.has_gaps != gappy.has_gaps
    assert whole.digest != gappy.digest


def test_equal_content_has_one_digest(archive):
    copy = replace(pickle.loads(pickle.dumps(archive)))
    assert archive.digest == copy.digest == simulate(days=20, leads=[24, 48]).digest


def test_neighbours_and_unreadable_parts_are_told_apart():
    values = [("ab", "c"), ("a", "bc"), (("a",), "bc"), (("a", "bc"),), lambda: 1, lambda: 2]
    assert len(set(map(digest_of, values))) == len(values)
