"""Dates and lead times in their many spellings. Each distinct spelling is parsed once."""

import re
from datetime import datetime, timedelta

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from logitcore.archives.files import thresholds
from logitcore.archives.files.apply.numbers import CODES, BadCell, Floats
from logitcore.archives.files.formats.cells import MISSING, MONTH, unguarded
from logitcore.words import listed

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
_ZONE_NAME = re.compile(  # A known name or any abbreviation, after a date or time with no offset.
    r"(?!.*:.*[-+]\d)(?P<time>.{5,60}\d(?>(?i: ?[ap]m)?)) ?\(?"
    rf"(?!(UTC|GMT|ST|ND|RD|TH)\b|(?i:{MONTH}))"
    rf"(?P<zone>[A-Z]{{2,5}}|(?i:{'|'.join(_HOURS_AHEAD)}))\)?(?P<year>( \d{{4}})?)"
)
_DAY_IN_NUMBERS = r"(\d{1,4})[-/. ]+(\d{1,2})[-/. ]+(\d{4}|\d{1,2})\.?"
THREE_NUMBERS = re.compile(_DAY_IN_NUMBERS + r"(\D.*)?")
_IN_NUMBERS = re.compile(_DAY_IN_NUMBERS + _CLOCK + _ZONE)
_IN_WORDS = re.compile(r"(.*?\d:\d\d(?::\d\d)?(?: ?[ap]m)?)" + _ZONE + r"( \d{4})?(?: \(.*\))?")
_COMPACT_CLOCK = r"(?:[t _]?(\d\d):?(\d\d)?:?(\d\d)?)?()"  # The groups of _CLOCK, with no am or pm.
_COMPACT = re.compile(r"(1[89]\d\d|20\d\d)(\d\d)(\d\d)" + _COMPACT_CLOCK + _ZONE)
_DURATION = re.compile(
    r"(?:t?\+|pt?)?(?:(\d+\.?\d*) ?d(?:ays?)?,? ?t?)?"
    r"(?:(\d+\.?\d*) ?h(?:ours?|rs?)?|(\d+):(\d\d)(?::00)?)?"
)
_PLAIN = {r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d)?)?": "ISO8601", r"(19|20)\d{8}": "%Y%m%d%H"}
_FIRST_YEAR, _LAST_YEAR = thresholds.DATE_YEARS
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
    texts = [unguarded(str(kind)) for kind in kinds]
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
        shown = values.dt.tz_localize(None).dt.round("s")
        if values.dt.tz is None or not clocks(shown).any():
            return shown.to_numpy("datetime64[s]"), []
        return values.dt.tz_convert(None).dt.round("s").to_numpy("datetime64[s]"), [_TO_UTC]
    if (plain := _plain_times(values)) is not None:
        return plain, []
    codes, cells = spellings(values)
    texts, zones = zip(*map(_without_zone_name, cells), strict=True)
    epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
    local, ahead = np.full(len(texts), "NaT", "datetime64[s]"), np.zeros(len(texts))
    for n, text in enumerate(texts):
        try:
            if text:
                local[n], ahead[n] = _time(text, order, unix, epoch)
        except (ValueError, OverflowError) as error:
            raise BadCell(text, "is not a date", "Write dates like 2020-04-03.") from error
    ahead += [_HOURS_AHEAD.get(zone, 0) for zone in zones]
    remarks = []
    if short := next((t for t in texts if (m := THREE_NUMBERS.fullmatch(t)) and len(m[1]) < 3), ""):
        remarks.append(f"have the {'day' if order == 'dmy' else 'month'} first, as in {short}")
    if not unix and any(re.fullmatch(r"\d{5}(\.\d+)?", text) for text in texts):
        remarks.append(f"were read as Excel's dates{', counted from 1904' if from_1904 else ''}")
    # Converting CDT but not CST would put summer and winter on different clocks.
    if unknown := sorted(set(zones) - {"", *_HOURS_AHEAD}):
        remarks.append(
            f"were not converted to UTC, as the zone {listed(unknown).upper()} is unknown or has "
            "several meanings. To have them converted, write the offset, as in 06:00-05:00"
        )
    elif ahead.any() and clocks(pd.Series(local)).any():
        return (local - span(ahead))[codes], [*remarks, _TO_UTC]
    return local[codes], remarks


def _without_zone_name(text: str) -> tuple[str, str]:
    """A time, and the name of its zone or "", both in lower case."""
    if match := _ZONE_NAME.fullmatch(text):
        return _lowered(match["time"] + match["year"]), match["zone"].lower()
    return _lowered(text), ""


