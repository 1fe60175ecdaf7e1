"""One station, lead time and event, for notebooks: a thin front on what the commands call."""

import math
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import TypeVar

import numpy as np
import pandas as pd

from logitcore.archives import Archive
from logitcore.archives.findings import WARNING, as_keyword, worded
from logitcore.arguments import as_day, as_names, as_threshold, one_of
from logitcore.errors import InputError
from logitcore.fitting.scores import score_named
from logitcore.inputs import input_selection, sets, variable_groups
from logitcore.inputs.cases import select_cases
from logitcore.inputs.data_warnings import notes_and_warnings
from logitcore.inputs.periods import months_label, parse_months
from logitcore.inputs.setup import Event, Setup
from logitcore.models.model import Model
from logitcore.studies import (
    forecast,
    importance,
    paper,
    reference_forecasts,
    shared_model,
    skill,
    two_setups,
    verification,
    what_if,
)
from logitcore.studies.importance.contributions import INTERCEPT, contributions_at
from logitcore.studies.importance.shortlist import shortlist_at
from logitcore.validation.curve import ValidationCurve, curve_of
from logitcore.validation.measure import Measure, Yardstick
from logitcore.validation.relaxed import relaxed_curve
from logitcore.validation.tuning import Tuning, parse_bound
from logitcore.words import listed

T = TypeVar("T")
SKILL = ("skill", "skill_low", "skill_high")


