"""Open-Meteo's cache: past hours by the day, so that only new days and gaps are asked for."""

import threading
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pandas as pd

from logitcore.archives import cache
from logitcore.archives.services import client
from logitcore.archives.services.open_meteo.service import (
    ERA5,
    LEAD_DAYS,
    SETTLED_DAYS,
    STAMP,
    Piece,
    title,
)
from logitcore.archives.services.place import Place, latest_day, now

HOUR_S = 3600
LONGEST_GAP_S = cache.LONGEST_GAP.total_seconds()
MOST_REQUESTS = 3  # In a quarter. Days scattered more widely are asked for in one span.

# By these days a model's archive should have begun, at every lead.
_BEGUN = {ERA5: date.min, "jma_gsm": date(2019, 1, 1), "ecmwf_aifs025_single": date(2025, 3, 1)}
_MOST_BEGUN = date(2024, 2, 15)
_REACH_A_WEEK = ("ecmwf_", "ncep_gfs", "gfs_global", ERA5)
_IN_USE: dict[Path, threading.Lock] = {}


def hourly(
    place: Place, ends: Mapping[str, date], progress: client.Progress | None
) -> dict[str, pd.DataFrame]:
    """For each model, its hours from the place's first day to the model's entry in `ends`."""
    pieces = [
        Piece(place, model, max(place.start, first), min(end, last))
        for model, end in ends.items()
        if place.start <= end
        for first, last in map(_bounds, pd.period_range(place.start, end, freq="Q"))
    ]
    advance = progress or (lambda *_: None)
    tables: dict[str, list[pd.DataFrame]] = {}
    for done, piece in enumerate(pieces):

        def tell(text: str, share: float = done / len(pieces)) -> None:
            advance(share, text)

        tell(f"{title(piece.model)}, {piece.first} to {piece.last} ({done + 1} of {len(pieces)})")
        tables.setdefault(piece.model, []).append(_within_a_quarter(piece, tell))
    advance(1.0, "Done")
    return {model: pd.concat(found) for model, found in tables.items()}


@dataclass
class _Quarter:
    """What is known of one model at one place in a calendar quarter. It is one file."""

    piece: Piece
    hours: pd.DataFrame
    asked: pd.DataFrame
    """For each day, the `first` and `last` time that it was answered, in seconds since 1970."""

    def add(self, hours: pd.DataFrame, when: float) -> None:
        """Take in an answer of the time `when`. What was known stays known where it is null."""
        self.hours = hours.reindex(self.hours.index).fillna(self.hours)
        days = pd.DatetimeIndex(hours.index).normalize().unique()
        days = days[days <= pd.Timestamp(latest_day() - timedelta(SETTLED_DAYS))]
        self.asked.loc[days, "first"] = self.asked.loc[days, "first"].fillna(when)
        self.asked.loc[days, "last"] = when

    def wanting(self) -> pd.Series:
        """Whether to ask for each day: it is new, or has a gap that is no longer believed."""
        null = self.hours.isna()
        lasted = self.asked["last"] - self.asked["first"]
        believed = lasted.where(lasted >= HOUR_S, 0).clip(upper=LONGEST_GAP_S)
        believed[~_by_day(null & ~self._expected(null))] = LONGEST_GAP_S
        age = now().timestamp() - self.asked["last"]
        return age.isna() | (_by_day(null) & ~age.between(0, believed, inclusive="left"))

    def _expected(self, null: pd.DataFrame) -> np.ndarray:
        """Hours before the model's archive begins, and leads beyond its range."""
        expected, empty, model = np.zeros(null.shape, bool), null.all(), self.piece.model
        if empty.all():
            return expected
        early = null.index < pd.Timestamp(max(_BEGUN.get(model, _MOST_BEGUN), self.piece.first))
        expected[early] = null.cummin()[early]
        if not model.startswith(_REACH_A_WEEK):
            leads = np.tile(LEAD_DAYS, len(empty) // len(LEAD_DAYS))
            expected[:, leads > leads[~empty].max()] = True
        return expected

    def save(self, file: Path) -> None:
        asked = self.asked.dropna()
        hours = self.hours[pd.DatetimeIndex(self.hours.index).normalize().isin(asked.index)]
        values = hours.astype(object).where(hours.notna(), None).to_dict("list")
        content = {
            "hourly": {"time": list(pd.DatetimeIndex(hours.index).strftime(STAMP))} | values,
            "asked": {f"{day:%Y-%m-%d}": list(times) for day, *times in asked.itertuples()},
        }
        if len(asked):
            cache.write_json(file, content)


def _within_a_quarter(piece: Piece, waiting: Callable[[str], None]) -> pd.DataFrame:
    first, last = _bounds(pd.Period(piece.first, "Q"))
    whole = replace(piece, first=first, last=last)
    file = whole.request.file.with_suffix(".days.json")
    with _IN_USE.setdefault(file, threading.Lock()):
        quarter = _opened(whole, file, piece)
        wanting = quarter.wanting()[piece.days]
        for start, end in _spans(piece.days[wanting]):
            quarter.add(replace(piece, first=start, last=end).ask(waiting), now().timestamp())
            quarter.save(file)
        return quarter.hours.loc[piece.hours]


def _opened(whole: Piece, file: Path, wanted: Piece) -> _Quarter:
    def times(by_day: dict) -> pd.DataFrame:
        days = pd.to_datetime(list(by_day))
        return pd.DataFrame([*by_day.values()], days, ["first", "last"], float).reindex(whole.days)

    def parse(content: dict) -> _Quarter:
        return _Quarter(whole, whole.table(content), times(content["asked"]))

    if quarter := cache.read_json(file, parse):
        return quarter
    quarter = _Quarter(whole, pd.DataFrame(np.nan, whole.hours, whole.variables), times({}))
    for piece in _single_answers(whole, wanted):
        if (hours := client.cached(piece.request, piece.parse)) is not None:
            quarter.add(hours, piece.request.file.stat().st_mtime)
    if quarter.asked["last"].notna().any():
        quarter.save(file)
    return quarter


def _single_answers(whole: Piece, wanted: Piece) -> Iterator[Piece]:
    """The requests whose answers release 0.1.0 is likely to have cached, each by its address."""
    days = list(whole.days.date)
    spans = {(first, day) for first in (whole.first, wanted.first) for day in days if first <= day}
    spans |= {(day, last) for last in (whole.last, wanted.last) for day in days if day <= last}
    return (replace(whole, first=first, last=last) for first, last in sorted(spans))


def _spans(days: pd.DatetimeIndex) -> list[tuple[date, date]]:
    """The first and last of each stretch of consecutive days."""
    if days.empty:
        return []
    stretches = np.split(days.date, np.flatnonzero(np.diff(days) > np.timedelta64(1, "D")) + 1)
    if len(stretches) > MOST_REQUESTS:
        stretches = [days.date]
    return [(stretch[0], stretch[-1]) for stretch in stretches]


def _by_day(marked: pd.DataFrame) -> pd.Series:
    return marked.any(axis=1).resample("D").max()


def _bounds(quarter: pd.Period) -> tuple[date, date]:
    return quarter.start_time.date(), quarter.end_time.date()
