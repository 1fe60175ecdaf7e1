"""Reading users' files: formats, detect, plan, apply and check.

Some things show only once others are applied: a unit once the codes are out, and a running total
once the files are stacked. So the three middle steps go round in stages.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from logitcore.archives.archive import Archive
from logitcore.archives.files import column_report, detect
from logitcore.archives.files.apply import assembling, parsing, shaping, summing, totals, units
from logitcore.archives.files.apply.log import KEYS, Log
from logitcore.archives.files.apply.records import Part, Records, stacked
from logitcore.archives.files.apply.stations import complete_keys
from logitcore.archives.files.checks import checked
from logitcore.archives.files.detect import given
from logitcore.archives.files.detect.table import Table, Tables
from logitcore.archives.files.formats.opening import open_sources
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.formats.sources import Source
from logitcore.archives.files.mapping import Mapping
from logitcore.archives.files.plan.plan import FilePlan, Plan, is_forecast
from logitcore.archives.files.plan.resolver import Resolver
from logitcore.archives.findings import Doubt, Question, Remedy
from logitcore.errors import InputError
from logitcore.words import listed

RECOGNISE = Mapping()
_OF_OPENING = ("encoding", "sheet")


class Reading(NamedTuple):
    """The Archive or the refusal, and what each column was taken for."""

    outcome: Archive | InputError
    columns: list[column_report.Row]
    """As far as reading got. Empty if the files could not be opened."""


def read(
    sources: Sequence[Source], mapping: Mapping = RECOGNISE, *, need_observations: bool = True
) -> Archive:
    """One Archive in mm, hPa and °C, with its plan, its account, and notes on every decision."""
    return _Reader(sources, mapping).forecasts(need_observations)


def read_gauge(sources: Sequence[Source], mapping: Mapping) -> Archive:
    """An Archive of `obs` alone, in mm, with one row for each station and day."""
    return _Reader(sources, mapping.with_defaults({"observed": "prcp"})).gauge()


def understand(
    sources: Sequence[Source],
    mapping: Mapping = RECOGNISE,
    *,
    need_observations: bool = True,
    gauge: bool = False,
) -> Reading:
    """What `read` or `read_gauge` gives or raises, with the columns, from one opening."""
    reader = None
    outcome: Archive | InputError
    try:
        reader = _Reader(sources, mapping.with_defaults({"observed": "prcp"} if gauge else {}))
        outcome = reader.gauge() if gauge else reader.forecasts(need_observations)
    except InputError as error:
        # These would keep the opened files alive.
        error.__traceback__ = error.__cause__ = error.__context__ = None
        outcome = error
    return Reading(outcome, column_report.rows_of(reader.tables, reader.resolver) if reader else [])


class _Reader:
    """One reading of some files."""

    def __init__(self, sources: Sequence[Source], mapping: Mapping) -> None:
        sheets = _opened(sources, mapping)
        self.mapping, self.log = mapping, Log()
        self.resolver = Resolver([(sheet.name, sheet.columns) for sheet in sheets])
        self.tables = Tables()
        for number, sheet in enumerate(sheets):
            fitted = given.fitted_file(sheet, mapping.model_plan, len(sheets) == 1)
            self.tables.append(Table(number, sheet, mapping, fitted, self.resolver))
        self.guessing = not given.is_complete(sheets, mapping)
        if not self.guessing:
            self.resolver.weigh(given.by_saved_plan(self.tables))
        self.opening_notes = [note for source in sources for note in source.notes]

    def forecasts(self, need_observations: bool) -> Archive:
        plan = self._settle(detect.roles(need_observations))
        for file in [file for file in plan.files if not file.is_gauge] or plan.files:
            if not any(map(is_forecast, file.columns.values())):
                raise _nothing_to_forecast_from(file)
        if plan.shift and not plan.files[0].is_dated:
            raise InputError(f"{plan.files[0].name} has no dates to move. Leave out the shift.")
        parts, records, plan = self._records(plan)
        columns = () if records.forecasts is None else records.forecasts.columns
        if not set(columns) - {*KEYS, "obs", *records.rivals}:
            raise _nothing_to_forecast_from(plan.files[0])
        archive = self._told(assembling.forecast_archive(parts, records, plan, self.log), plan)
        origins = column_report.origins(self.tables, parts, plan)
        return checked(assembling.labelled(archive), self.mapping, origins)

    def gauge(self) -> Archive:
        plan = self._settle(detect.GAUGE_ROLES)
        for file in plan.files:
            if plan.observed != "prcp":
                finding = f"{file.name} is said to observe {plan.observed!r}."
                raise InputError(f"{finding} Give a gauge of rain.")
            if not file.is_dated:
                finding = f"{file.name} has no dates among {listed(file.columns)}."
                way_out = "Add them if they are absent."
                raise Question(finding, Remedy("columns", "date"), way_out=way_out)
        _, records, plan = self._records(plan)
        if (gauges := records.gauges) is None:
            finding = f"{plan.files[0].name} is to give a gauge alone."
            raise InputError(f"{finding} Give no other column a role.")
        return self._told(assembling.gauge_archive(gauges, plan, self.log), plan)

    def _settle(self, detectors: list[detect.Detector], read: object = None) -> Plan:
        """The plan, once these detectors have seen the files, and what is `read` so far."""
        for detector in detectors if self.guessing else ():
            stage = () if read is None else (read, self.resolver.plan())
            self.resolver.weigh(detector(self.tables, *stage))
        return self.resolver.plan()

    def _records(self, plan: Plan) -> tuple[list[Part], Records, Plan]:
        """The files in our units and over the same hours, and the whole plan."""
        log = self.log
        files = [parsing.parse(t.sheet, plan.files[t.number], plan.event, log) for t in self.tables]

        plan = self._settle(detect.CODES_AND_PLACES, files)
        placed = zip(files, complete_keys(files, plan, log), plan.files, strict=True)
        parts = [shaping.shape(file, keys, how, plan, log) for file, keys, how in placed]

        plan = self._settle(detect.UNITS, parts)
        planned = zip(parts, plan.files, strict=True)
        parts = [units.convert(part, how, plan.observed, log) for part, how in planned]
        records = stacked(parts, plan, log)
        if not plan.files[0].is_dated:
            return parts, records, plan

        records = totals.to_amounts(records, self._settle(detect.TOTALS, records), log)
        records = summing.sum_forecasts(records, self._settle(detect.FORECAST_SUMS, records), log)
        records = summing.sum_gauges(records, self._settle(detect.GAUGE_SUMS, records), log)
        return parts, records, self._settle(detect.JOIN, records)

    def _told(self, archive: Archive, plan: Plan) -> Archive:
        """The archive with its plan, and with the notes and warnings of every step."""
        told = Log()
        for table, file in zip(self.tables, plan.files, strict=True):
            for note in (*table.sheet.notes, *column_report.notes_on(table, file)):
                told.note(note, file.name)
        for proposal in self.resolver.speakers():
            if isinstance(proposal.says, Doubt):
                told.doubts.append(proposal.says)
            elif isinstance(proposal.says, str):
                about = "" if proposal.file is None else plan.files[proposal.file].name
                told.note(proposal.says, about)
        count = len(plan.files)
        notes = [*self.opening_notes, *told.notes(count), *self.log.notes(count)]
        notes += column_report.note_on_shift(self.resolver)
        whole = replace(self.mapping, plan=replace(plan, given=self.mapping.settings()))
        archive = replace(archive, notes=(*notes, *archive.lasting_notes), plan=whole.to_json())
        return archive.with_doubts(*{str(d): d for d in (*told.doubts, *self.log.doubts)}.values())


def _opened(sources: Sequence[Source], mapping: Mapping) -> list[Sheet]:
    try:
        return open_sources(sources, mapping)
    except Question:
        # What was answered for a model's files is tried only where the new ones ask the same.
        answered = mapping.model_plan.given if mapping.model_plan else {}
        if not (answers := {name: answered[name] for name in _OF_OPENING if name in answered}):
            raise
        return open_sources(sources, mapping.with_defaults(answers))


def _nothing_to_forecast_from(file: FilePlan) -> Question:
    return Question(
        f"{file.name} has no column of numbers to forecast from, among {listed(file.columns)}.",
        Remedy("columns", "input"),
        way_out="Add the forecasts if they are absent.",
    )
