"""Is an input no forecast: a count of rows, or a measurement? Or does it cost many days?"""

from collections.abc import Iterator, Sequence

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.archives.files import thresholds
from logitcore.archives.files.checks import sample
from logitcore.archives.files.checks.leaks import leaks
from logitcore.archives.files.checks.origins import Origins
from logitcore.archives.files.checks.sample import Floats, Station
from logitcore.archives.files.thresholds import YEARS
from logitcore.archives.findings import Doubt

Signs = Iterator[tuple[str, str]]
"""Columns of the Archive, each with words on what is wrong with it."""

_NOT_BEFOREHAND = "Unless it is known beforehand, the skill would not hold tomorrow."
_FINDINGS = {
    "leak": f"gives the outcome away: it {{}}. {_NOT_BEFOREHAND}",
    "counter": "{}. A fit would learn the order of the rows, which tells nothing of a new one.",
    "counts": "seems to count cases. It adds up to {}. If so, write a row for each case.",
    "measured": f"seems to be measured alongside the outcome: {{}}. {_NOT_BEFOREHAND}",
    "gaps": "is missing on {}, which are left out of every fit that uses it.",
}


def doubts(archive: Archive, stations: Sequence[Station], origins: Origins) -> Iterator[Doubt]:
    """At most one for each of the user's columns."""
    signs = {"gaps": _costly_gaps(archive)}
    if stations and archive.forecasts:
        signs = {
            "leak": leaks(archive, stations, origins),
            "counter": _counters(archive, stations),
            "counts": _frequencies(archive),
            "measured": _measured(archive, stations, origins),
        } | signs
    told = set()
    for kind, found in signs.items():
        new = {origins.name(name): (name, sign) for name, sign in found}
        for source in [key for key in new if key not in told][: thresholds.MOST_NAMED]:
            name, sign = new[source]
            if not origins.is_vouched_for(name):
                remedies = origins.leave_out_or_keep(name)
                yield Doubt(
                    f"{source!r} {_FINDINGS[kind].format(sign)}",
                    "" if remedies else "Take it out of the file.",
                    leaks=(name,) if kind in ("leak", "measured") else (),
                    remedies=remedies,
                    kind=kind,
                )
        told |= set(new)


def _others(archive: Archive) -> list[str]:
    """The inputs that are neither a run of a model nor a summary of an ensemble."""
    return [column.name for column in archive.columns if column.product == "other"]


def _counters(archive: Archive, stations: Sequence[Station]) -> Signs:
    rows = sample.longest(archive, stations)
    table = sample.values(archive, ["obs", *(names := _others(archive))], rows)
    known, columns = np.isfinite(table[:, 1:]), table[:, 1:]
    whole = (known.sum(axis=0) >= thresholds.FEWEST_CHECKED) & ~(columns % 1 > 0).any(axis=0)
    places, most = np.flatnonzero(whole), thresholds.OUTER_COLUMNS
    for j in np.union1d(places[:most], places[-most:]):
        name, obs, x = names[j], table[known[:, j], 0], columns[known[:, j], j]
        changes = np.diff(x)[np.diff(x) != 0]
        distinct = len(np.unique(x)) > thresholds.NEARLY_ALL * len(x)
        in_years = YEARS[0] <= x.min() < x.max() <= YEARS[1]
        if sample.is_consecutive(archive.table[name].to_numpy()):
            yield name, "numbers the rows"
        elif in_years and 2 * (np.abs(changes) == 1).sum() > len(changes) and _is_ordered(x):
            yield name, "looks like the year"
        elif distinct and (sample.moves_one_way(x) if archive.dated else _is_serial(x, obs)):
            yield name, "looks like a serial number"
        elif not archive.dated and _numbers_groups(archive.table[name].dropna().to_numpy()):
            yield name, "numbers groups of rows, such as patients"


def _numbers_groups(x: Floats) -> bool:
    """Whether it runs 1, 1, 2, 2, 2, 3… from the first row to the last."""
    in_turn = x[0] in (0, 1) and np.isin(np.diff(x), (0, 1)).all()
    return bool(in_turn and x[-1] >= thresholds.FEWEST_GROUPS)


def _frequencies(archive: Archive) -> Signs:
    """A table with one row for each combination of categories, and one column of counts."""
    if archive.dated or not archive.yes_or_no:
        return
    table = archive.table[["obs", *archive.forecasts]]
    amounts = table.columns[table.max() > 1]
    if len(amounts) == 1 and ((counts := table[amounts[0]]) == counts.abs().round()).all():
        cells = table.drop(columns=amounts)
        both_outcomes = cells.assign(obs=0).duplicated(keep=False).all()
        if both_outcomes and not cells.duplicated().any():
            yield amounts[0], f"{counts.sum():,.0f} cases, but the table counts as {len(table):,}"


