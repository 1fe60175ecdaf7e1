"""Are observed and forecast rain of one size, and of a size that millimetres have?"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.archives.files import thresholds
from logitcore.archives.files.checks import sample
from logitcore.archives.files.checks.origins import Origins
from logitcore.archives.files.checks.sample import Floats, Station
from logitcore.archives.files.measures import Unit, parsed
from logitcore.archives.findings import Doubt, Remedy
from logitcore.words import listed

_NAMES = {
    "mm": "millimetres",
    "0.1mm": "tenths of a millimetre",
    "in": "inches",
    "cm": "centimetres",
    "m": "metres",
}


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
        wet = wet.clip(max=wet[int(thresholds.TYPICAL_CAP * (len(wet) - 1))])
        return float(wet @ wet / wet.sum())

    @property
    def whole(self) -> bool:
        return bool(np.allclose((raw := self.wet / _millimetres(self.unit)), raw.round(), rtol=0))

    @property
    def implausible(self) -> bool:
        if len(wet := self.wet) < thresholds.ENOUGH_WET:
            return False
        drizzly = (wet < thresholds.DRIZZLE_MM).mean() > thresholds.LIGHT_SHARE
        heaviest = thresholds.HEAVIEST_WHOLE_MM if self.whole else thresholds.HEAVIEST_MM
        return bool((drizzly and self.typical < thresholds.LIGHTEST_MM) or self.typical > heaviest)

    def factor(self, unit: str) -> float:
        return _millimetres(unit) / _millimetres(self.unit)

    def surprise(self, unit: str) -> float:
        """−2 log of how likely the numbers are to be in this unit."""
        doubted = 1 + thresholds.AGAINST_STATED * self.stated
        odd = 0 if unit == self.unit else doubted + thresholds.UNUSUAL_UNITS[unit]
        odd += thresholds.TENTHS_WITH_DECIMALS * (unit == "0.1mm" and not self.whole)
        size = np.log(self.typical * self.factor(unit) / thresholds.TYPICAL_MM)
        return float(odd + (size / thresholds.TYPICAL_SPREAD) ** 2)


def doubts(archive: Archive, stations: Sequence[Station], origins: Origins) -> Iterator[Doubt]:
    if archive.observed != "prcp" or archive.yes_or_no:
        return
    forecasts = sample.spaced(sample.forecasts_of_outcome(archive), thresholds.CHECKED_COLUMNS)
    names = ["obs", *forecasts]
    read = {key: origins.rain_unit(key, n) for key, n in zip(("obs", "prcp"), names, strict=False)}
    tables = {s.name: sample.values(archive, names, s.rows) for s in stations}
    ratios = {name: ratio for name, t in tables.items() if (ratio := _ratio(_rains(t, read)))}
    odd = [name for name, ratio in ratios.items() if _times(ratio) > thresholds.APART_AT_ONE]
    if all(_times(ratio) > thresholds.ALIKE for ratio in ratios.values()):
        odd = []
    rains = _rains(tables[odd[0]] if odd else np.concatenate(list(tables.values())), read)
    ratio = _ratio(rains)
    daily = sample.is_daily(archive, stations[0])
    daily &= bool((np.diff(archive.leads(stations[0].name)) >= 24).all())
    if ratio and _times(ratio) > thresholds.APART:
        more, less = ("observed", "forecast") if ratio > 1 else ("forecast", "observed")
        sign = f"{more} rain is about {float(f'{_times(ratio):.2g}'):,.0f} times the {less} rain"
    elif daily and "obs" in rains and rains["obs"].implausible:
        sign = f"a typical rainy day has {rains['obs'].typical:.3g} mm, which is implausible"
    else:
        return
    for key, unit in _likeliest(rains, ratio).items():
        rain, field = rains[key], f"units.{key}"
        absurd = rain.unit != "mm" and _times(rain.factor(unit)) >= thresholds.ABSURD_FACTOR
        if key in origins.mapping.units and (odd or not absurd):
            continue
        which = "observations" if key == "obs" else "forecasts"
        sign_and_guess = f"{sign}. The {which} may be in {_words(unit)}."
        keep = Remedy(field, rain.unit, f"Keep {_words(rain.unit)}")
        if odd:
            finding = f"At {listed(odd, 4)}, unlike other stations, {sign_and_guess}"
            way_out = "Bring all stations to one unit in the file, or read these alone."
            yield Doubt(finding, way_out, remedies=(keep,), kind="size")
        else:
            convert = Remedy(field, unit, f"They are in {_words(unit)}")
            remedies = (convert,) if key in origins.mapping.units else (convert, keep)
            yield Doubt(f"As read, {sign_and_guess}", remedies=remedies, kind="size")


def _millimetres(text: str) -> float:
    """In one of that unit. A rate that names no period is taken over a day."""
    unit = parsed(text) or Unit("mm")
    return unit.scale * unit.size * ((unit.period or 24) / unit.per if unit.per else 1)


def _words(text: str) -> str:
    return _NAMES.get(text) or (parsed(text) or Unit("mm")).words


def _rains(table: Floats, read: dict[str, tuple[str, bool]]) -> dict[str, Rain]:
    """Of the forecasts, the one nearest in size stands for all: others may be a spread."""
    obs, *forecasts = table.T
    pairs = [(obs[both], x[both]) for x in forecasts if (x[both := np.isfinite(x + obs)] > 0).any()]
    nearest = min(pairs, key=lambda p: _times(p[0].sum() / p[1].sum()), default=(obs,))
    rains = {key: Rain(x, *read[key]) for key, x in zip(read, nearest, strict=False)}
    return {key: rain for key, rain in rains.items() if len(rain.wet) >= thresholds.FEWEST_WET}


def _ratio(rains: dict[str, Rain]) -> float | None:
    """Observed to forecast. Totals and wettest days must agree: a model drizzles in a desert."""
    if len(rains) < 2:
        return None
    obs, forecast = rains["obs"].wet, rains["prcp"].wet
    count = min(len(obs), len(forecast)) // 2
    totals = obs.sum() / forecast.sum()
    wettest = np.median(obs[-count:]) / np.median(forecast[-count:])
    milder = min(totals, wettest, key=_times)
    agree = (totals > 1) == (wettest > 1) and _times(milder) > thresholds.APART
    return float(np.sqrt(totals * wettest) if agree else milder)


def _likeliest(rains: dict[str, Rain], ratio: float | None) -> dict[str, str]:
    """The units to change."""

    def surprise(units: tuple[str, ...]) -> float:
        pairs = list(zip(rains.values(), units, strict=True))
        total = sum(rain.surprise(unit) for rain, unit in pairs)
        if ratio:
            obs, forecast = (rain.factor(unit) for rain, unit in pairs)
            total += (np.log(ratio * obs / forecast) / thresholds.BIAS_SPREAD) ** 2
        return total

    best = min(product(*([*_NAMES, rain.unit] for rain in rains.values())), key=surprise)
    return {key: unit for key, unit in zip(rains, best, strict=True) if unit != rains[key].unit}


def _times(ratio: float) -> float:
    return max(ratio, 1 / ratio) if ratio > 0 else np.inf
