"""What a file says of a column beside its values: its unit, and its codes for missing and trace."""

import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from logitcore.archives.files import names, thresholds
from logitcore.archives.files.apply.numbers import Floats
from logitcore.archives.files.detect.cells import Cells
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.measures import Unit, folded, in_name, parsed, scale_in, within
from logitcore.archives.files.plan.plan import UNITS
from logitcore.archives.files.plan.proposals import Strength

_NO_UNIT = ("", "1", "-", "--", "none", "unknown", "n/a", "na", "~")
_REMARK = (
    r"\d ?(h|utc|z\b|[ap]m)|total|sum|daily|mean|observ|gauge|forecast|measur"
    r"|\b(day|tag|jour|dag|dygn|døgn)\b"
)
_NUMBERING = r"""^[\W\d]*(?:(?:col(?:umn)?|field|spalte)\W*\d+\W+)?"""
_OF_ALL = r"\b(units?|einheit|unites?|eenheid|enhet|unidad(es)?|unita|values|amounts|data|werte)\b"
_RAIN = r"precip|rain|niederschl|neerslag|nederb|nedb|pluie|lluvia|pioggia|chuva"
_OF_INSTRUMENT = r"resol|aufl|precision|accura|threshold|height|elevation|altitude|bucket"
_MISSING = r"missing|no.?data|fill.?value|not available|fehl|manqu|ontbre|sakna|mangl|falt|mancan"
_CODE = r"(?<![\w.-])(-\d+(?:\.\d+)?|9{2,}(?:\.9+)?)(?![\w-]|\.\d)"
_TRACE = r"(?:trace|spur|spoor|dry|no (?:rain|precip)|(?:<|less than) ?0[.,]\d)"


@dataclass(frozen=True)
class Statement:
    """A column's unit, and who says so."""

    unit: Unit | None
    """None if `text` is no unit that we know."""
    text: str
    evidence: str
    strength: Strength = Strength.STATED
    sure: bool = True


class Legend:
    """The lines above the header, sorted by the column that each is about."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.is_knmi = {"STN", "YYYYMMDD"} <= {name.lstrip("# ") for name in sheet.columns}
        self.is_ecad = "SOUID" in sheet.columns or "STAID" in sheet.columns
        # KNMI's RH is no humidity, even once its legend is cut off.
        self.about = dict.fromkeys(["rh", "rd"] * self.is_knmi, "precipitation;")
        self.general: list[str] = []
        if not sheet.preamble:
            return
        # "Station 12: rain in inches" is a title, and no legend of the column of stations.
        text, keys = " ".join(sheet.preamble).casefold(), ("station", "date")
        known = [name for name in sheet.columns if name.casefold() in text]
        known = [name for name in known if names.KEYS.get(names.plain(name)) not in keys]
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

    def quantity(self, column: str) -> str | None:
        """The variable that a column's name, attributes or line above the header speak of."""
        stated = self.sheet.attributes.get(column, {})
        texts = [column, stated.get("standard_name", ""), stated.get("long_name", "")]
        texts.append(self.about.get(column.casefold(), ""))
        return next(filter(None, map(names.quantity_in, texts)), None)

    def unit(self, column: str, role: str, variable: str, observed: str) -> Statement | None:
        """The unit of a column of this role and variable. The statement nearest to it wins."""
        sheet, is_obs = self.sheet, role == "obs"
        attributes = {k.lower(): v for k, v in sheet.attributes.get(column, {}).items()}
        given = sheet.units.get(column) or attributes.get("units") or attributes.get("unit", "")
        if given.strip().lower() not in _NO_UNIT:
            where = "its attributes say" if attributes else "the file says"
            return Statement(parsed(given), given, f"{where} {given[:30]}")
        # The h of prcp_mm_h is a run, and no hour.
        run = role.rpartition("_")[2]
        name = column if is_obs else re.sub(rf"_{re.escape(run)}$", "", column)
        bracket = re.search(r"[(\[]([^()\[\]]*[^()\[\]\d][^()\[\]]*)[)\]]$", name)
        unit = (parsed(bracket[1]) if bracket else None) or in_name(name, variable)
        if not unit and (scale := scale_in(name)):
            # Rain comes in tenths of mm, but in hundredths of an inch.
            unit = Unit("in" if (variable, scale) == ("prcp", 0.01) else UNITS[variable][0], scale)
            return Statement(unit, name, f"the header suggests {unit.words}", Strength.NAME, False)
        if unit:
            return Statement(unit, bracket[1] if bracket else name, f"the header says {unit.words}")
        own = self.about.get(column.casefold(), "")
        own = re.split(_OF_INSTRUMENT, own)[0] if variable == "prcp" else own
        if unit := within(own, variable):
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
                why = f"a line above the header says {unit.words}"
                return Statement(unit, str(unit), why, sure=False)
        return _of_layout(self, column, variable) if is_obs else None

    def traces(self, column: str) -> list[float]:
        """The codes that a column of rain is said to have for a trace, or for none."""
        if not (self.about or self.general):
            return []
        said = " ; ".join(map(folded, [self.about.get(column.casefold(), ""), *self.general]))
        traces = re.findall(rf"(?<![\w.])(-\d+(?:\.\d+)?)\b[^-;,()\d]{{0,25}}{_TRACE}", said)
        traces += re.findall(rf"{_TRACE}[a-z =:]{{0,30}}(-\d+(?:\.\d+)?)(?! ?[=\d])", said)
        return [float(code) for code in traces] + [-1.0] * self.is_knmi

    def missing(self, column: str, values: Floats) -> list[float]:
        """The codes that a column is said to have for a missing value."""
        own = _missing_in(self.about.get(column.casefold(), ""))
        if not (general := [code for line in self.general for code in _missing_in(line)]):
            return [*own]
        # A code for the whole file can be a true value of one column, as 999.9 hPa is.
        rest = values[np.isfinite(values) & ~np.isin(values, [*own, *general])]
        return [*own, *(c for c in general if not rest.min(initial=c) < c < rest.max(initial=c))]


