"""Finding a catalogue's files on this computer, and downloading those that are not."""

import hashlib
import os
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from logitcore.archives import cache
from logitcore.archives.built_in.catalogue import Entry, File, look_up
from logitcore.archives.certificates import certificate_fault
from logitcore.archives.findings import Question, Remedy
from logitcore.drafts import replace_file
from logitcore.errors import InputError

if TYPE_CHECKING:
    import requests

TIMEOUT_S = 20.0
PAUSES_S = (1.0, 3.0)  # Before a connection that failed is made again.
_CHUNK_BYTES = 1 << 18


def at_hand(name: str) -> bool:
    """Whether every file of the archive is on this computer. Reads no content and no network."""
    entry = look_up(name)
    return all(any(_copies(entry, file)) for file in entry.files)


def paths_at_hand(entry: Entry) -> list[Path]:
    """Every copy of the entry's files that is on this computer. Reads no content."""
    return [path for file in entry.files for path in _copies(entry, file)]


def verified_paths(entry: Entry) -> list[Path]:
    """A copy of each of the entry's files that matches its checksum."""
    paths = []
    for file in entry.files:
        path = _sound_copy(entry, file)
        if path is None:
            raise _unusable(entry, file)
        paths.append(path)
    return paths


def download(name: str, progress: Callable[[float, str], None] | None = None) -> None:
    """Bring the archive's missing or damaged files into the cache.

    `progress` gets the share done, from 0 to 1, and a line of text. A file appears in the cache
    only once it is whole and checked, so a second call carries on where a failed one stopped.
    """
    import requests  # Slow to import.

    entry = look_up(name)
    total = sum(file.size for file in entry.files)
    done = 0
    with requests.Session() as session:
        for number, file in enumerate(entry.files, start=1):
            text = f"Downloading {file.name} ({number} of {len(entry.files)})"

            def report(received: int, before: int = done, text: str = text) -> None:
                if progress:
                    progress((before + received) / total, text)

            if _sound_copy(entry, file) is None:
                report(0)
                _fetch(session, entry, file, report)
            done += file.size
    if progress:
        progress(1.0, f"{entry.title} is ready")


def _copies(entry: Entry, file: File) -> Iterator[Path]:
    own = os.environ.get("LOGITCORE_DATA")
    for folder in ([Path(own).expanduser()] if own else []) + [cache.folder()]:
        path = folder / entry.name / file.name
        # Unlike Path.is_file, this does not raise on a folder that we may not enter.
        if os.path.isfile(path):  # noqa: PTH113
            yield path


def _sound_copy(entry: Entry, file: File) -> Path | None:
    for path in _copies(entry, file):
        try:
            with path.open("rb") as stream:
                if hashlib.file_digest(stream, "sha256").hexdigest() == file.sha256:
                    return path
        except OSError:
            continue
    return None


def _unusable(entry: Entry, file: File) -> Question:
    if damaged := next(_copies(entry, file), None):
        return Question(
            f"{damaged} is damaged or unreadable: it does not match its checksum.",
            Remedy("download", entry.name, "Download a good copy"),
        )
    own = os.environ.get("LOGITCORE_DATA")
    return Question(
        f"The {entry.name} archive is not on this computer: {entry.name}/{file.name} is not in "
        f"{f'{own} or ' if own else ''}{cache.folder()}.",
        Remedy("download", entry.name, f"A download of {entry.megabytes:g} MB"),
    )


def _fetch(
    session: "requests.Session", entry: Entry, file: File, report: Callable[[int], None]
) -> None:
    import requests

    mirror = os.environ.get("LOGITCORE_DOWNLOAD_URL", "").rstrip("/")
    url = f"{mirror}/{entry.name}/{file.name}" if mirror else f"{entry.address}/{file.name}"
    folder = cache.folder() / entry.name

    def stream() -> bytes:
        content = bytearray()
        with session.get(url, stream=True, timeout=TIMEOUT_S) as response:
            response.raise_for_status()
            for chunk in response.iter_content(_CHUNK_BYTES):
                content += chunk
                if len(content) > file.size:
                    break  # It cannot pass the checksum, and might never end.
                report(len(content))
        return bytes(content)

    def stream_with_retries() -> bytes:
        for pause in PAUSES_S:
            try:
                return stream()
            except (requests.ConnectionError, requests.exceptions.ChunkedEncodingError) as error:
                if certificate_fault(error):
                    raise
            time.sleep(pause)
        return stream()

    failed = f"Could not download {file.name} from {mirror or urlsplit(url).netloc}"
    retry = "Check LOGITCORE_DOWNLOAD_URL" if mirror else "Check your connection"
    way_out = (
        f"{retry} and try again, or set LOGITCORE_DATA to a folder that holds {entry.name}/. "
        "Finished files are kept."
    )
    try:
        folder.mkdir(parents=True, exist_ok=True)
        content = stream_with_retries()
        if hashlib.sha256(content).hexdigest() != file.sha256:
            raise ValueError(file.name)
        replace_file(folder / file.name, content)
    except requests.HTTPError as error:
        answer = f"{error.response.status_code} {error.response.reason}"
        raise InputError(f"{failed}: the server answered {answer}. {way_out}") from error
    except requests.Timeout as error:
        raise InputError(f"{failed}: no answer in {TIMEOUT_S:g} s. {way_out}") from error
    except requests.RequestException as error:
        cause = certificate_fault(error) or f"the connection failed or broke off. {way_out}"
        raise InputError(f"{failed}: {cause}") from error
    except ValueError as error:
        raise InputError(f"{failed}: it arrived damaged (wrong checksum). {way_out}") from error
    except OSError as error:
        if untrusted := certificate_fault(error):
            raise InputError(f"{failed}: {untrusted}") from error
        raise InputError(
            f"Could not save {file.name} in {folder}: {error.strerror or 'no permission'}. "
            "Set LOGITCORE_CACHE to a writable folder with free space."
        ) from error
