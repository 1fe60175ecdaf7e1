"""What the forecast itself says of the observed quantity, before any fit."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.inputs.features import Array
from logitcore.inputs.setup import Event


@dataclass(frozen=True, eq=False)
class Raw:
    """The amount that the forecast itself gives, with its members' amounts if there are any."""

    value: float
    unit: str
    source: str
    """Such as "the ensemble's mean"."""
    members: Array

    def share(self, event: Event) -> float:
        return float(event.happens(self.members).mean()) if self.members.size else np.nan


def raw_forecast(archive: Archive, day: pd.DataFrame) -> Raw | None:
    """The day's forecast of the observed variable or, failing that, of the first of its kind."""
    if archive.yes_or_no:
        return None
    row, observed = day[list(archive.forecasts)].iloc[0].dropna(), archive.about(archive.observed)
    present = [column for column in archive.columns if column.name in row]
    own = [column for column in present if column.variable == archive.observed]

    def values(*products: str) -> Array:
        return row[[column.name for column in own if column.product in products]].to_numpy()

    if len(values("e")) > 1:
        members = values("c", "e")
        return Raw(float(members.mean()), observed.unit, "the ensemble's mean", members)
    runs = values("h")
    sources = {
        "the ensemble's mean": values("mean"),
        "the mean of the models' runs" if len(runs) > 1 else "the model's run": runs,
        "the control run": values("c", "e"),
    }
    for source, found in sources.items():
        if found.size:
            return Raw(float(found.mean()), observed.unit, source, np.empty(0))
    alike = [
        c for c in present if observed.kind and archive.about(c.variable).kind == observed.kind
    ]
    for column in (*own, *alike):
        if column.product not in ("var", "spread"):
            unit = archive.about(column.variable).unit
            return Raw(float(row[column.name]), unit, f"the column {column.name}", np.empty(0))
    return None
