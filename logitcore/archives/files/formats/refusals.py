"""Why a sound file gives no table: it is of a kind that is not read, or holds several."""

import re
from collections.abc import Collection

from logitcore.archives.files import thresholds
from logitcore.archives.findings import Question, Remedy
from logitcore.errors import InputError
from logitcore.words import listed

_TO_CSV = "Save its table as CSV"
_UNPACK = "Unpack it, and give the files inside"
# Each pattern is matched at the start. A WMO bulletin's heading may come before GRIB and BUFR.
_KINDS = [
    (
        rb".{0,200}?GRIB...[\x00-\x02]",
        "GRIB",
        "Extract your stations to NetCDF, with cfgrib or ecCodes' grib_to_netcdf",
    ),
    (rb".{0,200}?BUFR...[\x00-\x04]", "BUFR", "Extract your stations to CSV, with pdbufr for one"),
    (
        rb"SQLite format 3\0",
        "an SQLite database",
        'Export a table: sqlite3 -header -csv FILE "select * from TABLE" > table.csv',
    ),
    (
        rb"VERSION +MODEL +(DESC +)?FCST_LEAD|V\d+\.[\d.]+ +\S+ +(\S+ +)?\d{6,7} +\d{8}_\d{6} ",
        "MET's .stat output, which holds scores or pairs in lines of many layouts",
        "Give the forecasts and observations themselves: save the columns FCST_VALID_BEG, "
        "OBS_SID, FCST and OBS of its MPR lines as CSV named date, station, fcst and obs",
    ),
    (rb"\x0e\x03\x13\x01", "HDF4", "Convert it to NetCDF, with h4tonccf for one"),
    (rb"\$FL[23]@", "an SPSS file", f"{_TO_CSV}, in SPSS or with R's haven"),
    (
        rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01\0",
        "a Stata file",
        f"{_TO_CSV}, with export delimited or pandas.read_stata",
    ),
    (
        rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}",
        "a SAS file",
        f"{_TO_CSV}, with PROC EXPORT or pandas.read_sas",
    ),
    (rb"MATLAB \d\.\d MAT-file", "a MATLAB file", f"{_TO_CSV}, with writetable"),
    (rb"ARROW1\0|FEA1\0", "a Feather (Arrow) file", "Save its table as Parquet"),
    (rb"\x93NUMPY", "a NumPy array", f"{_TO_CSV}, with names above its columns"),
    (rb"\x80[\x02-\x05]", "a Python pickle", f"{_TO_CSV} or Parquet"),
    (rb".{8}DUCK\x40?.\0", "a DuckDB database", f"{_TO_CSV} or Parquet, with COPY"),
    (rb"\0\x01\0\0Standard (Jet|ACE)", "an Access database", _TO_CSV),
    (rb"7z\xbc\xaf\x27\x1c", "a 7z archive", _UNPACK),
    (rb"Rar!\x1a\x07", "a RAR archive", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "packed with Zstandard", "Unpack it with zstd -d"),
    (rb"\x1f\x9d", "packed with compress", "Unpack it with gzip -d"),
    (rb"%PDF-|\{\\rtf", "a PDF or RTF document", "Give the table behind it, as CSV or Excel"),
    (rb"II\*\0|MM\0\*", "a TIFF image or raster", "Extract your stations to CSV or NetCDF"),
    (
        rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP",
        "an image",
        "Give the numbers behind it, as CSV or Excel",
    ),
    (
        rb"\xd0\xcf\x11\xe0.*E\0n\0c\0r\0y\0p\0t\0e\0d\0P\0a\0c\0k",
        "a workbook with a password",
        "Save a copy without one",
    ),
    (
        rb"(?i:(\xef\xbb\xbf)?\s*<(!doctype html|html|head|body|table)\b)",
        "a web page",
        "Download the data file that it links to, or save its table as CSV",
    ),
    (rb"(\xef\xbb\xbf)?\s*<(\?xml|[\w:]+( [^<>]*)?>\s*<)", "XML", _TO_CSV),
    (
        rb"version https://git-lfs",
        "a Git LFS pointer, not the data",
        "Fetch the file with git lfs pull",
    ),
]
# Zip files that are one document, by the name of a part.
_PARTS = [
    (r"(.*/)?(\.zarray|zarr\.json)", "a Zarr store", "Save it with xarray's to_netcdf"),
    (r"content\.xml", "an OpenDocument file", "Save it as .xlsx or CSV"),
    (r"xl/workbook\.bin", "a binary workbook (.xlsb)", "Save it as .xlsx"),
    (r"(word/document|ppt/presentation)\.xml", "a Word or PowerPoint document", _TO_CSV),
    (r"Index/Document\.iwa", "a Numbers document", "Export it as Excel or CSV"),
    (r"[^/]*\.npy", "a set of NumPy arrays", f"{_TO_CSV}, with names above its columns"),
]


class NoTable(InputError):
    """The file may be sound, but holds no table that can be read."""


def check_kind(name: str, content: bytes = b"", parts: Collection[str] = ()) -> None:
    """Refuse a file that its start, or the names of its `parts`, show to be of another kind."""
    start = content[: thresholds.SIGNATURE_BYTES]
    found = [kind for mark, *kind in _KINDS if re.match(mark, start, re.DOTALL)]
    found += [kind for path, *kind in _PARTS if any(map(re.compile(path).fullmatch, parts))]
    for what, way_out in found:
        raise NoTable(f"{name} is {what}. Such files are not read. {way_out}.")


def choose(name: str, found: list[str], wanted: str | None, kind: str) -> str:
    """The title that is `wanted`, or the only one. `kind` is the format's word for a table."""
    if not found:
        raise InputError(f"{name} has no {kind} with named columns and data. Save one in it.")
    if wanted in found:
        return wanted
    if len(found) == 1 and not wanted:
        return found[0]
    problem = f"no {kind} of data named {wanted!r}" if wanted else f"more than one {kind} of data"
    remedies = (Remedy("sheet", title, title) for title in found)
    raise Question(f"{name} has {problem}. It holds {listed(found)}.", *remedies)
