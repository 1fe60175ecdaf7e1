"""A visitor's own data, kept in the server's memory for their browser and no other."""

from dataclasses import dataclass, field
from uuid import uuid4

import streamlit as st

from logitcore.archives import Archive
from logitcore.archives.findings import Doubt
from logitcore.archives.places import Fetched
from pages.shell import jobs, secret
from pages.shell.background import Fetching
from pages.shell.store import Store
from pages.shell.upload import Upload

MOST_BYTES = 2**30
SECONDS = 86_400
_BOUND = f"{MOST_BYTES / 2**30:g} GB"
TERMS = (
    "Your data stays in the server's memory, for this browser only, until a day after you last "
    f"use it or until the server stops. All visitors share {_BOUND}; the longest unused goes first."
)
_LOSSES = {
    "expired": "Your data was dropped after a day without use.",
    "crowded out": f"Your data was dropped to make room: all visitors share {_BOUND}.",
    "too large": f"Your data is too large to keep: the limit is {_BOUND}, with its files.",
}


@dataclass
class Own:
    """The tabs of one browser share it."""

    archive: Archive | None = None
    uploads: dict[str, Upload] = field(default_factory=dict)
    fetched: Fetched | None = None
    """What the archive was made of, if it was fetched."""
    fetching: Fetching | None = None
    """A fetch that is under way, or whose end the visitor has not yet seen."""
    stored: str = ""
    """The key under which this computer keeps that."""
    origin: str = ""
    """The upload whose mapping corrects the archive, if there is one."""
    accepted: set[str] = field(default_factory=set)
    """The findings of the doubts that the visitor chose to leave as they are."""
    tag: str = field(default_factory=lambda: uuid4().hex[:6])
    """Tells this browser's links from those of others. It gives no access to the data."""

    @property
    def archives(self) -> set[Archive]:
        found = [self.archive, *(upload.archive for upload in self.uploads.values())]
        found.append(self.fetched.forecasts if self.fetched else None)
        return {archive for archive in found if archive is not None}

    @property
    def size(self) -> int:
        files = sum(len(s.content) for upload in self.uploads.values() for s in upload.sources)
        return files + sum(int(a.table.memory_usage(deep=True).sum()) for a in self.archives)


_store: Store[Own] = Store(MOST_BYTES, SECONDS)


def mine() -> Own:
    """An open tab holds on to its data, even if the store cannot."""
    if (kept := _store.get(secret.mine())) is not None:
        st.session_state["own"] = kept
    return st.session_state.setdefault("own", Own())


def keep() -> None:
    """Call it after a change."""
    own = st.session_state["own"]
    if (size := own.size) or own.fetching:
        _store.put(secret.mine(), own, size)


def forget() -> None:
    own = mine()
    if own.fetching:
        own.fetching.stop.set()
    jobs.forget({archive.digest for archive in own.archives})
    vars(own).update(vars(Own()))  # in place, for the browser's other tabs
    _store.forget(secret.mine())
    st.session_state.pop("uploaders", None)


def uploader_key(name: str) -> str:
    """New in each session and after forgetting: an old widget would list files that are gone."""
    return f"files-{name}-{st.session_state.setdefault('uploaders', uuid4().hex)}"


def loss() -> str:
    """Why this browser's data is not kept, and what to do, or "" if nothing was lost."""
    if not (why := _store.loss(secret.mine())):
        return ""
    if mine().archives:
        return f"{_LOSSES[why]} It lasts only until you close or reload this tab."
    _store.forget(secret.mine())  # said once
    return f"{_LOSSES[why]} Load or fetch it again on the Data page."


def unanswered(archive: Archive) -> list[Doubt]:
    return [doubt for doubt in archive.doubts if doubt.finding not in mine().accepted]
