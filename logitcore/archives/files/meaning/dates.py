"""Dates and lead times in their many spellings. Each distinct spelling is parsed once."""

import re
import unicodedata
from datetime import datetime, timedelta

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from logitcore.archives.files import names
from logitcore.archives.files.formats.cells import MISSING
from logitcore.archives.files.formats.sheet import Sheet, unguarded
from logitcore.archives.files.mapping import Ambiguous, Mapping
from logitcore.archives.files.meaning.numbers import CODES, Floats
from logitcore.archives.files.meaning.zones import at_midnight, local_days
from logitcore.errors import InputError

Times = NDArray[np.datetime64]

_CLOCK = r"(?:[t ,_]+(\d{1,2})(?::?(\d\d))?(?::?(\d\d)(?:\.\d+)?)? ?([ap]m)?)?"
_ZONE = r" ?(?:z|utc|gmt|([-+])(\d\d):?(\d\d)?)?"
_THREE = re.compile(r"(\d{1,4})[-/. ]+(\d{1,2})[-/. ]+(\d{4}|\d{1,2})\.?" + _CLOCK + _ZONE)
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(?:[t _]?(\d\d):?(\d\d)?:?(\d\d)?)?z?")
_DURATION = re.compile(
    r"(?:t?\+|pt?)?(?:(\d+\.?\d*) ?d(?:ays?)?,? ?t?)?"
    r"(?:(\d+\.?\d*) ?h(?:ours?|rs?)?|(\d+):(\d\d)(?::00)?)?"
)
_PLAIN = {
    r"\d{4}-\d\d-\d\dT\d\d:\d\d": "%Y-%m-%dT%H:%M",
    r"\d{4}-\d\d-\d\d \d\d:\d\d": "%Y-%m-%d %H:%M",
    r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d": "%Y-%m-%dT%H:%M:%S",
    r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d": "%Y-%m-%d %H:%M:%S",
    r"(19|20)\d{8}": "%Y%m%d%H",
}
_HOURS = {"h": 1.0, "d": 24.0, "m": 1 / 60, "s": 1 / 3600}


def spellings(values: pd.Series) -> tuple[NDArray[np.intp], list[str]]:
    """A column's distinct cells as text, and each row's place among them. Empty is "", last."""
    codes, kinds = pd.factorize(values)
    texts = [unguarded(unicodedata.normalize("NFC", str(kind))) for kind in kinds]
    if values.dtype.kind == "f":
        texts = [text.removesuffix(".0") for text in texts]
    return codes, [*texts, ""]


def _is_missing(text: str) -> bool:
    return text.lower() in MISSING or text in map(str, CODES)


def to_times(sheet: Sheet, column: str, order: str | None) -> Times:
    values = sheet.columns[column]
    if values.dtype.kind == "M":
        times = values.dt.tz_localize(None).dt.round("s")
        if values.dt.tz is not None and not at_midnight(times):
            sheet.note(f"Times in {column!r} were converted to UTC.")
            times = values.dt.tz_convert(None).dt.round("s")
        return local_days(sheet, column, times.to_numpy("datetime64[s]"))
    return local_days(sheet, column, _parsed(sheet, column, order))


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


