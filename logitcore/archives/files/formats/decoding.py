"""From the bytes of a text file to UTF-8."""

import codecs
import re
from itertools import islice

from logitcore.archives.files import thresholds
from logitcore.archives.files.formats.refusals import NoTable
from logitcore.archives.findings import Question, Remedy
from logitcore.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp850": "DOS",
    "mac_roman": "Macintosh",
    "cp932": "Japanese",
    "gbk": "Chinese",
    "cp949": "Korean",
}
# Western words have an accent here and there; other scripts read as Western give runs of them.
_WESTERN = re.compile(r"[À-ÖØ-öø-ÿŒœŠšŽž°µ²\xa0–—‘’“”€©±·…]")
_GARBLED = re.compile(r"[À-ÿ]{4}")


def to_utf8(name: str, content: bytes, encoding: str | None) -> tuple[bytes, list[str]]:
    """The content with plain line ends and no byte-order mark, and notes on how it was read."""
    notes = []
    marked = next((known for mark, known in _MARKS.items() if content.startswith(mark)), None)
    start = content[: thresholds.SNIFFED_BYTES]
    encoding = marked or encoding or _unmarked_utf16(start)
    if not (encoding or "").lower().startswith("utf") and re.search(rb"[\0-\x08]", start):
        raise _not_text(name, content)
    if not encoding and not content.isascii():
        try:
            content.decode()
        except UnicodeDecodeError:
            encoding = _code_page(name, content)
    if encoding:
        try:
            content = content.decode(encoding).lstrip("\ufeff").encode()
        except (LookupError, ValueError) as error:
            finding = f"{name} cannot be read as {encoding}: {error}."
            way_out = "If the file was cut short, copy it again."
            if isinstance(error, UnicodeDecodeError) and error.encoding == "utf-8":
                finding = f"{name} is not all UTF-8: {_place(error.object, error.start)}."
                way_out = "If the rest is UTF-8, type that character again."
            raise Question(finding, Remedy("encoding"), way_out=way_out) from error
        notes.append(f"The text was read as {encoding}.")
    if b"\0" in content:
        raise _not_text(name, content)
    if b"\r" in content:
        content = content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return content.rstrip(b"\x1a"), notes


def _not_text(name: str, content: bytes) -> InputError:
    """A binary file has control bytes from its start. Text with a stray one can be mended."""
    found = re.search(rb"[\0-\x08]", content)
    if not found or not re.match(rb"[^\0-\x08\n]{8,}\n", content):
        return NoTable(
            f"{name} is not a kind of file that can be read. Give CSV or other text with columns, "
            "Excel (.xlsx, .xls), Parquet, JSON, an R data frame or NetCDF."
        )
    return InputError(
        f"{name} has a control character: {_place(content, found.start())}. Remove it, or copy "
        "the file again if it is damaged."
    )


def _place(content: bytes, at: int) -> str:
    line = content.count(b"\n", 0, at) + 1
    before = content[max(at - 30, 0) : at].rpartition(b"\n")[2].decode(errors="ignore")
    return f"line {line:,} has the byte 0x{content[at]:02x} after {before!r}"


def _unmarked_utf16(start: bytes) -> str | None:
    even, odd = start[::2].count(0), start[1::2].count(0)
    few, many = sorted(count / max(len(start), 1) for count in (even, odd))
    if many > thresholds.UTF16_ZEROS and few < thresholds.UTF16_STRAY_ZEROS:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(name: str, content: bytes) -> str:
    """Western if that reads well. Statistical detectors guess wildly on a table of numbers."""
    found = re.finditer(rb"[\x80-\xff][\x40-\xff]{0,30}", content)
    words = []
    for match in islice(found, thresholds.SNIFFED_WORDS):
        before = content[max(match.start() - 20, 0) : match.start()]
        words.append(re.split(rb"[\0-\x3f]", before)[-1] + match[0])
    sample = b" ".join(dict.fromkeys(words))
    if re.search(rb"[\xc3-\xc5][\x80-\xbf][a-z]", sample):
        return "utf-8"  # With a stray byte, which the refusal will point to.
    western = sample.decode("cp1252", "replace")
    if _WESTERN.sub("", western).isascii() and not _GARBLED.search(western):
        return "cp1252"
    readings = {page: sample.decode(page, "replace") for page in _PAGES}
    choices = [
        Remedy("encoding", page, f"{_PAGES[page]}: {text[:40]}")
        for page, text in readings.items()
        if "�" not in text
    ]
    raise Question(f"{name} is not UTF-8, and its code page is unclear.", *choices)
