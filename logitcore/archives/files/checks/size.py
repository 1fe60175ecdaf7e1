"""Are observed and forecast rain of one size, and of a size that millimetres have?"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.archives.files.checks import sample
from logitcore.archives.files.checks.origins import Origins
from logitcore.archives.files.checks.sample import Floats, Station
from logitcore.archives.files.measures import Unit, parsed
from logitcore.archives.findings import Doubt
from logitcore.words import listed

# The units to suggest: a plain name, and how unusual it is (−2 log odds against mm).
_UNITS = {
    "mm": ("millimetres", 0),
    "0.1mm": ("tenths of a millimetre", 2),
    "in": ("inches", 2),
    "cm": ("centimetres", 6),
    "m": ("metres", 3),
}
_APART, _APART_AT_ONE = 4.5, 6.0  # A model's bias can reach 3, in mountains.
_TYPICAL, _LIGHTEST, _HEAVIEST = 12.0, 1.5, 65.0  # mm a day, as `Rain.typical`
_RECORD = 1900.0  # More than has ever fallen in a day.
_FEWEST_WET, _ENOUGH_WET = 6, 20


@dataclass(frozen=True)
class Rain:
    amounts: Floats
    unit: str
    """As which the file's numbers were read."""
    stated: bool

    @property
    def wet(self) -> Floats:
        return np.sort(self.amounts[self.amounts > 0])

    @property
    def typical(self) -> float:
        """The amount on the day on which the average drop fell. Drizzle hardly changes it."""
        wet = self.wet
        wet = wet.clip(max=wet[int(0.98 * (len(wet) - 1))])
        return float(wet @ wet / wet.sum())

    @property
    def whole(self) -> bool:
        return bool(np.allclose((raw := self.wet / _millimetres(self.unit)), raw.round(), rtol=0))

    @property
    def implausible(self) -> bool:
        if len(wet := self.wet) < _ENOUGH_WET:
            return False
        light = self.typical < _LIGHTEST and (wet < 0.095).mean() > 0.2
        return bool(light or self.typical > _HEAVIEST * (1 if self.whole else 4))

    def factor(self, unit: str) -> float:
        return _millimetres(unit) / _millimetres(self.unit)

    def surprise(self, unit: str) -> float:
        """−2 log of how likely the numbers are to be in this unit."""
        odd = 0 if unit == self.unit else 1 + _UNITS[unit][1] + 8 * self.stated
        odd += 4 * (unit == "0.1mm" and not self.whole)
        return float(odd + (np.log(self.typical * self.factor(unit) / _TYPICAL) / 0.7) ** 2)


def doubts(archive: Archive, stations: Sequence[Station], origins: Origins) -> Iterator[Doubt]:
    if archive.observed != "prcp":
        return
    names = list(sample.spaced(sample.forecasts_of_outcome(archive), 8))
    read = {"obs": _as_read(origins, "obs", ["obs"]), "prcp": _as_read(origins, "prcp", names)}
    tables = {s.name: sample.values(archive, ["obs", *names], s.rows) for s in stations}
    everywhere = np.concatenate(list(tables.values()))
    if np.isin(everywhere[:, 0], (0, 1)).all():
        return
    each = {name: _rains(table, read) for name, table in tables.items()}
    ratios = {name: ratio for name, rains in each.items() if (ratio := _ratio(rains))}
    odd = [name for name, ratio in ratios.items() if _times(ratio) > _APART_AT_ONE]
    if odd and any(_times(ratio) < 2 for ratio in ratios.values()):
        rains = each[odd[0]]
        for key, unit in _likeliest(rains, ratios[odd[0]]).items():
            if key not in origins.mapping.units:
                yield Doubt(
                    f"At {listed(odd, 4)}, unlike other stations, {_compared(ratios[odd[0]])}. "
                    f"{_guess(key, unit)} Bring all stations to one unit in the file.",
                    f"Or read those stations alone, with --units {key}={unit}.",
                    f"units.{key}",
                    {rains[key].unit: "Keep the amounts"},
                )
        return
    rains = _rains(everywhere, read)
    ratio = _ratio(rains)
    apart = ratio is not None and _times(ratio) > _APART
    daily = _is_daily(archive, stations[0])
    if not (apart or (daily and "obs" in rains and rains["obs"].implausible)):
        largest = np.fmax.reduce(everywhere[:, 0])
        if daily and largest > _RECORD and "obs" not in origins.mapping.units:
            yield Doubt(
                f"An observation of {largest:,.0f} mm is more than has ever fallen in a day. If "
                "it is a code for a missing value, empty those cells.",
                f"If it is right, say so with --units obs={read['obs'][0]}.",
                "units.obs",
                {read["obs"][0]: "Keep the amounts"},
            )
        return
    for key, unit in _likeliest(rains, ratio).items():
        rain = rains[key]
        # The user's word stands, unless their own conversion is what is absurd.
        if key in origins.mapping.units and (rain.unit == "mm" or _times(rain.factor(unit)) < 50):
            continue
        sign = f"a typical rainy day has {rain.typical:.3g} mm, which is implausible"
        yield Doubt(
            f"As read, {_compared(ratio) if ratio and apart else sign}. {_guess(key, unit)}",
            f"Convert them with --units {key}={unit}, or keep them with --units {key}={rain.unit}.",
            f"units.{key}",
            {unit: f"They are in {_words(unit)}", rain.unit: f"Keep {_words(rain.unit)}"},
        )