def _plain_times(values: pd.Series) -> Times | None:
    """Hourly files have too many distinct times to parse one by one."""
    codes, kinds = pd.factorize(values)
    texts = kinds.astype("str")
    form = next((form for shape, form in _PLAIN.items() if texts.str.fullmatch(shape).all()), None)
    if not form or texts.empty or codes.min() < 0:
        return None
    times = pd.to_datetime(texts, format=form, errors="coerce")
    if times.hasnans or times.min().year < _FIRST_YEAR or times.max().year > _LAST_YEAR:
        return None
    return times.to_numpy("datetime64[s]")[codes]


def _time(text: str, order: str, unix: bool, epoch: datetime) -> tuple[datetime, float]:
    """The time on the clock, and the hours by which that clock is ahead of UTC."""
    zone: tuple[str, ...] = ("", "", "")
    if unix and re.fullmatch(r"-?[\d.]+", text):
        time = datetime(1970, 1, 1) + timedelta(seconds=float(text))
    elif match := _IN_NUMBERS.fullmatch(text) or _COMPACT.fullmatch(text.removesuffix(".0")):
        year, month, day, hour, minute, second = (int(part or 0) for part in match.groups()[:6])
        if len(match[1]) < 3:
            day, month, year = (year, month, day) if order == "dmy" else (month, year, day)
            year += 0 if len(match[3]) == 4 else 2000 if year < thresholds.CENTURY_TURN else 1900
        if match[7]:
            hour = hour % 12 + 12 * (match[7] == "pm")
        if hour > 24:
            raise ValueError(text)
        time = datetime(year, month, day, 0, minute, second) + timedelta(hours=hour)
        zone = match.groups()[7:]
    elif re.fullmatch(r"[2-6]\d{4}(\.\d+)?", text):
        time = epoch + timedelta(minutes=round(float(text) * 1440))
    elif re.fullmatch(r"1\d{9}(000)?", text):
        time = datetime(1970, 1, 1) + timedelta(seconds=int(text[:10]))
    elif match := _IN_WORDS.fullmatch(text[:100]):
        time, zone = _in_words(match[1] + (match[5] or "")), match.groups()[1:4]
    else:
        time = _in_words(text)
    if not _FIRST_YEAR <= time.year <= _LAST_YEAR:
        raise ValueError(text)
    sign, hours, minutes = zone
    ahead = int(hours or 0) + int(minutes or 0) / 60
    return time, -ahead if sign == "-" else ahead


def _in_words(text: str) -> datetime:
    from dateutil import parser

    day_first = not text[:4].isdigit()
    # Two defaults give the same answer only if the text has a year, a month and a day.
    first, second = (
        parser.parse(text[:60], default=default, dayfirst=day_first, ignoretz=True)
        for default in (datetime(2000, 3, 3), datetime(2004, 7, 7))
    )
    if first != second or not re.search(MONTH, text):
        raise ValueError(text)
    return first


def from_parts(year: Floats, day: Floats, month: Floats | None = None) -> Times:
    """Without a month, the day is that of the year. Raises BadCell."""
    digits = year * 1000 + day if month is None else year * 10000 + month * 100 + day
    codes, texts = spellings(pd.Series(digits))
    form = "%Y%j" if month is None else "%Y%m%d"
    times = pd.to_datetime(texts, format=form, errors="coerce").to_numpy("datetime64[s]")[codes]
    if (wrong := np.isfinite(digits) & (np.isnat(times) | (year < _FIRST_YEAR))).any():
        row = int(wrong.argmax())
        parts = "-".join(f"{part[row]:g}" for part in (year, month, day) if part is not None)
        if 0 <= year[row] < 100:
            raise BadCell(parts, "has a year of two digits", "Write years with four digits.", row)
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
    broken = np.abs(hours - hours.round()) > thresholds.WHOLE_HOUR
    if (wrong := broken | (hours < 0) | (hours > thresholds.MOST_LEAD_HOURS)).any():
        text = str(values.iloc[wrong.argmax()])
        problem = f"is no lead of whole hours up to {thresholds.MOST_LEAD_HOURS:,}"
        raise BadCell(text, problem, "Remove those rows, or check the unit.")
    return hours.round()


def to_clocks(values: pd.Series) -> Floats:
    """Times of day in hours, from 6, 06:30, 630 or 0630 UTC. Raises BadCell."""
    if values.dtype.kind == "O":
        values = values.str.replace(r"(?i) ?(utc|gmt|z)$", "", regex=True)
    hours, bare = to_hours(values)
    return np.where(bare & (hours >= 100).any(), hours // 100 + hours % 100 / 60, hours)
