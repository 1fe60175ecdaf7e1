"""Each ready view: its chart and findings as they come, and its set-up on a full page."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from logitcore.answers import skill as skill_view
from logitcore.answers.paper import figures, findings
from logitcore.answers.paper.findings import Finding
from logitcore.answers.what_if.figures import effect
from logitcore.archives import Archive
from logitcore.drawing.charts import Chart
from logitcore.errors import InputError
from logitcore.inputs import sets
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.studies import paper, skill
from logitcore.studies.cache import cached
from logitcore.validation.curve import ValidationCurve, validation_curve
from pages.shell import jobs, progress

SCORE = "ignorance"


class Stage(NamedTuple):
    """A view as far as it is computed."""

    chart: Chart
    findings: list[Finding]
    notes: tuple[str, ...] = ()
    """Reasons not to trust it."""
    to_come: str = ""


@dataclass(frozen=True)
class View:
    """A ready view, with the full page that continues it and the choices that this page needs."""

    title: str
    stages: Callable[[Archive, Setup], Iterator[Stage]]
    method: str
    page: str
    button: str
    link: Mapping[str, str] = field(default_factory=dict)
    over_leads: bool = False


def _sets(archive: Archive, setup: Setup) -> Iterator[Stage]:
    names, leads = sets.paper_sets(archive), archive.leads(setup.station)
    planned = skill.plan(archive, setup, names, leads)
    assessments: dict[Setup, skill.Assessment] = {}
    deltas: dict[Setup, Any] = {}
    refusals: list[str] = []

    def fill(results: dict[Setup, Any], work: Callable[..., Any], due: list[Setup]) -> None:
        for batch in jobs.as_ready(work, archive, [(one, SCORE) for one in due]):
            results.update(entry for entry in batch if not isinstance(entry[1], InputError))
            refusals.extend(str(result) for _, result in batch if isinstance(result, InputError))
        if not assessments:
            raise InputError(refusals[0])

    def stage(to_come: str) -> Stage:
        table = skill.skill_table(planned, assessments, deltas, stepwise=True)
        found = []
        for name, rows in table.groupby("inputs", sort=False):
            found.append(findings.of_step(archive, rows, setup.lead))
            if name == "IV":
                found.append(findings.of_delta(rows, len(sets.resolve(archive, "IV"))))
        found += findings.of_absent(names)
        chart = Chart(
            "Does each set of inputs beat the one before?",
            findings.answer_on_sets(table, setup.lead),
            skill_view.skill_figure(archive, setup, table, names, leads, SCORE, False),
            table,
        )
        warnings = [text for one in assessments.values() for text in one.warnings]
        return Stage(chart, found, (*refusals[:1], *warnings[:1]), to_come)

    if len(names) > 2:  # The last set is by far the slowest.
        fill(assessments, skill.assess, [one for row in planned for one in row[:-1]])
        yield stage(f"Set {names[-1]}")
    fill(assessments, skill.assess, [one for row in planned for one in row])
    yield stage("Bars on δ")
    fill(deltas, skill_view.deltas_of, list(assessments))
    yield stage("")


def _curve(archive: Archive, setup: Setup) -> ValidationCurve:
    return cached(validation_curve, archive, setup, "lasso", False)


def _selection(archive: Archive, setup: Setup) -> paper.Selection:
    return paper.selection(archive, setup, _curve(archive, setup))


def _lasso(archive: Archive, setup: Setup) -> Iterator[Stage]:
    curve, found = _curve(archive, setup), cached(_selection, archive, setup)
    yield Stage(figures.lasso(curve, found), findings.of_selection(curve, found), curve.warnings)


def _pressure(archive: Archive, setup: Setup) -> Iterator[Stage]:
    found = cached(paper.parabola, archive, setup)
    cases = cached(select_cases, archive, setup)
    chart = effect(found.model, cases, *paper.pressure_axis(found.model))
    chart = chart._replace(question="How does the chance of rain change with pressure?")
    if not found.model.fit.coef[paper.pressure_axis(found.model)[1]].any():
        chart = chart._replace(answer="It does not: the lasso leaves pressure out here.")
    yield Stage(chart, findings.of_parabola(found), cases.warnings)


def _ensemble(archive: Archive, setup: Setup) -> Iterator[Stage]:
    calls = [(replace(setup, lead=lead),) for lead in archive.leads(setup.station)]
    results = progress.results("Lead times", paper.sources, archive, calls)
    found = {one.lead: result for one, result in results.items()}
    warnings = cached(select_cases, archive, next(iter(results))).warnings
    yield Stage(figures.sources(found), findings.of_sources(found), warnings)


def _over_fitting(archive: Archive, setup: Setup) -> Iterator[Stage]:
    found = paper.over_fitting(curve := _curve(archive, setup))
    chart = figures.over_fitting(curve, found)
    yield Stage(chart, findings.of_over_fitting(curve, found), curve.warnings)


VIEWS: dict[paper.Experiment, View] = {
    "sets": View(
        "Sets I to IV",
        _sets,
        "Ridge fits on all days, with the penalty chosen by leave-one-out. A set counts as gaining "
        "if it is clearly better at a third of the lead times; set I, at its last lead up to day "
        "9. It counts as not gaining if a gain of 2 % is ruled out at over two thirds of them. "
        "δ counts as far fewer if it stays below half the inputs.",
        "skill",
        "Open on Skill",
        {"against": "previous"},
        over_leads=True,
    ),
    "lasso": View(
        "Six-month lasso",
        _lasso,
        "The lasso on the set *summary* and the first six months. The bound μ limits the sum of "
        "the coefficients' sizes. Grey lines are inputs that drop out earlier. The longest "
        "survivor counts as settled if 95 % of the random halves say the same.",
        "explore",
        "Drag the bound on Explore",
        {"mu": "aic"},
    ),
    "pressure": View(
        "Pressure parabola",
        _pressure,
        "The lasso on *summary* at its recommended bound. The paper moved the run's pressure "
        "alone, on six months. Here run and ensemble move together, on all days, since the lasso "
        "may keep either. The peak's interval comes from fits on random halves of the days, and "
        "agrees if it lies within 3 hPa of the paper's.",
        "what-if",
        "Move the pressure on What if",
        {"effect": paper.PRESSURE},
    ),
    "ensemble": View(
        "Ensemble takes over",
        _ensemble,
        "The lasso on *recommended* and all days, fitted again without the ensemble and without "
        "the run. The paper judged by the coefficients of *summary*; this view judges by skill on "
        "unseen days.",
        "importance",
        "Open on Importance",
        {"over": "lead"},
        over_leads=True,
    ),
    "over-fitting": View(
        "Over-fitting",
        _over_fitting,
        "The lasso on set IV and the first six months. Cross-validation hides a tenth of the "
        "period, fits on the rest, and scores the hidden days.",
        "explore",
        "Drag the bound on Explore",
    ),
}
