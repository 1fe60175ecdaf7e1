"""Replacing a file through a draft beside it, so that it appears whole or not at all."""

import os
import re
import secrets
import stat
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

if sys.platform != "win32":
    import fcntl

PAUSES_S = (0.05, 0.1, 0.2, 0.4, 0.8)  # A virus scanner lets go of a file within about a second.
ABANDONED_AFTER_S = 600  # Where there are no locks, only a draft's age shows that.
_DRAFT = re.compile(r"\.logitcore-[0-9a-f]{16}")


class InUseError(PermissionError):
    """A file cannot be replaced, as on Windows while another program has it open."""


def replace_file(path: Path, content: bytes, old: os.stat_result | None = None) -> None:
    """Write a draft and rename it to `path`, with the mode and owner of `old`. Raises OSError.

    Drafts that killed writes left in the same folder are removed.
    """
    _remove_abandoned(path.parent)
    mode = 0o600 if old else 0o666  # the draft of a private file must be private too
    with _draft(path.parent, mode, content) as draft:
        if old:
            _inherit(draft, old)
        try:
            _patiently(lambda: draft.replace(path))
        except PermissionError as error:
            raise InUseError(error.errno, error.strerror) from error


@contextmanager
def _draft(folder: Path, mode: int, content: bytes) -> Iterator[Path]:
    """A new file with this content, locked until the block ends, and then removed."""
    with ExitStack() as cleanup:
        while True:
            draft = folder / f".logitcore-{secrets.token_hex(8)}"
            with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as stream:
                cleanup.callback(_remove, draft)
                if _lock(stream.fileno()):
                    cleanup.callback(os.close, os.dup(stream.fileno()))  # It keeps the lock.
                if (
                    draft.exists()
                ):  # Until it was locked, another write could take it for abandoned.
                    stream.write(content)
                    stream.flush()
                    os.fsync(stream.fileno())
                    break
        yield draft


def _lock(descriptor: int, probing: bool = False) -> bool:
    """Lock a file until it is closed or the process dies. False where there are no locks.

    If `probing`, a file that a writer has locked raises BlockingIOError.
    """
    if sys.platform == "win32":
        return False
    try:
        fcntl.flock(descriptor, fcntl.LOCK_SH | fcntl.LOCK_NB if probing else fcntl.LOCK_EX)
    except BlockingIOError:
        raise
    except OSError:
        return False
    return True


def _remove_abandoned(folder: Path) -> None:
    try:
        names = os.listdir(folder)  # noqa: PTH208  A cache holds thousands of files.
    except OSError:
        return
    for draft in (folder / name for name in names if _DRAFT.fullmatch(name)):
        with suppress(OSError):
            status = draft.lstat()
            if not stat.S_ISREG(status.st_mode):
                continue
            with draft.open("rb") as stream:
                if _lock(stream.fileno(), probing=True):
                    draft.unlink()
                    continue
            if time.time() - status.st_mtime > ABANDONED_AFTER_S:
                _remove(draft)


def _remove(draft: Path) -> None:
    with suppress(OSError):
        draft.chmod(0o600)  # Windows removes no read-only file.
    with suppress(OSError):
        _patiently(draft.unlink)


def _patiently(step: Callable[[], object]) -> None:
    """Do the step, and try again for a moment while it is denied."""
    for pause in PAUSES_S:
        with suppress(PermissionError):
            step()
            return
        time.sleep(pause)
    step()


def _inherit(draft: Path, old: os.stat_result) -> None:
    """Give the draft the old file's owner and mode, as far as that is allowed.

    Only root gives a file away, and some disks know no modes.
    """
    if hasattr(os, "chown"):
        for owner, group in (-1, old.st_gid), (old.st_uid, -1):
            with suppress(OSError):
                os.chown(draft, owner, group)
    with suppress(OSError):
        draft.chmod(stat.S_IMODE(old.st_mode))
