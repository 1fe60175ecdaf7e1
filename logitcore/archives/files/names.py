"""The usual names of columns, and what each stands for."""

import re
import unicodedata
from functools import lru_cache

# Within a role, an earlier name is preferred to a later one.
_KEYS = {
    "station": "station stationid stationnumber stationno stationcode stationsid stnid stn statid "
    "wmo wmoid location locationid site siteid sid stationname sitename airport",
    "date": "validtime validdate valid validdatetime validitydate verificationdate targetdate "
    "obsdate observationdate obstime date datetime timestamp datum messdatum fecha time unixtime",
    "issue": "issuedate issuetime issue issued init initdate inittime initialtime basetime "
    "basedate forecastreferencetime referencetime reftime rundate runtime startdate datadate",
    "lead": "leadh leadhours leadhour leadtimeh leadtimehours steph stephours fhour fhr "
    "forecasthour leaddays leadday leadd leadtimedays leadtime lead step forecaststep "
    "forecastperiod horizon offset",
    "member": "member number ensemblemember ensmember realization realisation membernumber "
    "perturbationnumber memberid mem",
    "obs": "obs observation observations observed robs measured",
    "year": "year yyyy",
    "month": "month",
    "day": "day dd doy dayofyear yday",
    "hour": "hour hh",
    "variable": "variable parameter param shortname",
    "ignore": "lat lon latitude longitude altitude elev elevation index level0 indexlevel0 "
    "rownames id surface heightaboveground meansea",
}
KEYS = {name: role for role, names in _KEYS.items() for name in names.split()}
RANK = {name: rank for rank, name in enumerate(KEYS)}
OUTCOMES = ("outcome", "target", "event", "y", "label", "response")

_VARIABLES = {
    "prcp": "prcp tp tp6 tp24 precip precipitation totalprecipitation precipitationamount rain "
    "rainfall rr apcp rsk totprec totalprecip",
    "mslp": "mslp msl slp prmsl pressure pressuremsl meansealevelpressure sealevelpressure",
    "t2m": "t2m 2t temp temperature temperature2m 2mtemperature airtemperature",
}
_ALIASES = {name: ours for ours, names in _VARIABLES.items() for name in names.split()}
_SINGLE = "hres|highres|hr|det|deterministic|fcst|fc|forecast"
_CONTROL = "ctrl|ctr|control|cntrl|cf"
_MEMBER = "ensemblemember|ensemble|ensmember|ens|member|mem|mbr|pf|p|m|e"
_RUN = re.compile(rf"(?P<h>{_SINGLE})|(?P<c>{_CONTROL})|(?P<kind>{_MEMBER})(?P<n>\d{{1,4}})")
_UNIT = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*[^()\[\]\d][^()\[\]]*)[)\]]")
_TOTAL = re.compile(r"(totalprecipitation|tp|apcp)\d\d?hr?")
_SUFFIX = re.compile(r"(.+)[_ ](mm|hpa|pa|degc|degf|k|m)", re.IGNORECASE)
_QUANTITIES = {
    "prcp": r"precip|rain(?!y)|niederschl|neerslag|nederb|nedbo?r|pluie|pluvi|lluvia|pioggia|chuva"
    r"|\b(regen|sade|opad|prec|prcp|a?pcp|rr|tp|ppt)\d*\b",
    "t2m": r"\b(air ?|luft)?temp(erat\w*)?\b|\bt2m?\b",
    "mslp": r"sea level pressure|\b(mslp?|slp)\b",
}
# Words that make a column one about the rain, and not its amount.
_ABOUT_IT = (
    r"durat|dauer|duur|probab|(?<!\d )\b(hours|days)\b"
    r"|\b(type|form|flag|code|source|quality|attributes?|today"
    r"|tomorrow|period|count|dew|soil|precipitable)\b|qualit|form\b|hourly (amount|division)"
    r"|max\w* hourly|hoogste|uurvak|snow|\b(t|st|g|d)rain|terrain"
)
_ONLY_SCORES = {"crps", "crpss", "rmse", "mae", "mse", "brier", "logscore", "rps", "pit"}
_SCORES = {"error", "err", "bias", "residual", "resid", "score", "bs", "bss", "ign", "ignorance"}
_remembered = lru_cache(maxsize=2**16)  # For the most columns of a file, and parts of their names.


@_remembered
def split_unit(name: str) -> tuple[str, str]:
    """Part "rain (mm)" or "rain_mm" into a name and a unit."""
    name = re.sub(r" \[\d+\]$", "", unicodedata.normalize("NFKC", name[:200]))
    match = _UNIT.fullmatch(name) or _SUFFIX.fullmatch(name)
    return (match[1], match[2].strip()) if match else (name, "")


