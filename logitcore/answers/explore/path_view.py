"""The live view of any path, which knows its rows and columns but not what they stand for."""

from collections import Counter
from dataclasses import replace

import numpy as np

from logitcore.answers.answer import Answer, Term
from logitcore.answers.explore import paths, scores, sentences
from logitcore.answers.explore.table import along_path
from logitcore.answers.view import View
from logitcore.archives.columns import Variable
from logitcore.drawing.live import (
    CURSOR,
    POSITION,
    Arrival,
    Aside,
    Axis,
    Chart,
    Dots,
    Exact,
    Jump,
    Label,
    Line,
    Mark,
    Now,
    Scene,
    Sentence,
    Slot,
    Table,
)
from logitcore.drawing.live.spoken import spoken
from logitcore.drawing.palette import BLUE, ORANGE, RED
from logitcore.fitting.fit import Fit
from logitcore.fitting.path import Path
from logitcore.inputs.features import Input
from logitcore.validation.curve import scored_rows

QUESTION = "What does the bound μ do to the coefficients and the score?"
UNITS = {"ignorance": "Ignorance, nats", "brier": "Brier score"}
MEANINGS = {
    "ignorance": "is the mean of −ln of the probability given to what happened (the log loss).",
    "brier": "is the mean squared difference between the probability and the outcome, 0 or 1.",
}
ROWS_AN_INPUT = 10  # the usual rule of thumb
WORST = 1.5  # times the tightest fit's score: looser fits that do worse must not flatten the rest


def view(path: Path) -> View:
    """The coefficients, scores and δ of a lasso's or a ridge's path, starting at its best fit."""
    rows = scored_rows(path)
    loo = path.loo_scores(rows)
    best = {"leave-one-out": float(path.mu[rows[loo.argmin()]])}
    if path.penalty == "lasso":  # For a ridge, AIC is the leave-one-out score again.
        best = {"AIC": float(path.mu[path.aic.argmin()]), **best}
    exact = {name: _exact(path.at(mu), mu) for name, mu in best.items()}
    start = exact["leave-one-out"]
    fit = path.at(start.at)
    named = _named(path, fit, start.at)
    arrivals = [Arrival(name, exact=values) for name, values in exact.items()]
    if path.mu[0] > 0:  # Just beyond the first fit, the inputs of the second are counted.
        arrivals.append(Arrival("first", exact=_exact(path.at(path.mu[0]), float(path.mu[0]))))
    tables = [
        paths.path_table(path, training=path.train_score, half_aic=path.aic / 2),
        Table(path.mu[rows], {"loo": loo}),
    ]
    panels = [
        paths.path_chart(named),
        paths.bars(named),
        _score_chart(named, rows),
        scores.delta_chart(path, named.mu_axis),
    ]
    jumps = [Jump(f"Best {name}", values.at) for name, values in exact.items()]
    control = paths.bound_control(named, jumps)
    headline = _headline(path)
    scene = Scene.of("explore", headline, [control], tables, panels)
    said = spoken(headline, {"position": start.at, **start.values})
    unit = UNITS[path.score]
    headings = {"loo": f"Leave-one-out {unit}", "training": f"Training {unit}"}
    if path.penalty == "lasso":
        headings["half_aic"] = "AIC / 2, nats"
    answer = Answer(
        QUESTION,
        f"{said} {sentences.coefficients(named.groups, fit.coef)}".strip(),
        replace(scene, arrivals=arrivals),
        along_path(tables, arrivals, start.at, headings, [item.name for item in named.inputs]),
        _caption(fit),
        _fine_print(path, len(rows)),
    )
    return View(f"The {path.penalty}'s path", [answer], _warnings(path, fit))


def _named(path: Path, best: Fit, mu: float) -> paths.NamedPath:
    """Each column as a group of its own. An array's are x0, x1…, as in `Path.to_frame`."""
    given = [str(name) for name in best.names or ()] or [f"x{j}" for j in range(len(best.coef))]
    uses = Counter(given)
    names = [
        name if uses[name] == 1 and name.strip() else f"{name} (column {j})".strip()
        for j, name in enumerate(given)
    ]
    inputs = [Input(n, n, "other", about=Variable(n, place=j)) for j, n in enumerate(names)]
    sizes = -np.abs(best.coef)
    order = np.lexsort([sizes, path.drop_out_mu]) if path.penalty == "lasso" else sizes.argsort()
    groups = {names[column]: [int(column)] for column in order}
    return paths.NamedPath(path, inputs, groups, paths.strokes_by_group(inputs), mu)