def _parsed(sheet: Sheet, column: str, order: str | None) -> Times:
    values = sheet.columns[column]
    if (plain := _plain_times(values)) is not None:
        return plain
    codes, texts = spellings(values)
    texts = ["" if _is_missing(text) else text.lower().lstrip("'") for text in texts]
    order = _order(sheet, column, texts, order)
    unix = names.plain(column) == "unixtime" or (
        "verif" in sheet.facts and names.plain(column) == "time"
    )
    epoch = datetime(1904, 1, 1) if sheet.facts.get("epoch") == "1904" else datetime(1899, 12, 30)
    times = []
    for text in texts:
        try:
            times.append(_time(text, order, unix, epoch) if text else None)
        except (ValueError, OverflowError) as error:
            raise InputError(
                f"The column {column!r} of {sheet.name} has {text[:40]!r}, which is not a date. "
                "Write dates like 2020-04-03, check --date-order, or give the column another "
                "role with --mapping."
            ) from error
    if any(re.fullmatch(r"\d{5}(\.\d+)?", text) for text in texts) and not unix:
        since = ", which this workbook counts from 1904" * (epoch.year == 1904)
        sheet.note(f"The numbers in {column!r} were read as Excel's dates{since}.")
    # Local midnights are days, whatever the summer time; other times are brought to UTC.
    clocks = {time.time() for time, _ in filter(None, times)}
    shift = clocks != {datetime.min.time()} and any(pair and pair[1] for pair in times)
    if shift:
        sheet.note(f"Times in {column!r} were converted to UTC.")
    moments = [pair and (pair[0] - pair[1] if shift else pair[0]) for pair in times]
    return np.array(moments, dtype="datetime64[s]")[codes]


def _order(sheet: Sheet, column: str, texts: list[str], order: str | None) -> str:
    found = [match for text in texts if (match := _THREE.fullmatch(text)) and len(match[1]) < 3]
    if not found:
        return order or "dmy"
    if not order:
        day_first = any(int(match[1]) > 12 for match in found)
        month_first = any(int(match[2]) > 12 for match in found)
        if not (day_first or month_first) and (odd := [m for m in found if m[1] != m[2]]):
            raise Ambiguous(
                f"The dates in {column!r} of {sheet.name}, such as {odd[0][0]}, may have the day "
                "or the month first. Say which with --date-order dmy or --date-order mdy.",
                "date_order",
                {"dmy": "Day first: 03/04 is 3 April", "mdy": "Month first: 03/04 is 4 March"},
            )
        order = "mdy" if month_first and not day_first else "dmy"
    sheet.note(
        f"Dates such as {found[0][0]} have the {'day' if order == 'dmy' else 'month'} first."
    )
    return order


def _time(text: str, order: str, unix: bool, epoch: datetime) -> tuple[datetime, timedelta]:
    """The time on the clock, and how far that clock is ahead of UTC."""
    ahead = timedelta()
    if unix and re.fullmatch(r"-?[\d.]+", text):
        time = datetime(1970, 1, 1) + timedelta(seconds=float(text))
    elif match := _THREE.fullmatch(text):
        year, month, day, hour, minute, second = (int(part or 0) for part in match.groups()[:6])
        if len(match[1]) < 3:
            day, month, year = (year, month, day) if order == "dmy" else (month, year, day)
            year += 0 if len(match[3]) == 4 else 2000 if year < 69 else 1900
        if match[7]:
            hour = hour % 12 + 12 * (match[7] == "pm")
        if hour > 24:
            raise ValueError(text)
        time = datetime(year, month, day, 0, minute, second) + timedelta(hours=hour)
        if match[8]:
            ahead = int(f"{match[8]}1") * timedelta(
                hours=int(match[9]), minutes=int(match[10] or 0)
            )
    elif (match := _COMPACT.fullmatch(text.removesuffix(".0"))) and text[:2] in ("18", "19", "20"):
        year, month, day, hour, minute, second = (int(part or 0) for part in match.groups())
        time = datetime(year, month, day, hour, minute, second)
    elif re.fullmatch(r"[2-6]\d{4}(\.\d+)?", text):
        time = epoch + timedelta(minutes=round(float(text) * 1440))
    elif re.fullmatch(r"1\d{9}(000)?", text):
        time = datetime(1970, 1, 1) + timedelta(seconds=int(text[:10]))
    else:
        time = _in_words(text)
    if not 1700 <= time.year <= 2250:
        raise ValueError(text)
    return time, ahead


def _in_words(text: str) -> datetime:
    from dateutil import parser

    day_first = not text[:4].isdigit()
    # Two defaults give the same answer only if the text has a year, a month and a day.
    first, second = (
        parser.parse(
            text[:60], default=datetime(n, n - 1997, n - 1997), dayfirst=day_first, ignoretz=True
        )
        for n in (2000, 2004)
    )
    if first != second or not re.search("jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec", text):
        raise ValueError(text)
    return first