class Study:
    """The usable days of one station and lead time, and the commands' tables for them.

    Args:
        archive: from `logitcore.load`.
        station, lead: may be left out where there is only one. The lead is in hours.
        inputs: the name of a set, or a mix such as "prcp+mslp:h+mean:plain". By default
            "recommended".
        threshold, below: the event is an observation above the threshold, or below it.
        start, end: the first and last valid date.
        without: what to leave out of the inputs: a variable such as "mslp", its members
            ("mslp_e"), or an input; or a list of these.
        only: use just these inputs of the set, named as for `without`. The season is not added.
        months: use just the days of these months, such as [12, 1, 2] or "12,1,2".
        penalty: "lasso" or "ridge". Like `mu`, it sets the model of every method but `skill`.
        mu: the bound, or what chooses it: "auto" (the recommended one), "simplest" (the
            tightest that loses at most one point of skill against it), "aic" or "loo".
        reference: what skill is measured against: "climatology", "seasonal_climatology",
            "calibrated_run", "raw_ensemble", or a column of ready-made probabilities.
        score: what it is measured in, "ignorance" or "brier". Neither changes the model.
        groups: variables that count as one, as in {"Cloud": ["low_cloud", "mid_cloud"]}.
    """

    def __init__(
        self,
        archive: Archive,
        station: str | None = None,
        lead: int | None = None,
        inputs: str | None = None,
        threshold: float = 0.0,
        below: bool = False,
        start: date | str | None = None,
        end: date | str | None = None,
        without: str | Iterable[str] | None = None,
        only: str | Iterable[str] | None = None,
        months: int | str | Iterable[int] | None = None,
        penalty: str = "lasso",
        mu: float | str = "auto",
        reference: str = Measure.reference,
        score: str = Measure.score,
        groups: Mapping[str, str | Iterable[str]] | None = None,
    ) -> None:
        if not isinstance(archive, Archive):
            raise InputError(
                f"A Study needs an archive; got {type(archive).__name__}. "
                "Pass it through logitcore.load first."
            )
        if not isinstance(inputs, str | None):
            raise InputError(f"inputs must name a set or a mix; got {inputs!r:.80}.")
        station = _only(archive.stations, "station") if station is None else str(station)
        lead = _only(archive.leads(station), "lead") if lead is None else lead
        inputs = inputs or sets.RECOMMENDED
        event = Event(as_threshold(threshold), bool(below))
        self._archive = archive
        self._tuning = Tuning(one_of(penalty, ["lasso", "ridge"], "penalty"), _bound(mu))
        period = as_day(start, "start"), as_day(end, "end")
        out = input_selection.checked(archive, [inputs], as_names(without))
        picks = input_selection.checked(archive, [inputs], as_names(only), "pick from")
        self._setup = Setup(
            station,
            lead,
            inputs,
            event,
            *period,
            without=out,
            only=picks,
            months=parse_months(months),
        )
        self._cases = select_cases(archive, self._setup)
        self._measure = Measure(str(reference), score_named(score).name)
        self._yardstick = Yardstick.of(archive, event, self._cases, self._measure)
        self._groups = variable_groups.checked(archive, groups)

    def __repr__(self) -> str:
        cases, setup = self._cases, self._setup
        out = f", only {listed(setup.only)}" if setup.only else ""
        out += f", without {listed(setup.without)}" if setup.without else ""
        months = f" in {months_label(setup.months)}" if setup.months else ""
        return (
            f"<Study {setup.place}{' (simulated)' * self._archive.simulated}: "
            f"{setup.event.describe(self._archive)} on {cases.y.sum():,.0f} of "
            f"{len(cases.y):,} {cases.nouns.cases}{months}; "
            f"{len(cases.inputs):,} inputs ({setup.inputs}{out})>"
        )

    @property
    def X(self) -> pd.DataFrame:
        """A row a day and a column an input, in the inputs' own units."""
        names = [item.name for item in self._cases.inputs]
        return pd.DataFrame(self._cases.X, self._index(), names, copy=True)

    @property
    def y(self) -> pd.Series:
        """1 on days with the event, else 0."""
        return pd.Series(self._cases.y.astype(int), self._index(), name="event")

    @property
    def notes(self) -> tuple[str, ...]:
        """What was left out and why, and any warning: what a command writes to standard error."""
        archive, setup = self._archive, self._setup
        warnings: list[str | None] = [archive.threshold_warning(setup.event.threshold)]
        warnings += self._cases.warnings
        of_skill = list(self._yardstick.notes)
        with suppress(InputError):  # The methods that need the model give its refusal.
            held_out = self._model.held_out
            turn = shared_model.turn_note(archive, setup, self._model)
            one_day = shared_model.one_day_note(self._curve, held_out, self._yardstick)
            warnings += filter(None, [turn, one_day])
            of_skill.append(shared_model.seasonal_note(archive, setup, held_out, self._measure))
        own = notes_and_warnings([*self._cases.notes, *of_skill], list(filter(None, warnings)))
        absences = sets.absences(archive, setup.inputs)
        notes = (*archive.notes, *absences, *archive.not_among_doubts(own))
        said = dict.fromkeys(worded(note, as_keyword) for note in notes if note)
        return tuple(sorted(said, key=lambda note: note.startswith(WARNING)))

    def summary(self) -> pd.Series:
        """The model's bound, penalty λ, inputs in use, δ, and skill on unseen and training days."""
        fit, found = self._model.fit, self._yardstick.on(self._model.held_out).skill()
        sizes = {
            "mu": fit.mu,
            "lam": fit.lam,
            "active": np.count_nonzero(fit.coef),
            "delta": fit.delta,
        }
        skills = dict(zip(SKILL, found, strict=True))
        training = self._curve.training_skill_by(self._yardstick, fit.log_odds(self._cases.X))
        skills["training_skill"] = float(training)
        return pd.Series(sizes | skills, name=fit.penalty, dtype=float)

    def refitted_skill(self) -> float:
        """The skill of the lasso's inputs without shrinkage; NaN for a ridge, or for too many."""
        if self._tuning.penalty != "lasso":
            return math.nan
        relaxed = relaxed_curve(self._cases, self._curve, self._yardstick)
        step = relaxed.step(self._curve.bound(self._tuning.bound))
        return math.nan if step is None else float(relaxed.skill[step])

    def coefficients(self, scaled: bool = True) -> pd.Series:
        """The model's coefficients, for inputs scaled to variance 1.

        With `scaled=False` they are for the columns of `X` as they are, after "(intercept)". The
        log-odds are then `coef["(intercept)"] + X @ coef[X.columns]`.
        """
        if scaled not in (True, False):
            raise InputError(f"scaled must be True or False; got {scaled!r:.80}.")
        names, coef = [item.name for item in self._model.inputs], self._model.fit.coef
        if not scaled:
            if INTERCEPT in names:
                raise InputError(f"An input is called {INTERCEPT}, as the constant is. Rename it.")
            intercept, coef = self._model.fit.unscaled()
            names, coef = [INTERCEPT, *names], np.append(intercept, coef)
        return pd.Series(coef + 0.0, names, name="coef")  # + 0 turns −0 into 0.

    def probability(
        self,
        day: date | str | int,
        dials: Mapping[str, float] | None = None,
        *,
        forecasts: Mapping[str, float] | None = None,
        spread: float = 1.0,
        season: date | str | None = None,
        move: str = "all",
    ) -> float:
        """The model's probability for one day, with its forecasts as issued or as on What if.

        Args:
            day: the valid date or, in a table without dates, the number of a row, from 1.
            forecasts: What if's dials, as in {"prcp": 4, "mslp": 990}. Each moves all forecasts
                of a variable to a new mean, in the page's unit. Rain is scaled.
            dials: the same, but in the data's own unit, with a dial for each column that is no
                run or member. More rain is added to each member alike.
            spread: a factor on the members' distances from their mean.
            season: another date, which changes only the time of year.
            move: which forecasts the dials move: "all", the "run" or the "ensemble".
        """
        archive, model = self._archive, self._model
        changes = what_if.checked_changes(
            archive, model, self._cases, forecasts, dials, spread, season, move
        )
        issued = what_if.day_row(archive, self._setup, model, day)
        return float(model.predict(what_if.perturbed_day(archive, issued, *changes))[0])

    def effect(self, variable: str) -> pd.DataFrame:
        """The probability over the range of a variable, such as "mslp", with all else average.

        Its 95 % band runs from `low` to `high`.
        """
        axes = what_if.effect_axes(self._model)
        _, columns = axes[one_of(variable, axes, "variable")]
        shifts = what_if.shifts_of(self._archive, self._setup, self._model)
        return what_if.partial_effect(self._model, self._cases, columns, shifts)[0]

    def compare(self, other: "Study") -> pd.Series:
        """This model's skill over that of `other`, on the unseen days that both have.

        Both must be studies of one archive, station and event. The score is this study's.
        """
        if not isinstance(other, Study) or other._archive.digest != self._archive.digest:
            raise InputError(f"compare needs a Study of the same archive; got {other!r:.80}.")
        two_setups.require_same_outcome(other._setup, self._setup)
        score = self._measure.score
        a, b = (
            two_setups.unseen_scores(s._archive, s._setup, s._tuning, score) for s in (other, self)
        )
        table, found = two_setups.on_common_days(a, b, self._archive.dated)
        scores = {"n": len(table), "score": table["b"].mean(), "other_score": table["a"].mean()}
        return pd.Series(scores | dict(zip(SKILL, found, strict=True)), dtype=float)

    def run_and_ensemble(self) -> pd.DataFrame:
        """At every lead, the skill of the run alone, of the ensemble alone, and the difference."""
        archive, setup = self._archive, self._setup
        leads = archive.leads(setup.station)
        found = _at_leads(lambda one: paper.sources(archive, one, self._tuning), setup, leads)
        return paper.sources_table(found)

    def skill(
        self,
        score: str | None = None,
        *,
        sets: str | Iterable[str] | None = None,
        against: str = "climatology",
        every_lead: bool = False,
        without: str | Iterable[str] | None = None,
    ) -> pd.DataFrame:
        """The table of `logitcore skill`: the paper's ridge, whatever the penalty and bound.

        Args:
            score: "ignorance" or "brier", by default the study's. The ridge is fitted by it too.
            sets: the sets of inputs to compare, in place of the study's. "picked" is its `only`.
            against: "climatology" for the study's reference, or "previous" for the set before.
            every_lead: for all the station's leads, but those with too few days for a fit.
            without: more to leave out of `sets`, which the study's own set need not have.
        """
        scored = score_named(self._measure.score if score is None else score).name
        stepwise = one_of(against, ["climatology", "previous"], "against") == "previous"
        archive, setup = self._archive, self._setup
        names = as_names(sets) or [setup.set_name]
        whole = [setup.with_set(name).inputs for name in names]
        out = input_selection.checked(archive, whole, as_names(without))
        setup = replace(setup, without=(*setup.without, *out))
        leads = archive.leads(setup.station) if every_lead else [setup.lead]
        tables = _at_leads(
            lambda one: skill.skill_at(
                archive, one, names, scored, stepwise=stepwise, reference=self._measure.reference
            )[0],
            setup,
            leads,
        )
        table = pd.concat(tables.values(), ignore_index=True)
        return table if sets else table[skill.COLUMNS]

    def contributions(self) -> pd.DataFrame:
        """The table of `logitcore contributions`."""
        given = self._archive, self._setup, self._tuning, self._measure, self._groups
        return contributions_at(*given)[0]

    def importance(self) -> pd.DataFrame:
        """The table of `logitcore importance`."""
        given = self._archive, self._setup, self._tuning, self._measure, self._groups
        return importance.importance_at(*given)[0]

    def shortlist(self) -> pd.DataFrame:
        """The table of `logitcore shortlist`."""
        return shortlist_at(self._archive, self._setup, self._tuning, self._measure)[0]

    def verify(self, score: str | None = None, *, unseen: date | str | None = None) -> pd.DataFrame:
        """The table of `logitcore verify`.

        `unseen` is the test: "folds", "loo", or a date from which on the days are held out. By
        default it is the test behind the model's own skill. `score` replaces the study's.
        """
        measure = self._measure
        if score is not None:
            measure = replace(measure, score=score_named(score).name)
        archive, setup = self._archive, self._setup
        test = reference_forecasts.parse_unseen(archive, unseen)
        if isinstance(test, date):
            forecasts = reference_forecasts.from_date(archive, setup, self._tuning, test, measure)
        else:
            forecasts = reference_forecasts.beside_model(archive, setup, self._model, test, measure)
        return verification.verification_table(setup, forecasts)

    def forecast(
        self, day: date | str | None = None, thresholds: Iterable[float] | None = None
    ) -> pd.DataFrame:
        """The table of `logitcore forecast`, for every lead: the week from `day`, as forecast then.

        With no day: the coming days if the archive has them, else a recent week. With no
        thresholds: the study's event and, for rain, 0.2 (on ERA5, 0.5), 1, 5 and 10 mm.
        """
        archive = self._archive
        events = forecast.events_of(archive, self._setup.event, thresholds)
        setup = replace(self._setup, event=events[0])
        return forecast.forecast_at(archive, setup, events, as_day(day, "day"), self._tuning)[0]

    @cached_property
    def _curve(self) -> ValidationCurve:
        return curve_of(self._cases, self._tuning.penalty)

    @cached_property
    def _model(self) -> Model:
        return Model.on(self._curve, self._tuning.bound)

    def _index(self) -> pd.Index:
        if self._archive.dated:
            return pd.DatetimeIndex(self._cases.rows["date"], name="date")
        return self._cases.rows.index.rename("row")


def _at_leads(work: Callable[[Setup], T], setup: Setup, leads: Iterable[int]) -> dict[int, T]:
    """The result of `work` at each lead that allows it. If none does, the first refusal."""
    found, refusals = {}, []
    for lead in leads:
        try:
            found[lead] = work(replace(setup, lead=lead))
        except InputError as error:
            refusals.append(error)
    if not found:
        raise refusals[0]
    return found


def _only(options: tuple[T, ...], name: str) -> T:
    if len(options) > 1:
        raise InputError(
            f"There are {len(options)} {name}s. Give {name}=, one of {listed(options)}."
        )
    return options[0]


def _bound(mu: float | str) -> float | str:
    with suppress(ValueError):
        return parse_bound(str(mu))
    raise InputError(
        f'mu must be a number of 0 or more, "auto", "simplest", "aic" or "loo"; got {mu!r:.80}.'
    )
