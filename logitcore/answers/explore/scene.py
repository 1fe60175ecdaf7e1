"""Explore's live view of a validation curve, as a scene."""

from dataclasses import replace

import numpy as np

from logitcore.answers.explore import paths, scores, sentences
from logitcore.answers.explore.scores import SKILL
from logitcore.archives import Archive
from logitcore.drawing.live import Arrival, Exact, Jump, Scene, Table
from logitcore.errors import InputError
from logitcore.fitting.fit import Fit
from logitcore.inputs import input_selection, sets
from logitcore.inputs.cases import select_cases
from logitcore.inputs.features import Input
from logitcore.inputs.setup import Setup
from logitcore.studies import shared_model
from logitcore.studies.cache import cached
from logitcore.validation.comparison import change_of_skill
from logitcore.validation.curve import ValidationCurve, validation_curve
from logitcore.validation.relaxed import RelaxedCurve, relaxed_curve


def explore_scene(archive: Archive, setup: Setup, penalty: str, sketch: bool) -> Scene:
    """The scene for a set-up and a penalty, "lasso" or "ridge", without the other lead times.

    A `sketch` is of the coarse curve, and leaves out what only the exact one can tell.
    """
    found = cached(validation_curve, archive, setup, penalty, sketch)
    out, whole, remark = comparison(archive, setup, penalty, sketch)
    strokes = paths.strokes_by_group([*sets.resolve(archive, setup.inputs), *found.inputs])
    named = paths.NamedPath(found.path, found.inputs, found.groups(), strokes, found.auto)
    panels = [
        paths.path_chart(named),
        paths.bars(named, out, sketch),
        scores.skill_chart(found, whole, named.mu_axis, sketch),
        scores.delta_chart(found.path, named.mu_axis),
        *scores.lead_charts(archive.leads(setup.station), setup.lead, bool(whole)),
    ]
    tables = own_tables(found)
    if not sketch:
        tables.append(scores.at_own_best(found, setup.lead))
    if whole:
        tables.append(scores.with_all_inputs(whole, setup.lead))
    control = paths.bound_control(named, _jumps(found))
    return Scene.of("explore", sentences.headline(found), [control], tables, panels, remark)


def comparison(
    archive: Archive, setup: Setup, penalty: str, sketch: bool
) -> tuple[tuple[Input, ...], ValidationCurve | None, str]:
    """The inputs that are knocked out, the curve with all inputs, and the remark on the change."""
    if not (out := _knocked_out(archive, setup)):
        return (), None, ""
    if sketch:
        return out, None, "The comparison with all inputs follows."
    try:
        whole = cached(validation_curve, archive, replace(setup, without=()), penalty, False)
        return out, whole, cached(_change, archive, setup, penalty)
    except InputError as error:
        return out, None, f"There is no comparison with all inputs. {error}"


def _change(archive: Archive, setup: Setup, penalty: str) -> str:
    found, whole = (
        cached(validation_curve, archive, one, penalty, False)
        for one in (setup, replace(setup, without=()))
    )
    return sentences.knocked_out(change_of_skill(whole, found), found)


def _knocked_out(archive: Archive, setup: Setup) -> tuple[Input, ...]:
    if not setup.without:
        return ()
    inputs = input_selection.picked(archive, setup.inputs, setup.only)
    return input_selection.named(inputs, setup.without)


def exact_values(found: ValidationCurve, fit: Fit, mu: float) -> Exact:
    """The numbers of the exact `fit` at `mu`, which replace the interpolated ones there."""
    skill, training = found.held_out(fit).skill(), float(found.training_skill(fit.train_score))
    return Exact(
        mu,
        {
            **paths.exact_numbers(fit),
            **dict(zip(SKILL, skill, strict=True)),
            "training": training,
            "gap": sentences.gap(training, skill.value),
            "status": f"by {found.method}",
        },
    )


def own_numbers(exact: Exact) -> Arrival:
    """The exact fit at the chosen lead time, which also says where the control stands."""
    return Arrival("own", exact=exact, moves_control=True)


