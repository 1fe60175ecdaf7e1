"""Does one input lack many days that the others have?"""

from collections.abc import Iterator

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.archives.files.checks.origins import Origins
from logitcore.archives.findings import Doubt

_MANY, _FEWEST, _MOST_NAMED = 0.2, 10, 4


def doubts(archive: Archive, origins: Origins) -> Iterator[Doubt]:
    table = archive.table
    # The other members stand in for a missing one.
    names = [column.name for column in archive.columns if column.product != "e"]
    if not any(table[name].hasnans for name in names):
        return
    lacking = {name: np.isnan(table[name].to_numpy()) for name in archive.forecasts}
    usable = np.isfinite(table["obs"].to_numpy()) & ~np.all(list(lacking.values()), axis=0)
    place = np.empty(len(table), dtype=np.intp)
    for number, rows in enumerate(archive.positions.values()):
        place[rows] = number
    lost = {}
    for name in (name for name in names if lacking[name].any()):
        # Where a station and lead lack it altogether, the input is left out and no day is.
        has_some = np.bincount(place, ~lacking[name]) > 0
        lost[name] = int((lacking[name] & usable & has_some[place]).sum())
    total, unit = int(usable.sum()), "days" if archive.dated and not place.any() else "rows"
    costly = [name for name in lost if lost[name] >= max(_MANY * total, _FEWEST)]
    costly = [n for n in sorted(costly, key=lambda n: -lost[n]) if not origins.is_vouched_for(n)]
    for name in list({origins.name(name): name for name in costly}.values())[:_MOST_NAMED]:
        finding = (
            f"{origins.name(name)!r} is missing on {lost[name]:,} of {total:,} {unit} that have "
            f"other inputs. Those {unit} are left out of every fit that uses it."
        )
        yield origins.offer(name, finding, "Keep it")