@_remembered
def plain(name: str) -> str:
    """A name without its unit, case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", split_unit(name)[0].casefold())


def variable_of(name: str) -> str | None:
    # A model's total may carry its period, as in total_precipitation_24hr.
    return _ALIASES.get(total[1] if (total := _TOTAL.fullmatch(plain(name))) else plain(name))


def run_of(name: str) -> str | None:
    """The run ("h", "c" or "e7") of a name that does not say which variable it forecasts."""
    match = _RUN.fullmatch(plain(name))
    if not match:
        return None
    if match["n"] is None:
        return "h" if match["h"] else "c"
    # ECMWF numbers its control 0; verif's e0 is a member like any other.
    return f"e{int(match['n'])}" if int(match["n"]) or match["kind"] == "e" else "c"


@_remembered
def _halves(name: str) -> list[tuple[str, str]]:
    """Each way of cutting a name in two at a separator, in both orders."""
    name = split_unit(name)[0]
    cuts = [(name[: gap.start()], name[gap.end() :]) for gap in re.finditer(r"[\W_]+", name)]
    return cuts + [(second, first) for first, second in cuts]


@_remembered
def forecast_of(name: str) -> str | None:
    """Our name for a column that gives both variable and run, such as tp_hres or msl.12."""
    for first, second in _halves(name):
        if variable := variable_of(first):
            second = plain(second)
            # "temp_c" is more likely Celsius than a control run.
            short = second == "h" or (second == "c" and plain(first) not in ("temp", "temperature"))
            number = f"m{second}" if second.isdigit() and plain(first) in _NUMBERED else second
            if run := second if short else run_of(number):
                return f"{variable}_{run}"
    return None


# "temp_850" and "rain_24" are not members.
_NUMBERED = ("tp", "msl", "2t", "t2m", "mslp", "prcp")


def observation_of(name: str) -> str | None:
    """The variable of a column such as obs_tp; "" for a plain obs; None for anything else."""
    if KEYS.get(plain(name)) == "obs":
        return ""
    for first, second in _halves(name):
        if KEYS.get(plain(first)) == "obs" and (variable := variable_of(second)):
            return variable
    return None


def is_known(name: str) -> bool:
    if plain(name) in KEYS or plain(name) in OUTCOMES:
        return True
    return bool(variable_of(name) or run_of(name) or forecast_of(name) or observation_of(name))


def is_ours(name: str) -> bool:
    return bool(re.fullmatch(rf"({'|'.join(_VARIABLES)})_([hc]|e\d+|h_\w+|mean|spread|var)", name))


@_remembered
def words(name: str) -> tuple[str, ...]:
    """The words of a name, parted at punctuation and at capitals as in RainToday."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", split_unit(name)[0])
    return tuple(re.findall(r"[^\W_]+", spaced.casefold()))


def numbered(name: str) -> tuple[str, int] | None:
    """A name without its last number, and that number."""
    match = re.fullmatch(r"(.*?)(?<!\d)([0-9]{1,4})(\D*)", split_unit(name)[0])
    if not match:
        return None
    return "_".join(filter(None, (part.strip("_.- ") for part in match.group(1, 3)))), int(match[2])


def quantity_in(text: str) -> str | None:
    """The variable that a longer name or a description speaks of."""
    text = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    # What is in brackets counts only if the rest says nothing, as in "sum(precipitation)".
    for part in (text, re.sub(r"[()\[\]]", " ", text)):
        said = " ".join(words(part))
        if re.search(_ABOUT_IT, said):
            return None
        if found := [ours for ours, signs in _QUANTITIES.items() if re.search(signs, said)]:
            return found[0]
    return None


def is_measured(name: str) -> bool:
    """Such as wind.obs. An earlier observation is a fair input."""
    earlier = r"lag|prev|prior|yesterday|last|past|clim|persist|init|issue|\b[dt] ?m?\d+$"
    marked = {"obs", "observed", "observation", "measured", "actual"} & set(words(name))
    return bool(marked) and not re.search(earlier, " ".join(words(name)))


def is_score(name: str) -> bool:
    found = words(name)
    return bool(found) and (found[-1] in _SCORES or not _ONLY_SCORES.isdisjoint(found))


def member_of(label: str) -> str | None:
    """The run that a cell of a member column names."""
    if label.casefold() in ("h", "c"):
        return label.casefold()
    return None if label.startswith("-") else run_of(f"m{label}" if label.isdigit() else label)