def lead_numbers(archive: Archive, other: Setup, penalty: str, mu: float) -> list[Arrival]:
    """Skill and δ at another lead: over all bounds, exactly at the chosen one, and at its best."""
    found = cached(validation_curve, archive, other, penalty, True)
    fit = None
    if found.reaches(mu):
        fit = cached(shared_model.model_at, archive, other, penalty, True, mu).fit
    best = Arrival(f"best{other.lead}", scores.at_own_best(found, other.lead))
    return [along_bounds(found, other.lead, mu, fit), best]


def along_bounds(found: ValidationCurve, lead: int, mu: float, fit: Fit | None) -> Arrival:
    """Another lead's skill and δ as far as its curve goes, and those of its `fit` at `mu`."""
    path, curve, delta = found.path, found.table, f"delta{lead}"
    names = [f"{name}{lead}" for name in SKILL]
    linear = {ours: curve[name].to_numpy() for ours, name in zip(names, SKILL, strict=True)}
    linear[delta] = np.asarray(np.interp(curve["mu"], path.mu, path.delta))
    table = Table(curve["mu"].to_numpy(), linear, ends=not path.complete)
    exact = None
    if fit:
        exact = Exact(
            mu, dict(zip([*names, delta], [*found.held_out(fit).skill(), fit.delta], strict=True))
        )
    return Arrival(f"lead{lead}", table, exact)


def all_inputs_numbers(whole: ValidationCurve, lead: int) -> list[Arrival]:
    """A lead's skill with nothing knocked out, over all bounds."""
    return [Arrival(f"whole{lead}", scores.with_all_inputs(whole, lead))]


def other_leads(archive: Archive, setup: Setup) -> list[Setup]:
    """The set-up at each other lead time."""
    return [replace(setup, lead=h) for h in archive.leads(setup.station) if h != setup.lead]


def with_none_out(archive: Archive, setup: Setup) -> list[Setup]:
    """During a knock-out, the `other_leads` with all inputs. Otherwise none."""
    return other_leads(archive, replace(setup, without=())) if _knocked_out(archive, setup) else []


def relaxed_lasso(archive: Archive, setup: Setup) -> RelaxedCurve:
    """The relaxed lasso on the shared curve, for `cached`."""
    found = cached(validation_curve, archive, setup, "lasso", False)
    return relaxed_curve(select_cases(archive, setup), found)


def refitted_numbers(found: ValidationCurve, relaxed: RelaxedCurve, mu: float) -> list[Arrival]:
    """The relaxed lasso's line, and its sentence at every bound and exactly at `mu`."""
    if len(relaxed.mu) < 2:
        return []
    bounds = np.union1d(found.path.mu, found.table["mu"])
    said = Table(bounds, held={"refit": [sentences.refit(found, relaxed, at) for at in bounds]})
    at_mu: dict[str, float | str] = {"refit": sentences.refit(found, relaxed, mu)}
    if step := relaxed.step(mu):
        at_mu["refitted"] = float(relaxed.skill[step])
    exact = Exact(mu, at_mu)
    return [Arrival("refitted", scores.refitted_steps(relaxed)), Arrival("refit", said, exact)]


def own_tables(found: ValidationCurve) -> list[Table]:
    """The chosen lead's numbers over all bounds."""
    path = found.path
    training = found.training_skill(path.train_score)
    skills = {name: found.table[name].to_numpy() for name in SKILL}
    bounds = found.table["mu"].to_numpy()
    gaps = list(map(sentences.gap, np.interp(bounds, path.mu, training), skills["skill"]))
    said = {"gap": gaps, "refit": [""] * len(gaps)}  # until the relaxed lasso arrives
    return [paths.path_table(path, training=training), Table(bounds, skills, said)]


def _jumps(found: ValidationCurve) -> list[Jump]:
    case, cases = found.nouns.case, found.nouns.cases
    jumps = [
        ("simplest", "Simplest", "The tightest bound within one point of the recommended skill"),
        ("auto", "Recommended", f"The bound to trust on unseen {cases}"),
        ("aic", "Best AIC", "The paper's choice: a good fit, less a charge for each input"),
        ("loo", "Best leave-one-out", f"The paper's formula for the score of a {case} left out"),
    ]
    return [Jump(label, found.bound(name), name, tip) for name, label, tip in jumps]