def _is_ordered(x: Floats) -> bool:
    """Whether it mostly rises or falls. A measurement that rows are sorted by has thin tails."""
    steps = np.diff(x)[np.diff(x) != 0]
    share = max((steps > 0).mean(), (steps < 0).mean())
    even = np.ptp(np.quantile(x, (0.25, 0.75))) > thresholds.EVEN_SPREAD * np.ptp(x)
    return bool(even if share == 1 else share >= thresholds.SERIAL_RISES)


def _is_serial(x: Floats, obs: Floats) -> bool:
    """Of distinct whole numbers: two of rising, all of one length, and unrelated to the outcome."""
    digits = np.log10(x).astype(int) + 1
    long = (digits == digits.max()).mean() > thresholds.NEARLY_ALL
    long &= digits.max() >= thresholds.SERIAL_DIGITS
    fit = abs(sample.correlation(sample.ranks(x), sample.ranks(obs)))
    unrelated = fit < max(thresholds.NO_FIT, thresholds.SERIAL_Z / np.sqrt(len(x)))
    return sum([_is_ordered(x), long, unrelated]) >= 2


def _measured(archive: Archive, stations: Sequence[Station], origins: Origins) -> Signs:
    if not (archive.dated and (names := _others(archive)[: thresholds.LEAK_TERMS])):
        return
    station = max(stations, key=lambda station: len(station.rows))
    leads = [archive.rows(station.name, archive.leads(station.name)[end]) for end in (0, -1)]
    obs, table = leads[0]["obs"].to_numpy(), leads[0][names].to_numpy()

    lost = np.isnan(obs)
    if np.count_nonzero(np.diff(1 * lost, prepend=0) == 1) >= thresholds.FEWEST_SHARED_GAPS:
        same = (np.isnan(table) == lost[:, None]).all(axis=0)
        if leads[0].loc[lost, list(archive.forecasts)].notna().any(axis=None):
            for j in np.flatnonzero(same):
                yield names[j], "it is missing on just the same days"

    first, last = (rows.set_index("date")[list(archive.forecasts)] for rows in leads)
    change = (first - last).abs().max()
    if (change > 0).any() and sample.is_daily(archive, station):
        for j in np.flatnonzero(change[names] == 0):
            weekly = len(np.unique(table[:, j])) <= thresholds.WEEK
            if not weekly and _share_weather(np.diff(table[:, j]), np.diff(obs)):
                yield names[j], "it moves with the outcome, and is the same at every lead time"

    # Another measurement lies near a forecast of its own, and the two forecasts miss together.
    if (ours := _twin(obs, table)) is None or len(archive.forecasts) > len(names):
        return
    for place, (name, x) in enumerate(zip(names, table.T, strict=True)):
        theirs = _twin(x, np.where(np.arange(len(names)) == place, np.nan, table))
        if theirs is not None and ours not in (place, theirs):
            alike = np.sign(sample.correlation(table[:, ours], table[:, theirs]))
            if _share_weather(alike * (x - table[:, theirs]), obs - table[:, ours]) > 0:
                near, own = (repr(origins.name(names[k])) for k in (theirs, ours))
                yield name, f"it departs from {near} when the outcome departs from {own}"


def _share_weather(x: Floats, y: Floats) -> int:
    """The sign of their correlation if it is strong and sure, else 0."""
    fit, count = sample.correlation(x, y), np.isfinite(x + y).sum()
    clear = abs(fit) > max(thresholds.SHARED_FIT, thresholds.SHARED_Z / np.sqrt(count))
    return int(np.sign(fit)) if clear else 0


def _twin(x: Floats, table: Floats) -> int | None:
    """The one column that is near x, as a forecast is to its observation."""
    apart = np.nan_to_num(sample.mean_of(np.abs(table.T - x)), nan=np.inf)
    nearest = int(apart.argmin())
    alone = (apart < thresholds.TWIN_APART * apart[nearest]).sum() == 1
    close = sample.correlation(table[:, nearest], x) > thresholds.TWIN_FIT
    return nearest if alone and close and apart[nearest] < np.nanstd(x) else None


def _costly_gaps(archive: Archive) -> Signs:
    if not archive.has_gaps:
        return
    table = archive.table
    gaps = table[list(archive.forecasts)].isna().to_numpy()
    lacking = dict(zip(archive.forecasts, gaps.T, strict=True))
    # The other members stand in for a missing one.
    names = [c.name for c in archive.columns if c.product != "e" and lacking[c.name].any()]
    usable = np.isfinite(table["obs"].to_numpy()) & ~gaps.all(axis=1)
    place = table.groupby(["station", "lead_h"]).ngroup().to_numpy()
    total, unit = int(usable.sum()), "days" if archive.dated and not place.any() else "rows"
    for name in sorted(names, key=lambda name: -lacking[name].sum()):
        # Where a station and lead lack it altogether, the input is left out and no day is.
        has_some = np.bincount(place, ~lacking[name]) > 0
        lost = int((lacking[name] & usable & has_some[place]).sum())
        if lost >= max(thresholds.COSTLY_GAPS * total, thresholds.FEWEST_GAPS):
            yield name, f"{lost:,} of {total:,} {unit} with other inputs"