def _as_read(origins: Origins, key: str, columns: list[str]) -> tuple[str, bool]:
    """The unit, and whether it was stated. Forecasts that come from no file are a service's."""
    found = origins.of(columns[0]) if columns else None
    guess = found[0].guesses.get((found[1], "unit")) if found else None
    for text in (origins.mapping.units.get(key, ""), guess.value if guess else ""):
        if (unit := parsed(text)) and unit.variable == "prcp":
            period = f"@{unit.period:g}h" if unit.period else ""
            return f"{unit}{period}", guess.sure if guess else True
    return "mm", key == "prcp" and not origins.sheets


def _millimetres(text: str) -> float:
    """In one of that unit. A rate that names no period is taken over a day."""
    unit = parsed(text) or Unit("mm")
    return unit.scale * unit.size * ((unit.period or 24) / unit.per if unit.per else 1)


def _words(text: str) -> str:
    return _UNITS[text][0] if text in _UNITS else (parsed(text) or Unit("mm")).words


def _rains(table: Floats, read: dict[str, tuple[str, bool]]) -> dict[str, Rain]:
    """Of the forecasts, the one nearest in size stands for all: others may be a spread."""
    obs, *forecasts = table.T
    pairs = [(obs[both], x[both]) for x in forecasts if (x[both := np.isfinite(x + obs)] > 0).any()]
    nearest = min(pairs, key=lambda p: _times(p[0].sum() / p[1].sum()), default=(obs,))
    rains = {key: Rain(x, *read[key]) for key, x in zip(read, nearest, strict=False)}
    return {key: rain for key, rain in rains.items() if len(rain.wet) >= _FEWEST_WET}


def _ratio(rains: dict[str, Rain]) -> float | None:
    """Observed to forecast. Totals and wettest days must agree: a model drizzles in a desert."""
    if len(rains) < 2:
        return None
    obs, forecast = rains["obs"].wet, rains["prcp"].wet
    count = min(len(obs), len(forecast)) // 2
    totals = obs.sum() / forecast.sum()
    wettest = np.median(obs[-count:]) / np.median(forecast[-count:])
    agree = (totals > 1) == (wettest > 1) and min(_times(totals), _times(wettest)) > _APART
    return float(np.sqrt(totals * wettest) if agree else min(totals, wettest, key=_times))


def _likeliest(rains: dict[str, Rain], ratio: float | None) -> dict[str, str]:
    """The units to change."""

    def surprise(units: tuple[str, ...]) -> float:
        pairs = list(zip(rains.values(), units, strict=True))
        total = sum(rain.surprise(unit) for rain, unit in pairs)
        if ratio:
            obs, forecast = (rain.factor(unit) for rain, unit in pairs)
            total += (np.log(ratio * obs / forecast) / 0.35) ** 2
        return total

    best = min(product(*([*_UNITS, rain.unit] for rain in rains.values())), key=surprise)
    return {key: unit for key, unit in zip(rains, best, strict=True) if unit != rains[key].unit}


def _is_daily(archive: Archive, station: Station) -> bool:
    steps = np.diff(archive.table["date"].to_numpy()[station.rows]) / np.timedelta64(1, "D")
    hours = np.diff(archive.leads(station.name))
    return bool(len(steps) and np.median(steps) == 1 and (hours >= 24).all())


def _times(ratio: float) -> float:
    return max(ratio, 1 / ratio) if ratio > 0 else np.inf


def _compared(ratio: float) -> str:
    more, less = ("observed", "forecast") if ratio > 1 else ("forecast", "observed")
    return f"{more} rain is about {float(f'{_times(ratio):.2g}'):,.0f} times the {less} rain"


def _guess(key: str, unit: str) -> str:
    return f"The {'observations' if key == 'obs' else 'forecasts'} may be in {_words(unit)}."
