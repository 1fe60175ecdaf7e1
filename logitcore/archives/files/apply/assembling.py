"""From the joined table to the Archive."""

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.archives.built_in import axams
from logitcore.archives.built_in.airports import RIVALS
from logitcore.archives.built_in.catalogue import CATALOGUE
from logitcore.archives.files.apply.joining import account, joined, with_dry_gaps
from logitcore.archives.files.apply.log import DAY_KEYS, KEYS, Log
from logitcore.archives.files.apply.records import Part, Records, moved
from logitcore.archives.files.apply.times import DAY
from logitcore.archives.files.plan.plan import RUN, UNITS, Plan
from logitcore.archives.layout import make_table
from logitcore.archives.services import ensemble, meteostat, open_meteo
from logitcore.errors import InputError
from logitcore.words import listed


def forecast_archive(parts: list[Part], records: Records, plan: Plan, log: Log) -> Archive:
    """The Archive of forecasts with their observations, as yet without notes."""
    assert records.forecasts is not None
    table = joined(records.forecasts, records.gauges, plan, log)
    if plan.dry_gaps and "obs" in table:
        table = with_dry_gaps(table, plan, log)
    others = {"obs", *records.rivals}
    forecasts = _in_order([name for part in parts for name in part.values if name not in others])
    names = ["obs", *forecasts, *records.rivals]
    table = table.sort_values(["station", "lead_h", "date"]).reindex(columns=KEYS + names)
    values = table[names].to_numpy(dtype=np.float64)
    lacking = {"one or more forecasts": np.isnan(values[:, 1 : 1 + len(forecasts)]).any(axis=1)}
    if any("obs" in part.values for part in parts):
        lacking = {"an observation": np.isnan(values[:, 0])} | lacking
    for what, rows in lacking.items():
        if count := rows.sum():
            lack = "lacks" if count == 1 else "lack"
            log.note(f"{count:,} of {len(table):,} rows {lack} {what}.")
    table = make_table(table["station"], table["date"], table["lead_h"], values, names)

    sheets = [part.sheet for part in parts]
    simulated = any(sheet.facts.get("simulated", "").lower().startswith("yes") for sheet in sheets)
    credits = [CATALOGUE["simulated"].credit] if simulated else []
    for file, sheet in zip(plan.files, sheets, strict=True):
        credits.append(file.credit or sheet.facts.get("credit", ""))
    written = (text for s in sheets for key, text in s.own.items() if key.startswith("note "))
    first = next(part.sheet.title for part in parts if not part.is_gauge)
    more = sum(len(set(sheet.files)) or 1 for sheet in sheets) - 1
    return Archive(
        f"{first} and {more} more" if more else first,
        table,
        forecasts,
        observed=plan.observed,
        rivals={name: RIVALS.get(name, name) for name in records.rivals},
        credit=" ".join(filter(None, dict.fromkeys(credits))),
        simulated=simulated,
        dated=plan.files[0].is_dated,
        control_is_run=any(sheet.own.get("run") == "control" for sheet in sheets),
        lasting_notes=tuple(dict.fromkeys(written)),
        account=account(table, plan, log),
    )


def labelled(archive: Archive) -> Archive:
    """The archive with the plain names of any built-in source or service whose columns it has."""
    return open_meteo.labelled(axams.labelled(meteostat.labelled(ensemble.labelled(archive))))


def _in_order(names: list[str]) -> tuple[str, ...]:
    """Our variables first, by run, so that the order in the file makes no difference."""

    def place(name: str) -> tuple[int, int]:
        match = RUN.fullmatch(name)
        if not match or match["variable"] not in UNITS:
            return len(UNITS), 0
        run = match["run"]
        order = {"h": -5, "c": -4, "m": -3, "s": -2, "v": -1}
        return list(UNITS).index(match["variable"]), order.get(run[0]) or int(run[1:9])

    return tuple(sorted(dict.fromkeys(names), key=place))


def gauge_archive(gauges: pd.DataFrame, plan: Plan, log: Log) -> Archive:
    """An Archive of `obs` alone, with one row for each station and day, as yet without notes."""
    files = listed((file.name for file in plan.files), 3)
    if gauges["obs"].isna().all():
        raise InputError(
            f"{files} has no measured rain: {plan.files[0].having('obs')!r} is missing on every "
            "day. Fill it in, or choose another column as the outcome."
        )
    table = moved(gauges.sort_values(DAY_KEYS, ignore_index=True), DAY * plan.shift)
    days = table["date"].dt.normalize()
    if (repeated := table.assign(date=days).duplicated(DAY_KEYS)).any():
        raise InputError(
            f"{files} has several times on {days[repeated].iloc[0]:%Y-%m-%d}. Give one total of "
            "rain for each UTC day."
        )
    values = table[["obs"]].to_numpy(dtype=np.float64)
    table = make_table(table["station"], days, np.zeros(len(table)), values, ["obs"])
    return Archive(files, table, (), account=account(table, plan, log))
