"""From opened files to one Archive: roles, shapes, periods, and the join."""

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.archives.built_in import axams
from logitcore.archives.built_in.airports import RIVALS
from logitcore.archives.built_in.catalogue import CATALOGUE
from logitcore.archives.files.formats.sheet import Sheet, told
from logitcore.archives.files.formats.sources import stem
from logitcore.archives.files.mapping import RUN, UNITS, Mapping
from logitcore.archives.files.meaning import joining, roles
from logitcore.archives.files.meaning.duplicates import KEYS
from logitcore.archives.files.meaning.pairing import paired
from logitcore.archives.files.meaning.shaping import shape
from logitcore.archives.files.meaning.units import cleaned
from logitcore.archives.layout import make_table
from logitcore.archives.services import ensemble, meteostat, open_meteo
from logitcore.errors import InputError
from logitcore.words import listed


def assembled(sheets: list[Sheet], mapping: Mapping, need_observations: bool) -> Archive:
    observed = roles.assign(sheets, mapping, guess_outcome=need_observations)
    roles.confirm(sheets, mapping, need_observations)
    parts = [shape(sheet, mapping, observed) for sheet in sheets]
    columns = [joining.value_columns(part.table) for part in parts]
    gauges = [part for part, found in zip(parts, columns, strict=True) if found == ["obs"]]
    runs = [part for part, found in zip(parts, columns, strict=True) if set(found) - {"obs"}]
    rivals = {name: RIVALS.get(name, name) for part in parts for name in part.rivals}
    forecasts = _in_order([n for found in columns for n in found if n != "obs" and n not in rivals])
    if not forecasts or not all(columns):
        lacking = next(
            (s for s, found in zip(sheets, columns, strict=True) if not found), sheets[0]
        )
        raise InputError(
            f"{lacking.name} has no column of numbers to forecast from, among "
            f"{listed(lacking.columns)}. Add the forecasts, or set the roles with --mapping."
        )

    notes: list[str] = []
    dated = joining.fill_keys(runs, gauges, mapping)
    for part in parts:
        if "obs" in part.table:
            part.table["obs"] = cleaned(part.table["obs"].to_numpy(), observed, part.sheet)
    table = joining.stacked(runs, KEYS, notes)
    measured = joining.stacked(gauges, KEYS[:2], notes) if gauges else None
    if dated:
        table = paired(table, measured, runs, sheets, mapping, observed, notes)
    elif mapping.shift:
        raise InputError(f"{sheets[0].name} has no dates to move. Leave out --shift.")

    names = ["obs", *forecasts, *rivals]
    table = table.sort_values(["station", "lead_h", "date"]).reindex(columns=KEYS + names)
    values = table[names].to_numpy(dtype=np.float64)
    gaps = np.isnan(values)
    if need_observations and gaps[:, 0].any():
        verb = "has" if (count := gaps[:, 0].sum()) == 1 else "have"
        notes.append(f"{count:,} of {len(table):,} rows {verb} no observation.")
    if lacking_rows := gaps[:, 1 : 1 + len(forecasts)].any(axis=1).sum():
        verb = "lacks" if lacking_rows == 1 else "lack"
        notes.append(f"{lacking_rows:,} of {len(table):,} rows {verb} one or more forecasts.")
    simulated = any(sheet.facts.get("simulated", "").lower().startswith("yes") for sheet in sheets)
    credits = [CATALOGUE["simulated"].credit] if simulated else []
    credits += [sheet.facts["credit"] for sheet in sheets if sheet.facts.get("credit")]
    ours = [sheet.facts for sheet in sheets if "logitcore" in sheet.facts]
    written = (text for facts in ours for key, text in facts.items() if key.startswith("note "))
    lasting = tuple(dict.fromkeys(written))
    first = stem(runs[0].sheet.name)
    archive = Archive(
        first if len(sheets) == 1 else f"{first} and {len(sheets) - 1} more",
        make_table(table["station"], table["date"], table["lead_h"], values, names),
        forecasts,
        observed=observed,
        rivals=rivals,
        credit=" ".join(dict.fromkeys(credits)),
        simulated=simulated,
        dated=dated,
        notes=(*told(sheets), *notes, *lasting),
        control_is_run=any(facts.get("run") == "control" for facts in ours),
        lasting_notes=lasting,
    )
    archive = meteostat.labelled(ensemble.labelled(archive))
    return open_meteo.labelled(axams.labelled(archive))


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
