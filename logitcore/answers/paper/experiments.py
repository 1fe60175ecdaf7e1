"""The paper's experiments: how each is made, and its chart and findings on any data."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from logitcore.answers import skill as skill_view
from logitcore.answers.answer import Answer
from logitcore.answers.caption import caption, days_of, inputs_of, score_of
from logitcore.answers.paper import figures, findings, verdicts
from logitcore.answers.paper.findings import Finding
from logitcore.answers.what_if.figures import effect
from logitcore.archives import Archive
from logitcore.errors import InputError
from logitcore.inputs import sets
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.studies import paper, paper_sets, skill
from logitcore.studies.cache import cached
from logitcore.validation.cross_validation import method_for
from logitcore.validation.curve import ValidationCurve, validation_curve

SCORE = "ignorance"
ABOUT = (
    "Repeat an experiment from Bröcker's paper on rain forecasts, and compare the results. "
    "Each sets its own inputs and days."
)
FINE_PRINT = (
    "The station, lead time and threshold are the chosen ones, unless the simulator stands in. "
    "Ranges in brackets are 95 % intervals.",
    "A finding agrees or differs only if the whole interval, or 95 % of the random halves of the "
    "days, say so. Without clear skill there is no verdict on inputs. A single lead time counts as "
    "clear only after allowing for how many were tried. What the paper's column has in brackets is "
    "not judged.",
    "The paper used ECMWF forecasts for Heligoland from 2001 to 2005. They are not public, so its "
    "own numbers cannot be reproduced.",
)


class Outcome(NamedTuple):
    """What an experiment gives on some data."""

    chart: Answer
    findings: list[Finding]
    warnings: Sequence[str]


@dataclass(frozen=True)
class ReadyView:
    """An experiment, with the full page that continues it and the choices that this page needs."""

    title: str
    run: Callable[[Archive, Setup], Outcome]
    method: str
    page: str
    button: str
    link: Mapping[str, str] = field(default_factory=dict)
    over_leads: bool = False


def answers(archive: Archive, ready: ReadyView, outcome: Outcome) -> tuple[Answer, Answer]:
    """The experiment's chart, and its findings beside the paper's."""
    chart = replace(outcome.chart, fine_print=[ready.method, *FINE_PRINT])
    return chart, verdicts.answer(outcome.findings, archive.simulated, chart.caption)


def stand_in(simulated: Archive) -> Setup:
    """What is chosen where the simulator replaces data that lacks something."""
    return Setup(simulated.stations[0], 48)


def plan_of_sets(archive: Archive, setup: Setup) -> list[list[Setup]]:
    """For each lead time, the set-ups of the paper's sets."""
    return skill.plan(archive, setup, sets.paper_sets(archive), archive.leads(setup.station))


def of_sets(archive: Archive, setup: Setup, last: bool = True, bars: bool = True) -> Outcome:
    """Each set against the one before. Without the `last` set or the `bars` on δ, it is sooner."""
    planned = plan_of_sets(archive, setup)
    due = [one for row in planned for one in (row if last else row[:-1])]
    assessments, refusals = _each(skill.assess, archive, due, SCORE)
    deltas = _each(skill_view.deltas_of, archive, assessments, SCORE)[0] if bars else {}
    chart = skill_view.skill_answer(archive, setup, planned, assessments, deltas, SCORE, "previous")
    table = skill.skill_table(planned, assessments, deltas, stepwise=True)
    found = []
    for step in paper_sets.steps(archive, planned, assessments):
        found.append(findings.of_step(archive, step))
        if step.name == "IV":
            found.append(findings.of_delta(step, len(sets.resolve(archive, "IV"))))
    found += findings.of_absent(sets.paper_sets(archive))
    chart = replace(
        chart,
        question="Does each set of inputs beat the one before?",
        sentence=findings.answer_on_sets(table, setup.lead),
    )
    warnings = [text for one in assessments.values() for text in one.warnings]
    return Outcome(chart, found, [*refusals, *warnings[:1]])


def _lasso(archive: Archive, setup: Setup) -> Outcome:
    curve, found = _curve(archive, setup), cached(_selection, archive, setup)
    source = _caption(archive, [setup], f"Lasso path; AIC is lowest at μ = {found.mu:.3g}")
    chart = figures.lasso(curve, found, source)
    return Outcome(chart, findings.of_selection(curve, found), curve.warnings)


def _pressure(archive: Archive, setup: Setup) -> Outcome:
    found, cases = cached(paper.parabola, archive, setup), cached(select_cases, archive, setup)
    _, columns = paper.pressure_axis(found.model)
    chart = effect(archive, setup, found.model, paper.PRESSURE)
    chart = replace(chart, question="How does the chance of rain change with pressure?")
    if not found.model.fit.coef[columns].any():
        chart = replace(chart, sentence="It does not: the lasso leaves pressure out here.")
    return Outcome(chart, findings.of_parabola(found), cases.warnings)


