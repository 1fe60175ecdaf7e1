"""Dates and lead times in their many spellings. Each distinct spelling is parsed once."""

import re
import unicodedata
from datetime import datetime, timedelta

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from logitcore.archives.files.apply.numbers import CODES, BadCell, Floats
from logitcore.archives.files.formats.cells import MISSING, unguarded

Times = NDArray[np.datetime64]
DAY = 24.0
HOUR = np.timedelta64(3600, "s")
LEAD_UNITS = {"h": 1.0, "d": DAY, "w": 7 * DAY, "min": 1 / 60, "s": 1 / 3600}

_CLOCK = r"(?:[t ,_]+(\d{1,2})(?::?(\d\d))?(?::?(\d\d)(?:\.\d+)?)? ?([ap]m)?)?"
_ZONE = r" ?(?:z|utc|gmt)?(?:([-+])(\d\d?):?(\d\d)?)?"
# CST and IST each name several zones, so they are not here.
_HOURS_AHEAD = {
    **{"pst": -8, "pdt": -7, "mst": -7, "mdt": -6, "cdt": -5, "est": -5, "edt": -4},
    **{"bst": 1, "cet": 1, "mez": 1, "cest": 2, "mesz": 2, "eet": 2, "eest": 3},
    **{"jst": 9, "aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13},
}
_ZONE_NAME = re.compile(rf"(?<=[\dm] )({'|'.join(_HOURS_AHEAD)})(?=$| \d{{4}}$)")
THREE_NUMBERS = re.compile(r"(\d{1,4})[-/. ]+(\d{1,2})[-/. ]+(\d{4}|\d{1,2})\.?" + _CLOCK + _ZONE)
_IN_WORDS = re.compile(r"(.*?\d:\d\d(?::\d\d)?(?: ?[ap]m)?)" + _ZONE + r"( \d{4})?(?: \(.*\))?")
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(?:[t _]?(\d\d):?(\d\d)?:?(\d\d)?)?" + _ZONE)
_DURATION = re.compile(
    r"(?:t?\+|pt?)?(?:(\d+\.?\d*) ?d(?:ays?)?,? ?t?)?"
    r"(?:(\d+\.?\d*) ?h(?:ours?|rs?)?|(\d+):(\d\d)(?::00)?)?"
)
_PLAIN = {
    r"\d{4}-\d\d-\d\d": "%Y-%m-%d",
    r"\d{4}-\d\d-\d\dT\d\d:\d\d": "%Y-%m-%dT%H:%M",
    r"\d{4}-\d\d-\d\d \d\d:\d\d": "%Y-%m-%d %H:%M",
    r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d": "%Y-%m-%dT%H:%M:%S",
    r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d": "%Y-%m-%d %H:%M:%S",
    r"(19|20)\d{8}": "%Y%m%d%H",
}
_TO_UTC = "were converted to UTC"


def span(hours: float | Floats) -> np.ndarray:
    """Hours as durations."""
    return np.round(np.asarray(hours) * 3600).astype("timedelta64[s]")


def clocks(dates: pd.Series) -> pd.Series:
    """The time of day of each date, in hours."""
    return (dates - dates.dt.normalize()) / HOUR


def spellings(values: pd.Series) -> tuple[NDArray[np.intp], list[str]]:
    """A column's distinct cells as text, and each row's place among them. Empty is "", last."""
    codes, kinds = pd.factorize(values)
    texts = [unguarded(unicodedata.normalize("NFC", str(kind))) for kind in kinds]
    if values.dtype.kind == "f":
        texts = [text.removesuffix(".0") for text in texts]
    return codes, [*texts, ""]


def _lowered(text: str) -> str:
    return "" if text.lower() in MISSING or text in map(str, CODES) else text.lower().lstrip("'")


def to_times(
    values: pd.Series, order: str = "dmy", unix: bool = False, from_1904: bool = False
) -> tuple[Times, list[str]]:
    """Cells as times, with remarks that can follow "The times". Raises BadCell.

    Times with a zone are brought to UTC, but for local midnights, which name their days.
    """
    if values.dtype.kind == "M":
        local = values.dt.tz_localize(None).dt.round("s")
        if values.dt.tz is None or not clocks(local).any():
            return local.to_numpy("datetime64[s]"), []
        return values.dt.tz_convert(None).dt.round("s").to_numpy("datetime64[s]"), [_TO_UTC]
    if (plain := _plain_times(values)) is not None:
        return plain, []
    codes, texts = spellings(values)
    texts = list(map(_lowered, texts))
    epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
    times, remarks = [], []
    for text in texts:
        try:
            times.append(_time(text, order, unix, epoch) if text else None)
        except (ValueError, OverflowError) as error:
            raise BadCell(text, "is not a date", "Write dates like 2020-04-03.") from error
    if short := next((t for t in texts if (m := THREE_NUMBERS.fullmatch(t)) and len(m[1]) < 3), ""):
        remarks.append(f"have the {'day' if order == 'dmy' else 'month'} first, as in {short}")
    if not unix and any(re.fullmatch(r"\d{5}(\.\d+)?", text) for text in texts):
        remarks.append("were read as Excel's dates" + ", counted from 1904" * from_1904)
    known = list(filter(None, times))
    midnights = all(time.time() == datetime.min.time() for time, _ in known)
    to_utc = not midnights and any(ahead for _, ahead in known)
    moments = [pair and pair[0] - pair[1] * to_utc for pair in times]
    return np.array(moments, dtype="datetime64[s]")[codes], remarks + [_TO_UTC] * to_utc


def _plain_times(values: pd.Series) -> Times | None:
    """Hourly files have too many distinct times to parse one by one."""
    first = str(values.iloc[0]) if len(values) else ""
    form = next((form for shape, form in _PLAIN.items() if re.fullmatch(shape, first)), None)
    if not form:
        return None
    codes, kinds = pd.factorize(values)
    texts = kinds.astype("str")
    times = pd.to_datetime(texts, format=form, errors="coerce")
    alike = (texts.str.len() == len(first)).all() and codes.min() >= 0
    if not alike or times.hasnans or times.min().year < 1800 or times.max().year > 2099:
        return None
    return times.to_numpy("datetime64[s]")[codes]


def _time(text: str, order: str, unix: bool, epoch: datetime) -> tuple[datetime, timedelta]:
    """The time on the clock, and how far that clock is ahead of UTC."""
    zone: tuple[str, ...] = ("", "", "")
    text = _ZONE_NAME.sub(lambda name: f"{_HOURS_AHEAD[name[0]]:+03d}00", text)
    if unix and re.fullmatch(r"-?[\d.]+", text):
        time = datetime(1970, 1, 1) + timedelta(seconds=float(text))
    elif match := THREE_NUMBERS.fullmatch(text):
        year, month, day, hour, minute, second = (int(part or 0) for part in match.groups()[:6])
        if len(match[1]) < 3:
            day, month, year = (year, month, day) if order == "dmy" else (month, year, day)
            year += 0 if len(match[3]) == 4 else 2000 if year < 69 else 1900
        if match[7]:
            hour = hour % 12 + 12 * (match[7] == "pm")
        if hour > 24:
            raise ValueError(text)
        time = datetime(year, month, day, 0, minute, second) + timedelta(hours=hour)
        zone = match.groups()[7:]
    elif (match := _COMPACT.fullmatch(text.removesuffix(".0"))) and text[:2] in ("18", "19", "20"):
        year, month, day, hour, minute, second = (int(part or 0) for part in match.groups()[:6])
        time, zone = datetime(year, month, day, hour, minute, second), match.groups()[6:]
    elif re.fullmatch(r"[2-6]\d{4}(\.\d+)?", text):
        time = epoch + timedelta(minutes=round(float(text) * 1440))
    elif re.fullmatch(r"1\d{9}(000)?", text):
        time = datetime(1970, 1, 1) + timedelta(seconds=int(text[:10]))
    elif match := _IN_WORDS.fullmatch(text[:100]):
        time, zone = _in_words(match[1] + (match[5] or "")), match.groups()[1:4]
    else:
        time = _in_words(text)
    if not 1700 <= time.year <= 2250:
        raise ValueError(text)
    sign, hours, minutes = zone
    ahead = timedelta(hours=int(hours or 0), minutes=int(minutes or 0))
    return time, -ahead if sign == "-" else ahead


def _in_words(text: str) -> datetime:
    from dateutil import parser

    day_first = not text[:4].isdigit()
    # Two defaults give the same answer only if the text has a year, a month and a day.
    first, second = (
        parser.parse(text[:60], default=default, dayfirst=day_first, ignoretz=True)
        for default in (datetime(2000, 3, 3), datetime(2004, 7, 7))
    )
    if first != second or not re.search("jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec", text):
        raise ValueError(text)
    return first


def from_parts(year: Floats, day: Floats, month: Floats | None = None) -> Times:
    """Without a month, the day is that of the year. Raises BadCell."""
    digits = year * 1000 + day if month is None else year * 10000 + month * 100 + day
    codes, texts = spellings(pd.Series(digits))
    form = "%Y%j" if month is None else "%Y%m%d"
    times = pd.to_datetime(texts, format=form, errors="coerce").to_numpy("datetime64[s]")[codes]
    if (wrong := np.isfinite(digits) & (np.isnat(times) | (year < 1700))).any():
        row = int(wrong.argmax())
        parts = "-".join(f"{part[row]:g}" for part in (year, month, day) if part is not None)
        raise BadCell(parts, "with its neighbours is not a date", "Correct that row.", row)
    return times


def to_hours(values: pd.Series) -> tuple[Floats, NDArray[np.bool_]]:
    """Durations in hours, and which of them were bare numbers, of any unit. Raises BadCell."""
    if values.dtype.kind == "m":
        return values.dt.total_seconds().to_numpy() / 3600, np.zeros(len(values), dtype=bool)
    codes, texts = spellings(values)
    hours, bare = np.full(len(texts), np.nan), np.zeros(len(texts), dtype=bool)
    for n, text in enumerate(map(_lowered, texts)):
        text = text if " " in text else text.replace(",", ".")
        if re.fullmatch(r"\+?[0-9]{1,12}(\.[0-9]*)?", text):
            hours[n], bare[n] = float(text), True
        elif (match := _DURATION.fullmatch(text)) and any(match.groups()):
            hours[n] = np.dot([float(part or 0) for part in match.groups()], [24, 1, 1, 1 / 60])
        elif text:
            raise BadCell(text, "is not a number of hours", "Write it like 24.")
    return hours[codes], bare[codes]


def to_leads(values: pd.Series, unit: str) -> Floats:
    """Lead times in whole hours. `unit` is that of bare numbers. Raises BadCell."""
    hours, bare = to_hours(values)
    hours = np.where(bare, hours * LEAD_UNITS.get(unit, 1), hours)
    if (wrong := (hours < 0) | (hours > 100_000) | (np.abs(hours - hours.round()) > 1e-6)).any():
        text, problem = str(values.iloc[wrong.argmax()]), "is no lead of whole hours up to 100,000"
        raise BadCell(text, problem, "Remove those rows, or check the unit.")
    return hours.round()


def to_clocks(values: pd.Series) -> Floats:
    """Times of day in hours, from 6, 06:30 or 630. Raises BadCell."""
    hours, bare = to_hours(values)
    return np.where(bare & (hours >= 100), hours // 100 + hours % 100 / 60, hours)
