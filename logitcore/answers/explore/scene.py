"""Explore's live view of a validation curve, as a scene."""

from dataclasses import replace

import numpy as np

from logitcore.answers.explore import by_variable, paths, scores, sentences
from logitcore.answers.explore.by_variable import INPUT, VariablePaths
from logitcore.answers.explore.scores import SKILL
from logitcore.archives import Archive
from logitcore.drawing.live import Arrival, Exact, Jump, Panel, Scene, Switch, Table
from logitcore.errors import InputError
from logitcore.fitting.fit import Fit
from logitcore.inputs import input_selection, sets
from logitcore.inputs.cases import select_cases
from logitcore.inputs.features import Input
from logitcore.inputs.setup import Setup
from logitcore.inputs.variable_groups import Groups
from logitcore.studies import shared_model
from logitcore.studies.cache import cached
from logitcore.studies.measured_curve import MeasuredCurve, measured
from logitcore.studies.variable_weights import variables
from logitcore.validation.comparison import change_of_skill
from logitcore.validation.curve import ValidationCurve, validation_curve
from logitcore.validation.measure import Measure
from logitcore.validation.references import CLIMATOLOGY
from logitcore.validation.relaxed import RelaxedCurve, relaxed_curve


def explore_scene(
    archive: Archive, setup: Setup, penalty: str, sketch: bool, measure: Measure, groups: Groups
) -> Scene:
    """The scene for a set-up and a penalty, "lasso" or "ridge", without the other lead times.

    A `sketch` is of the coarse curve, and leaves out what only the exact one can tell.
    """
    found = measured(archive, setup, penalty, sketch, measure)
    curve, (out, whole, remark) = found.curve, comparison(found)
    every = [*sets.resolve(archive, setup.inputs), *curve.inputs]
    strokes = paths.strokes_by_group(every)
    named = paths.NamedPath(curve.path, curve.inputs, curve.groups(), strokes, curve.auto)
    panels: list[Panel] = [paths.path_chart(named), paths.bars(named, out, sketch)]
    control, switch = paths.bound_control(named, _jumps(curve)), None
    if by := default_by(found, groups):
        parts = cached(variables, archive, setup, groups)
        summed = VariablePaths(archive, named, parts, groups, every)
        panels = [replace(panel, only=INPUT) for panel in panels]
        panels += [summed.chart(), summed.bars(out, sketch)]
        notches = [replace(notch, only=INPUT) for notch in control.notches]
        control = replace(control, notches=[*notches, *summed.notches()])
        switch = Switch("The paths", by_variable.CHOICES, by)
    panels += [
        scores.skill_chart(found, whole, named.mu_axis),
        scores.delta_chart(curve.path, named.mu_axis),
        *scores.lead_charts(found, bool(whole)),
    ]
    tables = own_tables(found, groups)
    if not sketch:
        tables.append(scores.at_own_best(found))
    if whole:
        tables.append(scores.with_all_inputs(whole))
    return Scene.of("explore", sentences.headline(found), [control], tables, panels, remark, switch)


def default_by(found: MeasuredCurve, groups: Groups) -> str | None:
    """What the paths open by, or None if there is no choice. No knock-out changes it."""
    out = _knocked_out(found.archive, found.setup)
    return by_variable.default([*found.curve.inputs, *out], groups)


def comparison(found: MeasuredCurve) -> tuple[tuple[Input, ...], MeasuredCurve | None, str]:
    """The inputs that are knocked out, the curve with all inputs, and the remark on the change."""
    archive, setup, penalty = found.archive, found.setup, found.curve.path.penalty
    if not (out := _knocked_out(archive, setup)):
        return (), None, ""
    if found.coarse:
        return out, None, "The comparison with all inputs follows."
    try:
        whole = measured(archive, replace(setup, without=()), penalty, False, found.measure)
        return out, whole, cached(_change, archive, setup, penalty, found.measure)
    except InputError as error:
        return out, None, f"There is no comparison with all inputs. {error}"


def _change(archive: Archive, setup: Setup, penalty: str, measure: Measure) -> str:
    found, whole = (
        measured(archive, one, penalty, False, measure)
        for one in (setup, replace(setup, without=()))
    )
    return sentences.knocked_out(change_of_skill(whole.curve, found.curve, whole.yardstick), found)


def _knocked_out(archive: Archive, setup: Setup) -> tuple[Input, ...]:
    if not setup.without:
        return ()
    inputs = input_selection.picked(archive, setup.inputs, setup.only)
    return input_selection.named(inputs, setup.without)


def exact_values(found: MeasuredCurve, fit: Fit, mu: float, groups: Groups) -> Exact:
    """The numbers of the exact `fit` at `mu`, which replace the interpolated ones there."""
    skill, training = found.skill(fit), float(found.training_skill(fit))
    values: dict[str, float | str | np.ndarray] = {
        **paths.exact_numbers(fit),
        **dict(zip(SKILL, skill, strict=True)),
        "interval": np.array(skill[1:]),
        "weight": cached(variables, found.archive, found.setup, groups).weights(fit.coef),
        "training": training,
        "gap": sentences.gap(training, skill.value),
        "status": f"by {found.curve.method}",
    }
    if seasonal := found.seasonal():
        value, *ends = seasonal.skill(fit)
        values |= {"seasonal": value, "seasonal_interval": np.array(ends)}
    return Exact(mu, values)


