"""Checks on what was read, whatever the file. Each stays silent on clean data."""

from collections.abc import Sequence

from logitcore.archives.archive import Archive
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.mapping import Mapping


def checked(archive: Archive, mapping: Mapping, sheets: Sequence[Sheet] = ()) -> Archive:
    """The archive with its doubts."""
    return archive.doubting(*(doubt for sheet in sheets for doubt in sheet.doubts))
