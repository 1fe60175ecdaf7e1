"""Explore's live view of a validation curve, as a scene."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from logitcore.answers.explore import paths, scores, sentences
from logitcore.answers.explore.scores import SKILL
from logitcore.archives import Archive
from logitcore.drawing.live import (
    Arrival,
    Axis,
    Control,
    Entries,
    Exact,
    Jump,
    Play,
    Scene,
    Table,
    standalone,
)
from logitcore.errors import InputError
from logitcore.fitting.fit import Fit
from logitcore.inputs import sets
from logitcore.inputs.cases import select_cases
from logitcore.inputs.periods import months_label
from logitcore.inputs.setup import Setup
from logitcore.studies import shared_model
from logitcore.studies.cache import cached
from logitcore.validation.comparison import change_of_skill
from logitcore.validation.curve import ValidationCurve, validation_curve
from logitcore.validation.relaxed import RelaxedCurve, relaxed_curve
from pages.shell import excluded_inputs, sidebar


def explore_scene(archive: Archive, setup: Setup, penalty: str, sketch: bool = False) -> Scene:
    """The scene for a set-up and a penalty, "lasso" or "ridge", without the other lead times.

    A `sketch` is of the coarse curve, and leaves out what only the exact one can tell.
    """
    found = cached(validation_curve, archive, setup, penalty, sketch)
    limits = [0, found.path.mu[-1] or 1]
    mu_axis = Axis.of_bound(limits[1], warp=2.0 if penalty == "lasso" else 0.3)
    out, whole, remark = excluded_inputs.current(archive, setup), None, ""
    if out and sketch:
        remark = "The comparison with all inputs follows."
    elif out:
        try:
            whole = cached(validation_curve, archive, replace(setup, without=()), penalty, False)
            remark = sentences.knocked_out(change_of_skill(whole, found), found)
        except InputError as error:
            remark = f"There is no comparison with all inputs. {error}"
    drawn = paths.strokes_by_group([*sets.resolve(archive, setup.inputs), *found.inputs])
    panels = [
        paths.path_chart(found, drawn, mu_axis),
        paths.bars(found, drawn, out, sketch),
        scores.skill_chart(found, whole, mu_axis, sketch),
        scores.delta_chart(found, mu_axis),
        *scores.lead_charts(archive.leads(setup.station), setup.lead, bool(whole)),
    ]
    tables = _own_tables(found)
    if not sketch:
        tables.append(scores.at_own_best(found, setup.lead))
    if whole:
        tables.append(scores.with_all_inputs(whole, setup.lead))
    control = _bound_control(found, drawn, limits, mu_axis.warp)
    if sketch:
        control = replace(control, notches=[])
    return Scene.of("explore", sentences.headline(found), [control], tables, panels, remark)


def pick(archive: Archive, setup: Setup, out: Sequence[str], back: Sequence[str]) -> None:
    """Follow the visitor's clicks on groups of inputs."""
    inputs = sets.resolve(archive, setup.inputs)
    for groups, follow in ((back, excluded_inputs.restore), (out, excluded_inputs.exclude)):
        if names := [item.name for item in inputs if item.group in groups]:
            follow(archive, setup, names)