def from_parts(sheet: Sheet, year: Floats, month: Floats | None, day: Floats) -> Times:
    """Without a month, the day is that of the year."""
    digits = year * 1000 + day if month is None else year * 10000 + month * 100 + day
    codes, texts = spellings(pd.Series(digits))
    form = "%Y%j" if month is None else "%Y%m%d"
    times = pd.to_datetime(texts, format=form, errors="coerce").to_numpy("datetime64[s]")[codes]
    if (wrong := np.isfinite(digits) & (np.isnat(times) | (year < 1700))).any():
        row = int(wrong.argmax())
        parts = ", ".join(f"{part[row]:g}" for part in (year, month, day) if part is not None)
        raise InputError(
            f"The year and day in data row {row + 1:,} of {sheet.name} ({parts}) are not a date. "
            "Correct them, or give those columns other roles with --mapping."
        )
    return times


def to_hours(sheet: Sheet, column: str, mapping: Mapping, clock: bool = False) -> Floats:
    """Lead times, or with `clock` times of day, in hours."""
    values = sheet.columns[column]
    if values.dtype.kind == "m":
        values = (values.dt.total_seconds() / 3600).astype("str") + "h"
    codes, texts = spellings(values)
    hours, bare = np.full(len(texts), np.nan), np.zeros(len(texts), dtype=bool)
    for n, text in enumerate(texts):
        text = text.lower().replace(",", "." if " " not in text else ",")
        if _is_missing(text):
            continue
        if re.fullmatch(r"\+?[0-9]{1,12}(\.[0-9]*)?", text):
            hours[n], bare[n] = float(text), True
        elif (match := _DURATION.fullmatch(text)) and any(match.groups()):
            parts = [float(part or 0) for part in match.groups()]
            hours[n] = np.dot(parts, [24, 1, 1, 1 / 60])
        else:
            raise InputError(
                f"The column {column!r} of {sheet.name} has {text[:40]!r}, which is not a number "
                "of hours. Write it like 24, or give the column another role with --mapping."
            )
    if clock:
        hours = np.where(bare & (hours >= 100), hours // 100 + hours % 100 / 60, hours)
    elif bare.any():
        hours[bare] *= _lead_unit(sheet, column, mapping, hours[bare])
    wrong = (hours > 100_000) | ((np.abs(hours - hours.round()) > 1e-6) & (not clock))
    if wrong.any():
        raise InputError(
            f"The column {column!r} of {sheet.name} has {texts[wrong.argmax()][:40]}, and lead "
            "times must be whole hours up to 100,000. Remove those rows, or check the unit."
        )
    return (hours if clock else hours.round())[codes]


def _lead_unit(sheet: Sheet, column: str, mapping: Mapping, leads: Floats) -> float:
    name = names.plain(column)
    implied = "d" if re.search("d$|day", name) and name not in ("lead", "forecastperiod") else ""
    implied = "h" if re.search("h$|hour|hr", name) or "verif" in sheet.facts else implied
    unit = sheet.units.get(column) or names.split_unit(column)[1] or implied
    unit = (mapping.units.get("lead") or unit).lower()
    if unit[:1] in _HOURS and not unit.startswith(("mo", "mil", "mic")):
        if unit[0] != "h":
            sheet.note(f"Lead times were converted from {'days' if unit[0] == 'd' else unit}.")
        return _HOURS[unit[0]]
    if unit or (leads.max() <= 16 and (leads % 6).any()):
        raise Ambiguous(
            f"The lead times in {column!r} of {sheet.name}, up to {leads.max():g}, may be hours "
            "or days. Say which with --units lead=h or --units lead=d.",
            "units.lead",
            {"h": "Hours", "d": "Days"},
        )
    return 1.0
