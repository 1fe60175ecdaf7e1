"""What a file says of a column beside its values: its unit, and its codes for missing and trace."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from logitcore.archives.files import names
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.mapping import UNITS
from logitcore.archives.files.meaning.numbers import Floats
from logitcore.archives.files.measures import Unit, folded, in_name, parsed, scale_in, within

_NO_UNIT = ("", "1", "-", "--", "none", "unknown", "n/a", "na", "~")
_REMARK = r"\d ?(h|utc|z\b|[ap]m)|total|sum|daily|mean|observ|gauge|forecast|measur"
_NUMBERING = r"""^[\W\d]*(?:(?:col(?:umn)?|field|spalte)\W*\d+\W+)?"""
_OF_ALL = r"\b(units?|einheit|unites?|eenheid|enhet|unidad(es)?|unita|values|amounts|data|werte)\b"
_RAIN = r"precip|rain|niederschl|neerslag|nederb|nedb|pluie|lluvia|pioggia|chuva"
_OF_INSTRUMENT = r"resol|aufl|precision|accura|threshold|height|elevation|altitude|bucket"
_MISSING = r"missing|no.?data|fill.?value|not available|fehl|manqu|ontbre|sakna|mangl|falt|mancan"
_CODE = r"(?<![\w.-])(-\d+(?:\.\d+)?|9{2,}(?:\.9+)?)(?![\w-]|\.\d)"
_TRACE = r"(?:trace|spur|spoor|dry|no (?:rain|precip)|(?:<|less than) ?0[.,]\d)"


@dataclass(frozen=True)
class Statement:
    unit: Unit | None
    """None if `text` is no unit that we know."""
    text: str
    evidence: str
    sure: bool = True


class Legend:
    """The lines above the header, sorted by the column that each is about."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        # KNMI's RH is no humidity, even once its legend is cut off.
        self.about = dict.fromkeys(["rh", "rd"] if _is_knmi(sheet) else [], "precipitation;")
        self.general: list[str] = []
        if not sheet.preamble:
            return
        # "Station 12: rain in inches" is a title, and no legend of the column of stations.
        known = [name for name in sheet.columns if sheet.roles.get(name) not in ("station", "date")]
        known.sort(key=len, reverse=True)
        name = "|".join(re.escape(name.casefold()) for name in known) or "(?!)"
        subject = re.compile(
            rf"{_NUMBERING}({name})(?!\w)|[;,:|.] *({name})(?= *[=:(\[]| in )|\(({name})\)"
        )
        for line in map(str.casefold, sheet.preamble):
            found = list(subject.finditer(line))
            ends = [match.start() for match in found[1:]] + [len(line)]
            for match, end in zip(found, ends, strict=False):
                key = match[1] or match[2] or match[3]
                self.about[key] = f"{self.about.get(key, '')}{line[match.end() : end]};"
            if not found:
                self.general.append(line)

    def unit(self, column: str, variable: str, observed: str, is_obs: bool) -> Statement | None:
        """The statement nearest to the column wins."""
        sheet = self.sheet
        attributes = {k.lower(): v for k, v in sheet.attributes.get(column, {}).items()}
        given = sheet.units.get(column) or attributes.get("units") or attributes.get("unit", "")
        if given.strip().lower() not in _NO_UNIT:
            where = "its attributes say" if attributes else "the file says"
            return Statement(parsed(given), given, f"{where} {given[:30]}")
        # The h of prcp_mm_h is a run, and no hour.
        run = sheet.roles[column].rpartition("_")[2]
        name = column if is_obs else re.sub(rf"_{re.escape(run)}$", "", column)
        bracket = re.search(r"[(\[]([^()\[\]]*[^()\[\]\d][^()\[\]]*)[)\]]$", name)
        unit = (parsed(bracket[1]) if bracket else None) or in_name(name, variable)
        if not unit and (scale := scale_in(name)):
            # Rain comes in tenths of mm, but in hundredths of an inch.
            unit = Unit("in" if (variable, scale) == ("prcp", 0.01) else UNITS[variable][0], scale)
            return Statement(unit, name, f"the header suggests {unit.words}", False)
        if unit:
            return Statement(unit, bracket[1] if bracket else name, f"the header says {unit.words}")
        own = self.about.get(column.casefold(), "")
        if unit := within(
            re.split(_OF_INSTRUMENT, own)[0] if variable == "prcp" else own, variable
        ):
            return Statement(unit, str(unit), f"its line above the header says {unit.words}")
        if unit := within(attributes.get("long_name", ""), variable):
            return Statement(unit, str(unit), f"its long name says {unit.words}")
        if bracket and not _is_remark(bracket[1]):
            return Statement(None, bracket[1], "")
        if variable == observed and (given := sheet.facts.get("units", "")) not in _NO_UNIT:
            unit = parsed(given) or within(given, variable)
            return Statement(unit, given, f"the file says {given[:30]}")
        for line in self.general:
            unit = within(line, variable) if _speaks_of(line, variable, is_obs) else None
            if unit and unit != Unit("m"):
                return Statement(
                    unit, str(unit), f"a line above the header says {unit.words}", False
                )
        return _of_layout(sheet, column, variable) if is_obs else None

    def decoded(self, column: str, values: Floats, rain: bool) -> Floats:
        """Values with the codes that the file declares replaced."""
        own = folded(self.about.get(column.casefold(), ""))
        lines = [own, *map(folded, self.general)]
        if rain:
            said = " ; ".join(lines)
            traces = re.findall(rf"(?<![\w.])(-\d+(?:\.\d+)?)\b[^-;,()\d]{{0,25}}{_TRACE}", said)
            traces += re.findall(rf"{_TRACE}[a-z =:]{{0,30}}(-\d+(?:\.\d+)?)(?! ?[=\d])", said)
            codes = [float(code) for code in traces] + [-1] * _is_knmi(self.sheet)
            if (trace := np.isin(values, codes)).any():
                self.sheet.note(
                    f"{trace.sum():,} traces ({values[trace][0]:g}) were taken as 0, being too "
                    "little to measure."
                )
                values = np.where(trace, 0, values)
        for line in lines:
            codes = [float(code) for code in re.findall(_CODE, line) if re.search(_MISSING, line)]
            if codes and line is not own:
                # A code for the whole file can be a true value of one column, as 999.9 hPa is.
                rest = values[np.isfinite(values) & ~np.isin(values, codes)]
                codes = [c for c in codes if not rest.min(initial=c) < c < rest.max(initial=c)]
            if codes and (coded := np.isin(values, codes)).any():
                values = self._missing(column, values, coded, "that the file declares missing")
        if (flags := self.sheet.columns.get(f"{column}_ATTRIBUTES")) is not None:
            failed = flags.astype("str").str.match(r"[^,]*,[A-Z],", na=False).to_numpy()
            values = self._missing(column, values, failed, "that failed GHCN's quality checks")
        if (flags := self.sheet.columns.get(f"Q_{column}")) is not None and _is_ecad(self.sheet):
            absent = (pd.to_numeric(flags, errors="coerce") == 9).to_numpy()
            values = self._missing(column, values, absent, "that the file declares missing")
        return values

    def _missing(self, column: str, values: Floats, wrong: np.ndarray, why: str) -> Floats:
        if count := (wrong & ~np.isnan(values)).sum():
            self.sheet.note(f"{count:,} values of {column!r} {why} were left out.")
        return np.where(wrong, np.nan, values)