@lru_cache(maxsize=1024)
def _missing_in(line: str) -> tuple[float, ...]:
    line = folded(line)
    return tuple(map(float, re.findall(_CODE, line))) if re.search(_MISSING, line) else ()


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


def _of_layout(legend: Legend, column: str, variable: str) -> Statement | None:
    """The unit of a service whose files state none, if the values bear it out."""
    sheet = legend.sheet
    tenths, american = Unit(UNITS[variable][0], 0.1), {"prcp": Unit("in"), "t2m": Unit("°F")}

    def found(unit: Unit | None, service: str) -> Statement | None:
        why = f"the layout is {service}'s"
        return Statement(unit, str(unit), why, Strength.LAYOUT, False) if unit else None

    def sample(name: str) -> pd.Series:
        return pd.to_numeric(Cells(sheet.columns[name]).sample, errors="coerce").dropna()

    if legend.is_knmi or (legend.is_ecad and f"Q_{column}" in sheet.columns):
        whole = (sample(column) % 1 == 0).all()
        return found(tenths if whole else None, "KNMI" if legend.is_knmi else "ECA&D")
    if "FRSHTT" in sheet.columns:
        return found(american.get(variable), "NOAA GSOD")
    rain = next((name for name in sheet.columns if name.upper() == "PRCP"), None)
    firsts = [str(cells.iloc[0]) for name, cells in sheet.columns.items() if rain and name != rain]
    ghcn = any(re.fullmatch(r"(GHCND:)?[A-Z]{2}[A-Z0-9]{4}[A-Z0-9]{2}\d{3}", c) for c in firsts)
    if not (rain and ghcn and column.upper() in ("PRCP", "TMAX", "TMIN", "TAVG", "TOBS")):
        return None
    # The archive has whole tenths of mm. Its exports have mm to one decimal, or inches to two.
    wet = sample(rain).loc[lambda amounts: amounts > 0]
    counted = len(wet) >= thresholds.RAIN_AMOUNTS and (wet % 1 == 0).all()
    if counted and wet.median() > thresholds.TENTHS_MEDIAN:
        return found(tenths, "GHCN")
    hundredths = np.allclose(wet, wet.round(2)) and not np.allclose(wet, wet.round(1))
    return found(american.get(variable), "NOAA") if hundredths and wet.median() < 1 else None
