"""Skill's second answer: where over-fitting starts, for the set-up's own set and lead."""

import pandas as pd

from logitcore.answers.answer import Answer
from logitcore.answers.caption import caption, days_of, inputs_of, score_of
from logitcore.answers.skill import figures, sentences
from logitcore.archives import Archive
from logitcore.inputs.cases import select_cases
from logitcore.inputs.input_selection import set_label
from logitcore.inputs.setup import Setup
from logitcore.studies import shared_model, skill
from logitcore.studies.cache import cached
from logitcore.validation.tuning import Tuning
from logitcore.words import Nouns


def answer(archive: Archive, setup: Setup, tuning: Tuning | None, score: str) -> Answer:
    """Training and unseen scores over the bound μ or, with no `tuning`, over the paper's λ."""
    cases, nouns = cached(select_cases, archive, setup), archive.nouns
    if tuning:
        table = cached(skill.bound_table, archive, setup, tuning, score)
        along, marked = {"Bound μ": table["mu"]}, "The model's μ"
        model = f"{tuning.penalty.title()} at every μ, with the model's own marked"
        method = shared_model.chosen(archive, setup, tuning).curve.method
        sentence = _bound_sentence(table, score, nouns)
    else:
        table = cached(skill.penalty_table, archive, setup, score)
        along, marked = {"Ridge penalty λ": table["lam"]}, "Best λ"
        model, method = "The paper's ridge at every λ", "leave-one-out"
        sentence = _penalty_sentence(table, score, nouns)
    lead = f"{setup.lead} h, " if len(archive.leads(setup.station)) > 1 else ""
    columns = along | {
        f"{sentences.SCORE_NAMES[score]} (training {nouns.cases})": table["train_score"],
        f"{sentences.SCORE_NAMES[score]} (left-out {nouns.cases})": table["loo_score"],
        "Degrees of freedom δ": table["delta"],
        marked: table["chosen"],
    }
    return Answer(
        f"Where does over-fitting start? ({lead}{set_label(archive, setup)})",
        sentence,
        figures.penalty_figure(table, score, nouns),
        pd.DataFrame(columns),
        caption(
            archive,
            setup,
            days=days_of(archive, cases.rows["date"], months=[setup.months]),
            inputs=inputs_of(archive, setup, len(cases.inputs)),
            model=model + (f" (μ = {table['mu'][table['chosen']].iloc[0]:.3g})" if tuning else ""),
            score=score_of(score, method=method),
        ),
    )


def _bound_sentence(table: pd.DataFrame, score: str, nouns: Nouns) -> str:
    best, last = table.iloc[table["loo_score"].argmin()], table.iloc[-1]
    own = table.iloc[table["chosen"].argmax()]
    marked = (
        f"The dotted line is the model's bound, μ = {own['mu']:.3g}, which scores "
        f"{own['loo_score']:.3f} on them."
    )
    if not skill.over_fits(table):
        return (
            f"The model hardly over-fits (learns noise): even under the loosest bound, its "
            f"{score.title()} score on {nouns.cases} left out of the fit is close to the best, "
            f"{best['loo_score']:.3f}. {marked}"
        )
    return (
        f"The model starts to learn noise, or over-fit, near μ = {best['mu']:.3g}. Beyond that it "
        f"scores better on the {nouns.cases} that it learned from, but worse on {nouns.cases} "
        f"left out, whose {score.title()} score rises from {best['loo_score']:.3f} to "
        f"{last['loo_score']:.3f}. {marked}"
    )


def _penalty_sentence(table: pd.DataFrame, score: str, nouns: Nouns) -> str:
    """The sentence that reads a penalty table: the best λ, and whether a looser one over-fits."""
    best, last = table.iloc[table["chosen"].argmax()], table.iloc[-1]
    found = (
        f"λ = {best['lam']:.2g}, where the model acts like {best['delta']:.1f} freely fitted "
        "numbers (δ, which counts the intercept too)"
    )
    if not skill.over_fits(table):
        return (
            f"The model hardly over-fits (learns noise), as it has plenty of {nouns.cases} for "
            f"these inputs. The {score.title()} score on {nouns.cases} left out of the fit is "
            f"best at {found}, and a weaker penalty hardly hurts."
        )
    return (
        "The model starts to learn noise, or over-fit, to the right of the dotted line. There it "
        f"scores ever better on the {nouns.cases} that it learned from, but worse on "
        f"{nouns.cases} left out, whose {score.title()} score rises from "
        f"{best['loo_score']:.3f} to {last['loo_score']:.3f}. The best penalty is {found}."
    )