def own_numbers(exact: Exact, by: str | None = None) -> Arrival:
    """The exact fit at the chosen lead time, which also says where control and switch stand."""
    return Arrival("own", exact=exact, moves_control=True, switches_to=by)


def lead_numbers(own: MeasuredCurve, other: Setup, mu: float) -> list[Arrival]:
    """Skill and δ at another lead: over all bounds, exactly at the chosen one, and at its best."""
    archive, penalty, reference = own.archive, own.curve.path.penalty, own.yardstick.reference
    if reference.name != CLIMATOLOGY and (
        reference.name not in cached(shared_model.offered_references, archive, other)
    ):
        raise InputError(f"At {other.lead} h, {reference.phrase} is missing.")
    found, fit = measured(archive, other, penalty, True, own.measure), None
    if found.curve.reaches(mu):
        fit = cached(shared_model.model_at, archive, other, penalty, True, mu).fit
    return [along_bounds(found, mu, fit), Arrival(f"best{other.lead}", scores.at_own_best(found))]


def along_bounds(found: MeasuredCurve, mu: float, fit: Fit | None) -> Arrival:
    """Another lead's skill and δ as far as its curve goes, and those of its `fit` at `mu`."""
    path, curve, lead = found.curve.path, found.table, found.setup.lead
    names, delta = [f"{name}{lead}" for name in SKILL], f"delta{lead}"
    linear = {ours: curve[name].to_numpy() for ours, name in zip(names, SKILL, strict=True)}
    linear[delta] = np.asarray(np.interp(curve["mu"], path.mu, path.delta))
    table = Table(curve["mu"].to_numpy(), linear, ends=not path.complete)
    exact = None
    if fit:
        exact = Exact(mu, dict(zip([*names, delta], [*found.skill(fit), fit.delta], strict=True)))
    return Arrival(f"lead{lead}", table, exact)


def all_inputs_numbers(whole: MeasuredCurve) -> list[Arrival]:
    """A lead's skill with nothing knocked out, over all bounds."""
    return [Arrival(f"whole{whole.setup.lead}", scores.with_all_inputs(whole))]


def other_leads(archive: Archive, setup: Setup) -> list[Setup]:
    """The set-up at each other lead time."""
    return [replace(setup, lead=h) for h in archive.leads(setup.station) if h != setup.lead]


def with_none_out(archive: Archive, setup: Setup) -> list[Setup]:
    """During a knock-out, the `other_leads` with all inputs. Otherwise none."""
    return other_leads(archive, replace(setup, without=())) if _knocked_out(archive, setup) else []


def relaxed_lasso(archive: Archive, setup: Setup, measure: Measure) -> RelaxedCurve:
    """The relaxed lasso on the shared curve, for `cached`."""
    curve = cached(validation_curve, archive, setup, "lasso", False)
    yardstick = shared_model.yardstick_of(archive, setup, measure)
    return relaxed_curve(select_cases(archive, setup), curve, yardstick)


def refitted_numbers(found: MeasuredCurve, relaxed: RelaxedCurve, mu: float) -> list[Arrival]:
    """The relaxed lasso's line, and its sentence at every bound and exactly at `mu`."""
    if len(relaxed.mu) < 2:
        return []
    bounds = np.union1d(found.curve.path.mu, found.table["mu"])
    below = np.nextafter(bounds, 0)  # a row's words hold back to the row before
    said = Table(bounds, held={"refit": [sentences.refit(found, relaxed, at) for at in below]})
    at_mu: dict[str, float | str] = {"refit": sentences.refit(found, relaxed, mu)}
    if step := relaxed.step(mu):
        at_mu["refitted"] = float(relaxed.skill[step])
    exact = Exact(mu, at_mu)
    return [Arrival("refitted", scores.refitted_steps(relaxed)), Arrival("refit", said, exact)]


def own_tables(found: MeasuredCurve, groups: Groups) -> list[Table]:
    """The chosen lead's numbers over all bounds."""
    path, ends = found.curve.path, list(SKILL[1:])
    training = found.training_skill(path)
    weight = cached(variables, found.archive, found.setup, groups).weights(path.coef)
    skills = {name: found.table[name].to_numpy() for name in SKILL}
    skills["interval"] = found.table[ends].to_numpy()
    if seasonal := found.seasonal():
        skills["seasonal"] = seasonal.table["skill"].to_numpy()
        skills["seasonal_interval"] = seasonal.table[ends].to_numpy()
    bounds = found.table["mu"].to_numpy()
    gaps = list(map(sentences.gap, np.interp(bounds, path.mu, training), skills["skill"]))
    said = {"gap": gaps, "refit": [""] * len(gaps)}  # until the relaxed lasso arrives
    return [paths.path_table(path, training=training, weight=weight), Table(bounds, skills, said)]


def _jumps(found: ValidationCurve) -> list[Jump]:
    case, cases = found.nouns.case, found.nouns.cases
    jumps = [
        ("simplest", "Simplest", "The tightest bound within one point of the recommended skill"),
        ("auto", "Recommended", f"The bound to trust on unseen {cases}"),
        ("aic", "Best AIC", "The paper's choice: a good fit, less a charge for each input"),
        ("loo", "Best leave-one-out", f"The paper's formula for the score of a {case} left out"),
    ]
    return [Jump(label, found.bound(name), name, tip) for name, label, tip in jumps]
