"""`Fetched`: a place's forecasts, joined to its observations and checked."""

from dataclasses import dataclass, replace
from functools import cached_property

from logitcore.archives.archive import Archive
from logitcore.archives.files import Mapping, checked_against_gauge
from logitcore.archives.files.reader import RECOGNISE
from logitcore.archives.files.thresholds import FEWEST_DAYS
from logitcore.archives.findings import Doubt, Note, Remedy
from logitcore.archives.services.outcome import (
    Outcome,
)
from logitcore.archives.services.place import MODELS, Place

LOST_DAYS = "lost days"


@dataclass(frozen=True, eq=False)
class Fetched:
    """A fetched place. Forecasts and outcome stay apart, so either can grow or be dated anew."""

    place: Place
    source: str
    forecasts: Archive
    outcome: Outcome
    mapping: Mapping = RECOGNISE
    """What the user said about the gauge."""

    @property
    def archive(self) -> Archive:
        """The forecasts joined to the outcome, with the doubts that the checks raise."""
        return self._checked[0]

    @property
    def corrected(self) -> str:
        """Why the gauge's dates were moved unasked, if they were."""
        return self._checked[1]

    @property
    def gauge_doubt(self) -> Doubt | None:
        """The gravest doubt about a gauge that we chose. Its dates are none: they can be moved."""
        doubts = [d for d in self.archive.doubts if self.outcome.gauge and d.kind != "shift"]
        return max(doubts, key=lambda doubt: doubt.kind == LOST_DAYS, default=None)

    @property
    def description(self) -> str:
        """The forecasts and the kind of outcome in words, such as "ECMWF, nearest gauge"."""
        models = " + ".join(MODELS.get(model, model) for model in self.place.models)
        outcome = {"nearest": "nearest gauge", "era5": "ERA5", "own": "your gauge"}
        forecasts = "ensemble" if self.source == "ensemble" else models
        return f"{forecasts}, {outcome[self.outcome.kind]}"

    @cached_property
    def _checked(self) -> tuple[Archive, str]:
        if self.outcome.kind == "era5":
            return self.outcome.join_to(self.forecasts), ""
        if self.outcome.kind == "own":  # The reader has applied the mapping.
            return checked_against_gauge(self.outcome.join_to(self.forecasts), self.mapping), ""
        if (given := self.mapping.shift) is not None:
            return self._moved(
                given, f"The gauge's days are dated {_move(given)}, as you said."
            ), ""
        archive = self._moved(None)
        if archive.table.dropna(subset="obs")["date"].nunique() <= FEWEST_DAYS:
            return self._moved(None, "So few days cannot show whether the gauge is a day off."), ""
        if not (doubt := next((d for d in archive.doubts if d.kind == "shift"), None)):
            return archive, ""
        days = doubt.remedies[0].value
        evidence = doubt.finding.partition(": ")[2].partition(" as read")[0]
        said = (
            f"The gauge's days were moved {_move(days)}, where they fit the forecasts far better: "
            f"{evidence} as Meteostat dates them."
        )
        return self._moved(days, Note(said, Remedy("shift", 0, "Keep Meteostat's dates"))), said

    def _moved(self, days: int | None, *why: str) -> Archive:
        """The archive with the nearest gauge's dates moved `days` later, and checked.

        We chose this gauge, so its doubts offer no file to mend and no other unit.
        """
        outcome = replace(self.outcome, shift=days or 0, remarks=(*self.outcome.remarks, *why))
        archive = outcome.join_to(self.forecasts)
        doubts = checked_against_gauge(archive, Mapping(shift=days)).doubts
        return archive.with_doubts(*map(_of_our_gauge, doubts))


def _of_our_gauge(doubt: Doubt) -> Doubt:
    if doubt.kind == "shift":
        return doubt
    if doubt.kind == LOST_DAYS:  # It was stored before its record could show this.
        way_out = "Fetch the place again, and the next gauge is taken."
        return Doubt(doubt.finding, way_out, kind=doubt.kind)
    way_out = "The gauge may be faulty: compare with ERA5, or give your own."
    return Doubt(doubt.finding.split(". ")[0].rstrip(".") + ".", way_out, kind=doubt.kind)


def _move(days: int) -> str:
    if not days:
        return "as Meteostat dates them"
    return (
        f"{'a day' if abs(days) == 1 else f'{abs(days)} days'} {'later' if days > 0 else 'earlier'}"
    )
