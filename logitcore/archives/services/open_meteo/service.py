"""One request to Open-Meteo: from the cache if it can be, and asked again if it must."""

import hashlib
import json
import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import pandas as pd

from logitcore.archives.built_in.store import cache_folder
from logitcore.archives.services.place import Place, latest_day
from logitcore.disk import write_atomically
from logitcore.errors import InputError

ERA5 = "era5"
CONNECT_S, ANSWER_S = 5.0, 30.0
PAUSES_S = (1.0, 3.0, 9.0)
MINUTELY = 5  # Times the pauses, which then outlast a minute's quota.
SETTLED_DAYS = 10  # A later piece may still be filling up, so it is not cached.

_UNITS = {"precipitation": "mm", "pressure_msl": "hPa", "temperature_2m": "°C"}
_RESUMES = "Finished pieces are kept, so the same request carries on from here."
_ONE_AT_A_TIME = threading.Lock()  # The service counts by address, and so over all visitors.


@dataclass(frozen=True)
class Piece:
    """One model a request: with several, the answer may not say whose numbers it holds."""

    place: Place
    model: str
    variables: tuple[str, ...]
    first: date
    last: date

    @property
    def url(self) -> str:
        host, path = ("archive", "archive") if self.model == ERA5 else ("previous-runs", "forecast")
        base = _own_instance() or f"https://{host}-api.open-meteo.com"
        query = {
            "latitude": f"{self.place.latitude:.5f}",
            "longitude": f"{self.place.longitude:.5f}",
            "start_date": self.first,
            "end_date": self.last,
            "hourly": ",".join(self.variables),
            "models": self.model,
            "timezone": "GMT",
        }
        return f"{base}/v1/{path}?{urlencode(query, safe=',')}"


class _Passing(Exception):
    """A fault that may be gone in a moment."""

    def __init__(self, what: str, patience: int = 1) -> None:
        super().__init__(what)
        self.patience = patience


def hourly(piece: Piece, waiting: Callable[[str], None]) -> pd.DataFrame:
    """A row for each hour stamped in UTC, and a column a variable. NaN is missing."""
    path = cache_folder() / "open-meteo" / f"{hashlib.sha256(piece.url.encode()).hexdigest()}.json"
    pauses = iter(PAUSES_S)
    while True:
        try:
            with _ONE_AT_A_TIME:
                with suppress(OSError, UnicodeError, _Passing):  # A damaged copy is fetched again.
                    return _parsed(path.read_text(encoding="utf-8"), piece)
                table = _parsed(body := _get(piece), piece)
                if (latest_day() - piece.last).days >= SETTLED_DAYS:
                    _keep(path, body)
                return table
        except _Passing as fault:
            if (pause := next(pauses, None)) is None:
                raise InputError(
                    f"Open-Meteo failed {len(PAUSES_S) + 1} times in a row: {fault}. "
                    f"Try again later. {_RESUMES}"
                ) from fault
            waiting(f"Asking again in {pause * fault.patience:g} s: {fault}")
            time.sleep(pause * fault.patience)


def _own_instance() -> str:
    return os.environ.get("LOGITCORE_OPEN_METEO_URL", "").strip().rstrip("/")


def _get(piece: Piece) -> str:
    import requests  # Slow to import, and needed only here.
    from urllib3.exceptions import MaxRetryError

    try:
        response = requests.get(piece.url, timeout=(CONNECT_S, ANSWER_S))
    except (requests.RequestException, ValueError) as error:
        # Never having connected, unlike breaking off, is not worth waiting for.
        if isinstance(error, ValueError) or any(isinstance(a, MaxRetryError) for a in error.args):
            own = _own_instance()
            raise InputError(
                f"Could not connect to Open-Meteo at {own or urlsplit(piece.url).netloc}. Check "
                f"{'LOGITCORE_OPEN_METEO_URL and ' if own else ''}your network, and try again."
            ) from error
        silent = isinstance(error, requests.Timeout)
        raise _Passing(
            f"no answer in {ANSWER_S:g} s" if silent else "the answer broke off"
        ) from None
    status, body = response.status_code, response.content.decode(errors="replace")
    if status == 200:
        return body
    reason = _reason(body)
    if status == 429 and reason.startswith(("Hourly", "Daily", "Monthly")):
        when = {"H": "in an hour", "D": "tomorrow", "M": "next month"}[reason[0]]
        raise InputError(f"Open-Meteo's quota is used up ({reason}). Try again {when}. {_RESUMES}")
    if status == 429 or status >= 500:
        patience = MINUTELY if reason.startswith("Minutely") else 1
        raise _Passing(f"it answered {status} ({reason})", patience)
    check = "the coordinates, period and model" if status == 400 else "LOGITCORE_OPEN_METEO_URL"
    raise InputError(
        f"Open-Meteo refused {piece.model} at {piece.place.coordinates} from {piece.first} to "
        f"{piece.last}, with status {status} ({reason}). Check {check}."
    )


def _reason(body: str) -> str:
    try:
        reason = str(json.loads(body)["reason"])[:200]
    except (ValueError, TypeError, KeyError):
        reason = body[-120:]  # A failure while streaming follows the data already sent.
    return " ".join(reason.split()).rstrip(".") or "no reason given"


def _parsed(body: str, piece: Piece) -> pd.DataFrame:
    try:
        answer = json.loads(body)
        hours, units = answer["hourly"], answer.get("hourly_units", {})
        keys = {n: n if n in hours else f"{n}_{piece.model}" for n in piece.variables}
        times = pd.to_datetime(list(map(str, hours["time"])), format="%Y-%m-%dT%H:%M")
        columns = {name: list(hours[key]) for name, key in keys.items() if key in hours}
        table = pd.DataFrame(columns, index=times, dtype=float).reindex(columns=piece.variables)
        found = {name: units.get(keys[name]) for name in columns if table[name].notna().any()}
    except (ValueError, TypeError, KeyError, AttributeError):
        raise _Passing(f"it sent an error in place of data ({_reason(body)})") from None
    odd = [f"{n} in {u}" for n, u in found.items() if u not in (None, _UNITS[n.split("_prev")[0]])]
    if answer.get("utc_offset_seconds") or not times.is_unique:
        odd.append("times that are not in UTC")
    if odd:
        raise InputError(
            f"Open-Meteo sent {odd[0]}, and logitcore needs mm, hPa, °C and UTC. "
            "Check LOGITCORE_OPEN_METEO_URL, or upgrade logitcore."
        )
    return table[times.normalize().isin(pd.date_range(piece.first, piece.last))]


def _keep(path: Path, body: str) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, body)
    except (OSError, InputError) as error:
        raise InputError(
            f"Could not save Open-Meteo's answer in {path.parent}. "
            "Set LOGITCORE_CACHE to a writable folder with free space."
        ) from error