def _ensemble(archive: Archive, setup: Setup) -> Outcome:
    setups = [replace(setup, lead=lead) for lead in archive.leads(setup.station)]
    results, refusals = _each(paper.sources, archive, setups)
    found = {one.lead: result for one, result in results.items()}
    model = "Lasso at its recommended bound, fitted again without the ensemble and without the run"
    chart = figures.sources(found, _caption(archive, list(results), model))
    warnings = cached(select_cases, archive, next(iter(results))).warnings
    return Outcome(chart, findings.of_sources(found), [*refusals, *warnings])


def _over_fitting(archive: Archive, setup: Setup) -> Outcome:
    found = paper.over_fitting(curve := _curve(archive, setup))
    source = _caption(archive, [setup], f"Lasso path up to μ = {curve.path.mu[-1]:.3g}")
    chart = figures.over_fitting(curve, found, source)
    return Outcome(chart, findings.of_over_fitting(curve, found), curve.warnings)


def _curve(archive: Archive, setup: Setup) -> ValidationCurve:
    return cached(validation_curve, archive, setup, "lasso", False)


def _selection(archive: Archive, setup: Setup) -> paper.Selection:
    return paper.selection(archive, setup, _curve(archive, setup))


def _each(
    work: Callable[..., Any], archive: Archive, setups: Iterable[Setup], *more: str
) -> tuple[dict[Setup, Any], list[str]]:
    """The result for each set-up that allows one, and a sentence if any does not."""
    results, refusals = {}, []
    for setup in setups:
        try:
            results[setup] = cached(work, archive, setup, *more)
        except InputError as error:
            refusals.append(error)
    if not results:
        raise refusals[0]
    missing = f"{len(refusals)} of {len(refusals) + len(results)} fits are missing."
    return results, [f"{missing} {error}" for error in refusals[:1]]


def _caption(archive: Archive, setups: Sequence[Setup], model: str) -> str:
    """Of fits on one set of inputs."""
    samples = [cached(select_cases, archive, one) for one in setups]
    methods = sorted({method_for(cases.y) for cases in samples})
    return caption(
        archive,
        setups,
        days=days_of(archive, *(cases.rows["date"] for cases in samples)),
        inputs=inputs_of(archive, setups[0], *(len(cases.inputs) for cases in samples)),
        model=model,
        score=score_of(SCORE, "climatology", " or ".join(methods)),
    )


VIEWS: dict[paper.Experiment, ReadyView] = {
    "sets": ReadyView(
        "Sets I to IV",
        of_sets,
        "Ridge fits on all days, with the penalty chosen by leave-one-out. A verdict rests on the "
        "mean gain over the finding's lead times: day 9 for set I; up to 120 h and from 192 h for "
        "II; all for III and IV. Its interval allows for what a longer record would add, so it is "
        "not the chart's. “Added skill” agrees above 0 and differs below 1 %. “Next to nothing” "
        "agrees below 2 % and differs above 1 %. δ agrees below a third of the inputs, on average, "
        "and differs above two thirds.",
        "skill",
        "Open on Skill",
        {"against": "previous"},
        over_leads=True,
    ),
    "lasso": ReadyView(
        "Six-month lasso",
        _lasso,
        "The lasso on the set “summary” and the first six months. The bound μ limits the sum of "
        "the coefficients' sizes. Grey lines are inputs that drop out earlier. The longest "
        "survivor is judged at 24 to 72 h, and can agree only if the run's rain and pressure "
        "compete with it.",
        "explore",
        "Drag the bound on Explore",
        {"mu": "aic"},
    ),
    "pressure": ReadyView(
        "Pressure parabola",
        _pressure,
        "The lasso on “summary” at its recommended bound. The paper moved the run's pressure "
        "alone, on six months. Here run and ensemble move together, on all days, since the lasso "
        "may keep either. The peak's interval comes from fits on random halves of the days, and "
        "agrees if it lies within 3 hPa of the paper's.",
        "what-if",
        "Move the pressure on What if",
        {"effect": paper.PRESSURE},
    ),
    "ensemble": ReadyView(
        "Ensemble takes over",
        _ensemble,
        "The lasso on “recommended” and all days, fitted again without the ensemble and without "
        "the run. The paper judged by the coefficients of “summary”; this view judges by skill on "
        "unseen days. It agrees if the run is clearly ahead before 120 h and the ensemble after. "
        "It differs if the ensemble is ahead at 24 h, or the run still is from 192 h on, or later "
        "than the ensemble.",
        "importance",
        "Open on Importance",
        {"over": "lead"},
        over_leads=True,
    ),
    "over-fitting": ReadyView(
        "Over-fitting",
        _over_fitting,
        "The lasso on set IV and the first six months. Cross-validation hides a tenth of the "
        "period, fits on the rest, and scores the hidden days.",
        "explore",
        "Drag the bound on Explore",
    ),
}