def _exact(fit: Fit, mu: float) -> Exact:
    scored = {"loo": fit.loo_score, "training": fit.train_score}
    return Exact(mu, {**paths.exact_numbers(fit), **scored, "status": "exact fit"})


def _headline(path: Path) -> Sentence:
    empty = f", against {path.loo_scores(0):.3f} with no inputs" if path.mu[0] == 0 else ""
    fine_print: Sentence = [
        *("μ = ", Slot(POSITION, "sig"), " · λ = ", Slot(Now("lam"), "sig")),
        *(" · ", Slot(Now("status"), "text")),
    ]
    training: Sentence = ["On the training rows it is ", Slot(Now("training"), "f3"), "."]
    return [
        *sentences.remaining(path.coef.shape[1]),
        *(f"The leave-one-out {path.score.title()} score is ", Slot(Now("loo"), "f3")),
        f"{empty}. ",
        Aside(fine_print),
        Aside([*training, " Lower is better."], own_line=True),
    ]


def _score_chart(named: paths.NamedPath, rows: np.ndarray) -> Chart:
    path, loo = named.path, named.path.loo_scores(rows)
    marks: list[Mark] = [
        Line(x=path.mu, y=path.train_score, colour=RED, width=1.5, label=Label("training rows")),
        Line(x=path.mu[rows], y=loo, colour=BLUE, width=2.5, label=Label("leave-one-out")),
    ]
    if path.penalty == "lasso":
        aic = Line(x=path.mu, y=path.aic / 2, colour=ORANGE, dash="dot", label=Label("AIC / 2"))
        marks.insert(0, aic)
    return Chart(
        area="skill",
        title="Which bound scores best?",
        note="Lower is better.",
        x=named.mu_axis,
        y=Axis(label=UNITS[path.score], ceiling=WORST * loo[0], margin=4.6),
        marks=[*marks, CURSOR, Dots(x=POSITION, y=Now("loo"), colour=BLUE)],
    )


def _caption(fit: Fit) -> str:
    inputs = f"{len(fit.coef):,} {'input' if len(fit.coef) == 1 else 'inputs'}"
    return (
        f"{len(fit.loo_log_odds):,} rows; {inputs}. {fit.penalty.title()}. {fit.score.title()} "
        "score, on the training rows and by the leave-one-out formula."
    )


def _warnings(path: Path, best: Fit) -> list[str]:
    ends_early = path.penalty == "lasso" and not path.complete
    warnings = [path.end] if ends_early or not path.coef.any() else []
    if not path.coef.any():
        warnings.append("Every coefficient is 0 all along this path.")
    elif path.mu[0] == path.mu[-1]:
        warnings.append("This path holds one fit, so the bound cannot move.")
    rows = len(best.loo_log_odds)
    if rows < ROWS_AN_INPUT * np.count_nonzero(best.coef):
        warnings.append(
            f"With {np.count_nonzero(best.coef):,} inputs in use and only {rows:,} rows, the "
            "leave-one-out formula can flatter the model. Test it on rows that it has not seen."
        )
    return warnings


def _fine_print(path: Path, scored: int) -> list[str | Term]:
    some = f" It is computed for {scored} of the {len(path.mu)} fits."
    aic = Term(
        "AIC / 2", "estimates that score from the training score, with a charge for each input."
    )
    return [
        sentences.BOUND,
        Term(f"The {path.score.title()} score", MEANINGS[path.score]),
        Term("Training rows", "are those that the model was fitted to, so they flatter it."),
        Term(
            "Leave-one-out",
            "scores each row as if it had been left out of the fit, by a formula and without "
            "fitting again. It can flatter a model where rows are few, or where neighbouring rows "
            "resemble each other, as days do. A Study tests on unseen rows, with an interval."
            + (some if scored < len(path.mu) else ""),
        ),
        *([aic] if path.penalty == "lasso" else []),
        sentences.DELTA[path.penalty],
        sentences.INTERPOLATED,
        path.end,
    ]
