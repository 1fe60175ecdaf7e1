"""The search for a place's gauge among Meteostat's, and why each station was passed over."""

from datetime import date

import pandas as pd

from logitcore.archives.services import client, meteostat
from logitcore.archives.services.meteostat import Gauge, Tell
from logitcore.archives.services.place import Place

FARTHEST_KM, MOST_METRES, MOST_TRIED = 50, 300, 8
ENOUGH_DAYS = 365  # As many as there are in all seasons. A short period needs half of its own.
_LONG_DROUGHT = 180  # Days. Some airports report 0 whatever falls.
_LONG_WET_SPELL = 30  # Days. It only words the reason of a record that is too short anyway.
_MOST_NAMED = 3  # Of the stations that merely lie too high or measured too little.


class GaugeSearch:
    """The stations near a place, best first: the nearest, but any that still measures before
    one that has stopped. Nothing is asked for until it is needed, and nothing twice.
    """

    def __init__(self, place: Place) -> None:
        self.place = place
        self._reasons: dict[Gauge, str] = {}
        self._faulty: set[Gauge] = set()  # They could not be fetched, or failed a check.
        self._failures: list[client.Refused | client.Unavailable] = []
        self._records: list[_Record] = []
        for gauge in meteostat.within(FARTHEST_KM, place):
            higher = 0.0
            if gauge.metres is not None and place.elevation is not None:
                higher = gauge.metres - place.elevation
            if abs(higher) > MOST_METRES:
                side = "higher" if higher > 0 else "lower"
                self._reasons[gauge] = f"lies {abs(higher):,.0f} m {side}"
            elif len(self._records) < MOST_TRIED:
                self._records.append(_Record(gauge, place))

    def best(self, progress: client.Progress) -> tuple[Gauge, pd.Series] | None:
        """The best gauge that is left, with its measured rain by day; or None.

        A station that cannot be fetched is skipped. If all of several cannot, that is raised.
        """
        turns = [(record, current) for current in (True, False) for record in self._records]
        for done, (record, must_be_current) in enumerate(turns):

            def tell(text: str, share: float = done / len(turns)) -> None:
                progress(share, text)

            if record.gauge in self._faulty:
                continue
            record.retry = not self._failures  # An outage is waited for once, not at each station.
            try:
                reason = (must_be_current and record.why_not_current(tell)) or record.lack(tell)
            except client.Unreachable:
                raise
            except (client.Refused, client.Unavailable) as error:
                self._failures.append(error)
                self.pass_over(record.gauge, f"could not be fetched ({meteostat.failure(error)})")
                continue
            if not reason:
                return meteostat.named(record.gauge), record.rain
            self._reasons[record.gauge] = reason
        if len(self._failures) == len(self._records) > 1:
            raise self._failures[0]
        return None

    def pass_over(self, gauge: Gauge, reason: str) -> None:
        """Rule a gauge out. The reason follows its name, as in "seems to omit dry days"."""
        (listed,) = (record.gauge for record in self._records if record.gauge.id == gauge.id)
        self._faulty.add(listed)
        self._reasons[listed] = reason

    def passed_over(self, chosen: Gauge | None = None) -> str:
        """The stations nearer than the chosen one, and every faulty one, each with its reason."""
        gauges = sorted(self._reasons, key=lambda gauge: gauge.km)
        others = [g for g in gauges if g not in self._faulty and (not chosen or g.km < chosen.km)]
        named = [g for g in gauges if g in self._faulty or g in others[:_MOST_NAMED]]
        more = [f"and {len(others) - _MOST_NAMED} more"] * (len(others) > _MOST_NAMED)
        return "; ".join([*(f"{g.id} at {g.km:.1f} km {self._reasons[g]}" for g in named), *more])

    def why_none(self) -> str:
        """A sentence or two for when `best` has found none."""
        if not self._reasons:
            return f"Meteostat has no station within {FARTHEST_KM} km."
        return (
            f"None of the nearest Meteostat stations, within {FARTHEST_KM} km and {MOST_METRES} m "
            f"of height, has a sound record of {days_needed(self.place)} measured days: "
            f"{self.passed_over()}.{' Fetch again later to try once more.' * bool(self._failures)}"
        )


def days_needed(place: Place) -> int:
    """How many of the period's days a gauge must have measured."""
    return min(ENOUGH_DAYS, (place.end - place.start).days // 2 + 1)


class _Record:
    """A gauge's years, asked for newest first and only while they can change the verdict."""

    def __init__(self, gauge: Gauge, place: Place) -> None:
        self.gauge, self.place, self.retry = gauge, place, True
        self.unread = list(range(place.start.year, place.end.year + 1))
        self.rain = meteostat.no_days()

    @property
    def inside(self) -> pd.Series:
        return self.rain[pd.Timestamp(self.place.start) : pd.Timestamp(self.place.end)]

    def why_not_current(self, tell: Tell) -> str:
        """The reason, or "" if it still measures at the period's end."""
        since = self.place.end - meteostat.STOPPED
        while self.inside.empty and self.unread and self.unread[-1] >= since.year:
            self._read(tell)
        if self.inside.empty:
            return self._silence()
        last = self.inside.index[-1].date()
        return "" if last >= since else f"stopped measuring on {last}"

    def lack(self, tell: Tell) -> str:
        """Why it has too few measured days, or "" if it has enough."""
        days, needed = pd.date_range(self.place.start, self.place.end), days_needed(self.place)
        while (most := len(self.inside) + days.year.isin(self.unread).sum()) >= needed:
            if self.unread:
                self._read(tell)
            elif most >= _LONG_DROUGHT and not self.inside.any():
                return f"reports 0 mm on all its {most:,} days"
            else:
                return ""
        if self.inside.empty:
            return self._silence()
        count = f"measured {'at most ' * bool(self.unread)}{most:,} of {len(days):,} days"
        never_dry = len(self.inside) >= _LONG_WET_SPELL and self.inside.all()
        return count + ", all with rain, so it seems to omit dry days" * bool(never_dry)

    def _silence(self) -> str:
        first = date(self.unread[-1] + 1, 1, 1) if self.unread else self.place.start
        return f"has no measured day from {first} to {self.place.end}"

    def _read(self, tell: Tell) -> None:
        year = meteostat.measured(self.gauge.id, self.unread.pop(), tell, self.retry)
        self.rain = pd.concat([year, self.rain])
