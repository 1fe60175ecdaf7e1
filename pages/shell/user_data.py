"""A visitor's own data, kept in the server's memory for their browser and no other."""

from dataclasses import dataclass, field
from uuid import uuid4

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from logitcore.archives import Archive
from logitcore.archives.fetched import Fetched
from logitcore.archives.files import Mapping
from logitcore.archives.findings import Doubt
from logitcore.expiring_cache import DAY_SECONDS, ExpiringCache
from logitcore.studies import cache
from pages.shell import cookie
from pages.shell.fetch import Fetch
from pages.shell.upload import Upload

MAX_BYTES = 2**30
_BOUND = f"{MAX_BYTES / 2**30:g} GB"
TERMS = (
    "Your data stays in the server's memory, for this browser only, until a day after you last "
    f"use it or until the server stops. All visitors share {_BOUND}; the longest unused goes first."
)
_EVICTIONS = {
    "expired": "Your data was dropped after a day without use.",
    "crowded out": f"Your data was dropped to make room: all visitors share {_BOUND}.",
    "too large": f"Your data is too large to keep: the limit is {_BOUND}, with its files.",
}


@dataclass
class UserData:
    """One visitor's archive, files and fetch. The tabs of one browser share it."""

    archive: Archive | None = None
    uploads: dict[str, Upload] = field(default_factory=dict)
    fetched: Fetched | None = None
    """What the archive was made of, if it was fetched."""
    fetching: Fetch | None = None
    """A fetch that is under way, or whose end the visitor has not yet seen."""
    stored: str = ""
    """The key under which this computer keeps that."""
    origin: str = ""
    """The upload whose mapping corrects the archive, if there is one."""
    read_from: tuple[list[str], Mapping] | None = None
    """The names of the archive's files, and their mapping. A refused upload leaves it alone."""
    accepted: set[str] = field(default_factory=set)
    """The findings of the doubts that the visitor chose to leave as they are."""
    tag: str = field(default_factory=lambda: uuid4().hex[:6])
    """Tells this browser's links from those of others. It gives no access to the data."""
    owner: cache.Owner = field(default_factory=cache.Owner)
    """Marks the cached results of these archives, and of those that they replaced."""
    sessions: set[str] = field(default_factory=set)
    """The tabs that may have uploaded a file, of which Streamlit keeps a copy."""

    @property
    def archives(self) -> set[Archive]:
        """Every archive that it holds."""
        found = [self.archive, *(upload.archive for upload in self.uploads.values())]
        found.append(self.fetched.forecasts if self.fetched else None)
        return {archive for archive in found if archive is not None}

    @property
    def size(self) -> int:
        """The bytes of its files and tables."""
        files = sum(len(s.content) for upload in self.uploads.values() for s in upload.sources)
        return files + sum(int(a.table.memory_usage(deep=True).sum()) for a in self.archives)


_cache: ExpiringCache[str, UserData] = ExpiringCache(MAX_BYTES, DAY_SECONDS)


def current() -> UserData:
    """This browser's data, perhaps empty. An open tab holds on to it, even if the cache cannot."""
    if (kept := _cache.get(cookie.secret())) is not None:
        st.session_state["own"] = kept
    return st.session_state.setdefault("own", UserData())


def save() -> None:
    """Keep `current()` for the browser's later visits. Call it after every change."""
    own = st.session_state["own"]
    for archive in own.archives:
        cache.claim(archive, own.owner)
    if (size := own.size) or own.fetching:
        _cache.put(cookie.secret(), own, size)


def forget() -> None:
    """Drop this browser's data, files and cached results in all its tabs, and stop its fetch."""
    own = current()
    if own.fetching:
        own.fetching.stop.set()
    cache.forget(own.owner)
    if context := get_script_run_ctx():
        for session in own.sessions:
            context.uploaded_file_mgr.remove_session_files(session)
    vars(own).update(vars(UserData()))  # in place, for the browser's other tabs
    _cache.forget(cookie.secret())
    st.session_state.pop("uploaders", None)


def uploader_key(name: str) -> str:
    """The widget key for the file uploader `name`.

    It is new in each session and after forgetting: an old widget would list files that are gone.
    """
    if context := get_script_run_ctx():
        current().sessions.add(context.session_id)
    return f"files-{name}-{st.session_state.setdefault('uploaders', uuid4().hex)}"


def eviction_notice() -> str:
    """Why this browser's data is not kept, and what to do, or "" if nothing was lost."""
    if not (why := _cache.eviction(cookie.secret())):
        return ""
    if current().archives:
        return f"{_EVICTIONS[why]} It lasts only until you close or reload this tab."
    _cache.forget(cookie.secret())  # said once
    return f"{_EVICTIONS[why]} Load or fetch it again on the Data page."


def open_doubts(archive: Archive) -> list[Doubt]:
    """The archive's doubts that the visitor has not chosen to leave as they are."""
    return [doubt for doubt in archive.doubts if doubt.finding not in current().accepted]