def exact_values(found: ValidationCurve, fit: Fit, mu: float) -> Exact:
    """The numbers of the exact `fit` at `mu`, which replace the interpolated ones there."""
    skill, training = found.held_out(fit).skill(), float(found.training_skill(fit.train_score))
    return Exact(
        mu,
        {
            "coef": fit.coef,
            "count": int(np.count_nonzero(fit.coef)),
            "lam": fit.lam,
            **dict(zip(SKILL, skill, strict=True)),
            "training": training,
            "gap": sentences.gap(training, skill.value),
            "delta": fit.delta,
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


def all_inputs_numbers(archive: Archive, whole: Setup, penalty: str) -> list[Arrival]:
    """The skill at another lead with nothing knocked out, over all bounds."""
    found = cached(validation_curve, archive, whole, penalty, True)
    return [Arrival(f"whole{whole.lead}", scores.with_all_inputs(found, whole.lead))]


def other_leads(archive: Archive, setup: Setup) -> list[Setup]:
    """The set-up at each other lead time."""
    return [replace(setup, lead=h) for h in archive.leads(setup.station) if h != setup.lead]


def with_none_out(archive: Archive, setup: Setup) -> list[Setup]:
    """During a knock-out, the `other_leads` with all inputs. Otherwise none."""
    knocked_out = excluded_inputs.current(archive, setup)
    return other_leads(archive, replace(setup, without=())) if knocked_out else []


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
    exact = Exact(mu, {"refit": sentences.refit(found, relaxed, mu)})
    return [Arrival("refitted", scores.refitted_steps(relaxed)), Arrival("refit", said, exact)]


def explore_file(archive: Archive, setup: Setup, penalty: str, exact: Exact, more: str = "") -> str:
    """The live view with all its lead times, as one HTML file."""
    arrivals = [own_numbers(exact)]
    found = cached(validation_curve, archive, setup, penalty, False)
    if penalty == "lasso":
        arrivals += refitted_numbers(found, cached(relaxed_lasso, archive, setup), exact.at)
    for other in other_leads(archive, setup):
        with suppress(InputError):  # the page itself says why a lead is missing
            arrivals += lead_numbers(archive, other, penalty, exact.at)
    for whole in with_none_out(archive, setup):
        with suppress(InputError):
            arrivals += all_inputs_numbers(archive, whole, penalty)
    scene = cached(explore_scene, archive, setup, penalty)
    title = f"{'Simulated data: ' if archive.simulated else ''}{setup.place}"
    chosen = [months_label(setup.months), excluded_inputs.summary(archive, setup)]
    title = ", ".join([title, *filter(None, chosen)])
    source = sidebar.provenance(archive, setup)
    about = [
        *found.warnings,
        *(paragraph.replace("**", "") for paragraph in sentences.glossary(found)),
        *source,
    ]
    return standalone(scene, title, about, archive.links, arrivals, more, source)


def _bound_control(
    found: ValidationCurve, drawn: paths.Strokes, limits: Sequence[float], warp: float | None
) -> Control:
    lasso = found.path.penalty == "lasso"
    case, cases = found.nouns.case, found.nouns.cases
    jumps = [
        ("aic", "Best AIC", "The paper's choice: a good fit, less a charge for each input"),
        ("loo", "Best leave-one-out", f"The paper's formula for the score of a {case} left out"),
        ("auto", "Recommended", f"The bound to trust on unseen {cases}, where this page opens"),
    ]
    return Control(
        label="Bound μ on Σ|coefficient|" if lasso else "Bound μ on Σ coefficient²",
        tip="Drag it, or use the arrow keys. The marks show where inputs drop out.",
        testid="mu-slider",
        range=limits,
        warp=warp,
        value=found.auto,
        notches=paths.notches(found, drawn),
        play=Play("Tighten", up=False),
        jumps=[Jump(label, found.bound(name), name, tip) for name, label, tip in jumps],
    )


def _own_tables(found: ValidationCurve) -> list[Table]:
    path = found.path
    count, training = path.used_up_to.sum(axis=1), found.training_skill(path.train_score)
    linear = {"mu": path.mu, "coef": path.coef, "lam": path.lam, "training": training}
    held: dict[str, Entries] = {"count": count, "status": ["interpolated"] * len(count)}
    if path.penalty == "lasso":
        held["delta"] = count
    else:
        linear["delta"] = path.delta
    skills = {name: found.table[name].to_numpy() for name in SKILL}
    bounds = found.table["mu"].to_numpy()
    gaps = list(map(sentences.gap, np.interp(bounds, path.mu, training), skills["skill"]))
    said = {"gap": gaps, "refit": [""] * len(gaps)}  # until the relaxed lasso arrives
    return [Table(path.mu, linear, held), Table(bounds, skills, said)]