def _is_remark(text: str) -> bool:
    """Whether a bracket tells what was measured or when, as in sum(precipitation_amount P1D)."""
    return bool(names.is_known(text) or names.quantity_in(text) or re.search(_REMARK, folded(text)))


def _speaks_of(line: str, variable: str, is_obs: bool) -> bool:
    """Whether a line that names no column is about this variable, or about all values."""
    text = folded(line)
    mine, other = ("observ|gauge", "forecast")[:: 1 if is_obs else -1]
    if re.search(other, text) and not re.search(mine, text):
        return False
    if re.search(f"{_OF_INSTRUMENT}|snow", text):
        return False
    if (label := re.match(r"[\W\d]*(\w+) *=", text)) and not re.search(_OF_ALL, label[1]):
        text = label[1]  # The legend of a column that the file lacks.
    named = variable in map(names.variable_of, re.findall(r"\w+", text))
    return named or bool(re.search(_OF_ALL + f"|{_RAIN}" * (variable == "prcp"), text))


def _is_knmi(sheet: Sheet) -> bool:
    return {"STN", "YYYYMMDD"} <= {name.lstrip("# ") for name in sheet.columns}


def _is_ecad(sheet: Sheet) -> bool:
    return "SOUID" in sheet.columns or "STAID" in sheet.columns


def _of_layout(sheet: Sheet, column: str, variable: str) -> Statement | None:
    """The unit of a service whose files state none, if the values bear it out."""
    tenths, american = Unit(UNITS[variable][0], 0.1), {"prcp": Unit("in"), "t2m": Unit("°F")}

    def found(unit: Unit | None, service: str) -> Statement | None:
        return Statement(unit, str(unit), f"the layout is {service}'s", False) if unit else None

    def sample(name: str) -> pd.Series:
        cells = sheet.columns[name]
        return pd.to_numeric(cells.iloc[:: len(cells) // 5000 + 1], errors="coerce").dropna()

    if _is_knmi(sheet) or (_is_ecad(sheet) and f"Q_{column}" in sheet.columns):
        whole = (sample(column) % 1 == 0).all()
        return found(tenths if whole else None, "KNMI" if _is_knmi(sheet) else "ECA&D")
    if "FRSHTT" in sheet.columns:
        return found(american.get(variable), "NOAA GSOD")
    rain = next((name for name in sheet.columns if name.upper() == "PRCP"), None)
    firsts = [str(cells.iloc[0]) for name, cells in sheet.columns.items() if name != rain]
    ghcn = any(re.fullmatch(r"(GHCND:)?[A-Z]{2}[A-Z0-9]{4}[A-Z0-9]{2}\d{3}", c) for c in firsts)
    if not (rain and ghcn and column.upper() in ("PRCP", "TMAX", "TMIN", "TAVG", "TOBS")):
        return None
    # The archive has whole tenths of mm. Its exports have mm to one decimal, or inches to two.
    wet = sample(rain).loc[lambda amounts: amounts > 0]
    if len(wet) >= 10 and (wet % 1 == 0).all() and wet.median() > 5:
        return found(tenths, "GHCN")
    hundredths = np.allclose(wet, wet.round(2)) and not np.allclose(wet, wet.round(1))
    return found(american.get(variable), "NOAA") if hundredths and wet.median() < 1 else None
