"""What a forecast column's name means: its weather variable and its product."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Variable:
    label: str
    unit: str = ""


VARIABLES = {
    "prcp": Variable("Rain", "mm"),
    "mslp": Variable("Pressure", "hPa"),
    "t2m": Variable("Temperature", "°C"),
    "season": Variable("Season"),
    # The prefixes of the GEFS summaries at Axams.
    "tppow": Variable("Rain", "mm^(1/1.6)"),
    "capepow": Variable("CAPE", "(J/kg)^(1/1.6)"),
    "dswrf": Variable("Sunshine", "W/m²"),
    "msl": Variable("Pressure", "Pa"),
    "pwat": Variable("Precipitable water", "kg/m²"),
    "tcolc": Variable("Column condensate", "kg/m²"),
    "tmax": Variable("Maximum temperature", "K"),
    "t500": Variable("Temperature at 500 hPa", "K"),
    "t700": Variable("Temperature at 700 hPa", "K"),
    "t850": Variable("Temperature at 850 hPa", "K"),
    "tdiff": Variable("Lapse between levels", "K"),
}

# Forecast models, by Open-Meteo's names. Others keep their own name as their label.
MODELS = {
    "ecmwf_ifs025": "ECMWF",
    "ncep_gfs_global": "GFS",
    "dwd_icon_global": "ICON",
    "cmc_gem_gdps": "GEM",
    "jma_gsm": "JMA",
    "ecmwf_aifs025_single": "AIFS",
    "ecmwf_ifs": "ECMWF 9 km",
}

_MODEL_RUN = re.compile(r"(?P<variable>prcp|mslp|t2m)_h_(?P<model>\w+)")
_PRODUCT = re.compile(r"(?P<variable>.+)_(?:(?P<run>[hc])|e(?P<member>\d+))")
_PREFIX = re.compile(rf"(tdiff)\d+_.+|({'|'.join(VARIABLES)})_.+")


@dataclass(frozen=True)
class Column:
    """`product` is "h" (high resolution), "c" (control), "e" (a member) or "other"."""

    name: str
    variable: str
    product: str


def variable(name: str) -> Variable:
    """The plain name and unit of a variable. An unknown one keeps its own name."""
    return VARIABLES.get(name, Variable(name))


def model_of(name: str) -> str:
    """The label of the model in a name like `prcp_h_jma_gsm`, or "" if it names none."""
    match = _MODEL_RUN.fullmatch(name)
    return MODELS.get(match["model"], match["model"]) if match else ""


def detail(name: str, variable_name: str) -> str:
    """What tells a column from the others of its variable, with GEFS's short forms spelled out."""
    words = name.removeprefix(variable_name).strip("_")
    for short, spelled in [
        (r"^(mean|sprd)_(mean|min|max)$", r"\2 of \1"),
        (r"^(mean|sprd)(\d\d)(\d\d)$", r"\1 \2–\3 h"),
        (r"^(\d{3})(\d{3})_", r"\1–\2 "),
        ("sprd", "spread"),
    ]:
        words = re.sub(short, spelled, words)
    return words.replace("_", " ")


def parse_columns(names: Sequence[str]) -> tuple[Column, ...]:
    matches = [_PRODUCT.fullmatch(name) for name in names]
    runs = Counter(match["variable"] for match in matches if match)
    columns = []
    for name, match in zip(names, matches, strict=True):
        if run := _MODEL_RUN.fullmatch(name):
            columns.append(Column(name, run["variable"], "h"))
        # A lone "temp_c" is more likely Celsius than a control run.
        elif match and (match["variable"] in VARIABLES or runs[match["variable"]] > 1):
            columns.append(Column(name, match["variable"], match["run"] or "e"))
        else:
            prefix = _PREFIX.fullmatch(name)
            columns.append(Column(name, (prefix[1] or prefix[2]) if prefix else name, "other"))
    return tuple(columns)
