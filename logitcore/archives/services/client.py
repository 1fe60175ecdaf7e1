"""The HTTP client of every service: retries, plain errors, and a cache of whole answers."""

import json
import os
import re
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar
from urllib.parse import urlencode, urlsplit

from logitcore.archives import cache
from logitcore.archives.certificates import certificate_fault
from logitcore.errors import InputError

if TYPE_CHECKING:
    import requests

CONNECT_S = 5.0
PAUSES_S = (1.0, 3.0, 9.0)
RECONNECTS = 2  # Fewer than the pauses, so that a user with no network soon hears of it.
MINUTELY = 5  # Times the pauses, which then outlast a minute's quota.
LONGEST_PAUSE_S = 120.0
RESUMES = "Finished pieces are kept, so the same request carries on from here."

Progress = Callable[[float, str], None]
"""Gets the share done, from 0 to 1, and a line of text."""
T = TypeVar("T")

_ONE_AT_A_TIME: dict[str, threading.Lock] = {}  # Services count by address, so over all visitors.
_SESSIONS: dict[str, "requests.Session"] = {}  # Each is used only under its service's lock.
_SINGLE_UNCACHED = ContextVar("single_uncached_attempts", default=False)
_QUOTAS = {"Hourly": "in an hour", "Daily": "tomorrow", "Monthly": "next month"}
_TEXT_OR_NON_NUMBER = re.compile(rb'("(?:[^"\\]|\\.)*")|[-+]?\b(?:nan|inf(?:inity)?)\b', re.I)


class Unavailable(InputError):
    """The service cannot be reached, or keeps failing. The request itself may be sound."""


class TimedOut(Unavailable):
    """No answer came in time, to us or to the service's gateway. A smaller request may do."""


class Unreachable(Unavailable):
    """There is no connection, or no trusted one, so no other request would fare better."""


class Refused(InputError):
    """The service answered with a status below 500 that asking again would not change."""

    def __init__(self, message: str, status: int = 0, reason: str = "") -> None:
        super().__init__(message)
        self.status, self.reason = status, reason


class Transient(Exception):
    """A fault that may be gone in a moment. A parser raises it to have the request sent again."""

    def __init__(self, what: str, patience: int = 1, wait_s: float = 0, late: bool = False) -> None:
        super().__init__(what)
        self.patience, self.wait_s, self.late = patience, wait_s, late


class _NotConnected(Transient):
    """No connection was made."""


@dataclass(frozen=True)
class Service:
    """A service's address, its folder in the cache, and how many seconds it may take to answer."""

    name: str
    host: str
    """The public address, with its scheme and no path."""
    setting: str
    """The environment variable that replaces the host."""
    folder: str
    """Within the cache."""
    answer_s: float = 30.0
    in_pieces: bool = False
    """Whether its caller keeps what has come, so that a failed fetch resumes."""

    @property
    def own_host(self) -> str:
        """The address that the user has set in place of the public one, or ""."""
        return os.environ.get(self.setting, "").strip().rstrip("/")

    @property
    def address(self) -> str:
        """Where requests go: the user's address, or else the public one."""
        return self.own_host or self.host

    @property
    def where(self) -> str:
        """Its name and host, for a message."""
        return f"{self.name} at {self.own_host or urlsplit(self.host).netloc}"


@dataclass(frozen=True)
class Request:
    """A GET, or with a `body` a POST of JSON."""

    service: Service
    path: str
    query: Mapping[str, object] | None = None
    body: object = None

    @property
    def url(self) -> str:
        query = f"?{urlencode(self.query, safe=',')}" if self.query else ""
        return f"{self.service.address}{self.path}{query}"

    @property
    def file(self) -> Path:
        """Where the answer is cached."""
        key = self.url + ("" if self.body is None else json.dumps(self.body, sort_keys=True))
        name = cache.hashed(key) + (Path(self.path).suffix or ".json")
        return cache.folder() / self.service.folder / name


def ask(
    request: Request,
    parse: Callable[[bytes], T],
    cacheable: Callable[[T], bool] | None = None,
    waiting: Callable[[str], None] | None = None,
    *,
    retry: bool = True,
    retry_timeouts: bool = True,
) -> T:
    """The parsed answer. Raises `Refused`, a kind of `Unavailable`, or the parser's InputError.

    `cacheable` says whether a parsed answer may be cached, and a cached one used; without it there
    is no cache. `waiting` is told of each pause, and may raise in order to stop.
    """
    if _SINGLE_UNCACHED.get():
        cacheable, retry = None, False
    service, pauses = request.service, iter(PAUSES_S if retry else ())
    if cacheable and (found := cached(request, parse, cacheable)) is not None:
        return found
    tries = 0
    while True:
        try:
            with _ONE_AT_A_TIME.setdefault(service.name, threading.Lock()):
                # Another visitor may have fetched it while we waited for our turn.
                if cacheable and (found := cached(request, parse, cacheable)) is not None:
                    return found
                answer = _parsed(content := _send(request), parse)
                if cacheable and cacheable(answer):
                    cache.write(request.file, content)
                return answer
        except Transient as fault:
            tries += 1
            pause = None if fault.late and not retry_timeouts else next(pauses, None)
            if isinstance(fault, _NotConnected) and (pause is None or tries > RECONNECTS):
                raise _unreachable(service) from fault
            if pause is None or fault.wait_s > LONGEST_PAUSE_S:
                raise _given_up(
                    service, fault, tries, bool(cacheable) or service.in_pieces
                ) from fault
            pause = max(pause * fault.patience, fault.wait_s)
            if waiting:
                waiting(f"Asking again in {pause:g} s: {fault}")
            time.sleep(pause)


@contextmanager
def single_uncached_attempts() -> Iterator[None]:
    """Within it, `ask` sends each request once and leaves the cache alone."""
    before = _SINGLE_UNCACHED.set(True)
    try:
        yield
    finally:
        _SINGLE_UNCACHED.reset(before)


def cached(
    request: Request, parse: Callable[[bytes], T], cacheable: Callable[[T], bool] = lambda _: True
) -> T | None:
    """The cached answer, if there is a sound one. Uses no network."""
    with suppress(OSError, Transient, InputError):
        if cacheable(answer := _parsed(request.file.read_bytes(), parse)):
            return answer
    return None


def from_json(content: bytes) -> Any:
    """Parsed JSON, in which a bare nan or inf becomes None. They are no JSON, but get sent."""
    try:
        return json.loads(content, parse_constant=lambda _: None)
    except ValueError:
        return json.loads(_TEXT_OR_NON_NUMBER.sub(lambda found: found[1] or b"null", content))


def _parsed(content: bytes, parse: Callable[[bytes], T]) -> T:
    try:
        return parse(content)
    except InputError:
        raise
    except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, EOFError, OSError):
        raise Transient(f"it sent an error in place of data ({_reason(content)})") from None


def _send(request: Request) -> bytes:
    import requests  # Slow to import, and needed only here.
    from urllib3.exceptions import MaxRetryError, ReadTimeoutError

    service, method = request.service, "GET" if request.body is None else "POST"
    if service.name not in _SESSIONS:
        _SESSIONS[service.name] = requests.Session()
    session = _SESSIONS[service.name]
    session.cookies.clear()  # Visitors share the connection, and nothing else.
    try:
        response = session.request(
            method, request.url, json=request.body, timeout=(CONNECT_S, service.answer_s)
        )
    except (OSError, ValueError) as error:
        if untrusted := certificate_fault(error):
            raise Unreachable(f"Could not connect to {service.where}: {untrusted}") from error
        if isinstance(error, ValueError):  # The address is malformed.
            raise _unreachable(service) from error
        if any(isinstance(cause, MaxRetryError) for cause in error.args):
            raise _NotConnected("no connection") from error
        if any(isinstance(cause, ReadTimeoutError) for cause in error.args):
            raise Transient(f"no answer in {service.answer_s:g} s", late=True) from None
        raise Transient("the answer broke off") from None
    if (status := response.status_code) == 200:
        return response.content
    reason = _reason(response.content)
    if status == 429 and (when := _QUOTAS.get(reason.split()[0])):
        raise Unavailable(
            f"{service.name}'s quota is used up ({reason}). Try again {when}. {RESUMES}"
        )
    if status in (408, 429) or status >= 500:
        raise Transient(
            f"it answered {status} ({reason})",
            patience=MINUTELY if reason.startswith("Minutely") else 1,
            wait_s=_seconds(response.headers.get("Retry-After", "")),
            late=status in (408, 504, 522, 524),
        )
    way_out = f"Check {service.setting}" if service.own_host else "Try again later"
    raise Refused(
        f"{service.name} refused {request.path} with status {status} ({reason}). "
        f"{way_out}, or upgrade logitcore.",
        status,
        reason,
    )


def _unreachable(service: Service) -> Unreachable:
    setting = f"{service.setting} and " if service.own_host else ""
    return Unreachable(
        f"Could not connect to {service.where}. Check {setting}your network, and try again."
    )


def _given_up(service: Service, fault: Transient, tries: int, resumes: bool) -> Unavailable:
    often = f" {tries} times in a row" if tries > 1 else ""
    when = f"in {fault.wait_s / 60:.0f} minutes" if fault.wait_s > LONGEST_PAUSE_S else "later"
    message = f"{service.name} failed{often}: {fault}. Try again {when}. {RESUMES * resumes}"
    return (TimedOut if fault.late else Unavailable)(message.strip())


def _seconds(retry_after: str) -> float:
    """The header gives seconds or a date."""
    if re.fullmatch(r"[0-9]{1,9}(\.[0-9]+)?", retry_after.strip()):
        return float(retry_after)
    try:
        return round((parsedate_to_datetime(retry_after) - datetime.now(UTC)).total_seconds())
    except (ValueError, TypeError):
        return 0


def _reason(content: bytes) -> str:
    try:
        answer = json.loads(content)
        said = answer.get("reason") or answer["detail"]
        if isinstance(said, list):
            said = "; ".join(str(e.get("msg", e) if isinstance(e, dict) else e) for e in said)
        reason = str(said)[:200]
    except (ValueError, KeyError, AttributeError):
        # A failure while streaming follows the data already sent.
        reason = content[-120:].decode(errors="replace")
    printable = "".join(letter if letter.isprintable() else " " for letter in reason)
    return " ".join(printable.split()).rstrip(".") or "no reason given"
