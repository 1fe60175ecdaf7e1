"""The scenes of steps 2, 3, 5, 6 and 7."""

import numpy as np

from logitcore.archives import Archive
from logitcore.models.inputs import Array
from logitcore.models.setup import Setup
from logitcore.studies.lessons import scoring, small_samples
from pages.drawing.live import CURSOR, Scene, Spec, stepped
from pages.drawing.palette import BLUE, GREEN, GREY, ORANGE, RED, VIOLET
from pages.shell import jobs, progress

TRUTH = 70
SCORE_AXIS = {"label": "Score (smaller is better)"}


def honesty_scene() -> Scene:
    table = scoring.expected_scores(TRUTH / 100)
    at = (100 * table["issued"]).round().to_numpy()
    titles = {
        "ignorance": "Ignorance: proper",
        "brier": "Brier: proper",
        "absolute": "Plain error: improper",
    }
    panels = []
    for name, title in titles.items():
        honest, proper = table[name][at == TRUTH].item(), name != "absolute"
        shade = BLUE if proper else RED
        floor = {
            "kind": "rule",
            "y": honest,
            "colour": GREY,
            "dash": "dash",
            "below": True,
            "along": 0,
        }
        gap = {"x": ["$position"] * 2, "y": [honest, f"${name}"], "colour": ORANGE, "width": 5}
        panels.append(
            {
                "title": title,
                "x": {"label": "Probability that you say, %", "range": [0, 100]},
                "y": {"label": "Average score", "range": [0, 2 if name == "ignorance" else 0.8]},
                "marks": [
                    {"kind": "rule", "x": TRUTH, "colour": GREY, "dash": "dot", "label": "truth"},
                    floor | {"label": "entropy" if proper else "if honest"},
                    {"x": at, "y": f"@{name}", "colour": shade, "width": 3, "name": name},
                    gap | ({"label": "divergence"} if proper else {}),
                    {
                        "kind": "dots",
                        "x": "$position",
                        "y": f"${name}",
                        "colour": shade,
                        "width": 13,
                    },
                ],
            }
        )
    sentence = (
        "Saying {position:int} % averages an Ignorance of {ignorance:f3}, a Brier score of "
        "{brier:f3} and a plain error of {absolute:f3}."
    )
    held = {name: table[name].to_numpy() for name in titles}
    return Scene.lesson(
        sentence, [stepped("You say", at, 30, unit=" %")], {"at": at, "held": held}, panels
    )


def over_fitting_scene(archive: Archive, setup: Setup) -> Scene:
    table = small_samples.over_fitting(archive, setup)
    at, days = table["inputs"].to_numpy(), table["days"][0]
    ends = {"x": ["$position"] * 2, "y": ["$train_score", "$loo_score"]}
    panel = {
        "title": "Do more inputs give better forecasts?",
        "x": {"label": "Number of inputs", "range": [0, at[-1]]},
        "y": SCORE_AXIS,
        "marks": [
            {"x": at, "y": "@train_score", "colour": BLUE, "width": 3, "label": "training days"},
            {"x": at, "y": "@loo_score", "colour": ORANGE, "width": 3, "label": "days left out"},
            ends
            | {
                "colour": VIOLET,
                "width": 4,
                "label": f"gap = δ ÷ {days}",
                "along": 0,
                "below": True,
            },
            ends | {"kind": "dots", "colour": VIOLET, "width": 12},
        ],
    }
    sentence = (
        f"With {{position:int}} inputs, the {days} training days score {{train_score:f3}} and days "
        "left out {loo_score:f3}, so δ = {delta:f1}."
    )
    held = {name: table[name].to_numpy() for name in ("train_score", "loo_score", "delta")}
    control = stepped("Inputs", at, min(5, at[-1]), play="Add inputs")
    return Scene.lesson(sentence, [control], {"at": at, "held": held}, [panel])


def twins_scene(archive: Archive, setup: Setup) -> Scene:
    found = small_samples.redraws(archive, setup)
    free = found.coef["none"][np.isfinite(found.coef["none"])]
    swing = [free.min(initial=0) - 0.3, free.max(initial=1) + 0.3]
    bounded = np.append(found.coef["lasso"], found.coef["ridge"])
    near = [min(0, bounded.min()) - 0.05, max(0, bounded.max()) + 0.05]
    kinds = {
        "none": ("No bound: they swing", BLUE, swing),
        "ridge": ("Ridge shares (zoomed in)", GREEN, near),
        "lasso": ("Lasso picks (zoomed in)", RED, near),
    }
    panels: list[Spec] = [
        {
            "title": title,
            "square": True,
            "x": {"label": found.inputs[0].label, "range": limits},
            "y": {"label": found.inputs[1].label, "range": limits},
            "marks": [
                {"kind": "rule", "x": 0, "opacity": 0.45, "width": 1},
                {
                    "kind": "dots",
                    "x": f"@{name}.0",
                    "y": f"@{name}.1",
                    "colour": shade,
                    "opacity": 0.45,
                    "name": name,
                },
                {"kind": "dots", "x": f"${name}.0", "y": f"${name}.1", "width": 20},
                {
                    "kind": "dots",
                    "x": f"${name}.0",
                    "y": f"${name}.1",
                    "colour": shade,
                    "width": 15,
                },
            ],
        }
        for name, (title, shade, limits) in kinds.items()
    ]
    alone = found.coef["lasso"][np.count_nonzero(found.coef["lasso"], axis=1) == 1]
    for own in (alone[alone[:, column] != 0] for column in (0, 1)):
        if len(own):  # These dots lie on top of each other.
            x, y = own.mean(axis=0)
            count = {"kind": "dots", "x": x, "y": y, "colour": RED, "label": f"{len(own)} draws"}
            panels[-1]["marks"].insert(0, count | {"below": bool(x)})
    picks = len(alone)
    at = np.arange(1, small_samples.DRAWS + 1)
    sentence = (
        "No bound: {none.0:f2} and {none.1:f2}. Ridge: {ridge.0:f2} and {ridge.1:f2}. Lasso: "
        f"{{lasso.0:coef}} and {{lasso.1:coef}}; it keeps just one in {picks} of {len(at)} draws."
    )
    control = stepped("Draw of days", at, 1, play="Draw again")
    control["play"]["seconds"] = 20
    return Scene.lesson(sentence, [control], {"at": at, "held": found.coef}, panels)


def choosing_scene(archive: Archive, setup: Setup, many: bool) -> Scene:
    found = jobs.cached(small_samples.criteria, archive, setup, many)
    days = len(found.cases.y)
    calls = [(range(first, min(first + 10, days)), setup, many) for first in range(0, days, 10)]
    refits = progress.results("Refitting without each day", _refits, archive, calls).values()
    table = found.table.assign(real=np.vstack([scores for scores, _ in refits]).mean(axis=0))
    seconds = found.seconds | {"real": sum(spent for _, spent in refits)}
    mu = table["mu"].to_numpy()
    kinds = {
        "half_aic": ("AIC ÷ 2", VIOLET),
        "formula": ("formula", ORANGE),
        "real": ("real refits", BLUE),
    }
    marks: list[Spec] = [CURSOR]
    best = {name: int(table[name].argmin()) for name in kinds}
    for name, (title, shade) in kinds.items():
        took = f"{title}: {seconds[name]:.2g} s"
        marks.append({"x": mu, "y": f"@{name}", "colour": shade, "width": 3, "label": took})
        lowest = {"x": mu[best[name]], "y": table[name].min(), "colour": shade, "width": 15}
        marks.append(lowest | {"kind": "dots", "tip": f"The lowest point of {title}"})
    axis = {"label": "Bound μ", "range": [0, mu[-1]], "warp": 2}
    picked = f", the worst of {found.periods} periods for AIC" if many and found.periods > 1 else ""
    panel = {
        "title": "Which bound does each pick, and how long does it take?",
        "note": f"{days} days{picked}; {len(found.cases.inputs)} inputs. Dots: lowest points.",
        "x": axis,
        "y": SCORE_AXIS | {"ceiling": 1.5 * table["real"][0]},
        "marks": marks,
    }
    jumps = [
        {"label": f"{kinds[n][0].removesuffix(' ÷ 2')}", "at": mu[row]} for n, row in best.items()
    ]
    control = axis | {"value": mu[best["half_aic"]], "jumps": jumps, "testid": "mu-slider"}
    sentence = (
        "At μ = {position:sig}, AIC promises {half_aic:f3}, the formula {formula:f3}, and real "
        f"refits give {{real:f3}}. The best real score is {table['real'].min():.3f}."
    )
    linear = {name: table[name].to_numpy() for name in kinds}
    return Scene.lesson(sentence, [control], {"at": mu, "linear": linear}, [panel])


def _refits(archive: Archive, days: range, setup: Setup, many: bool) -> tuple[Array, float]:
    return small_samples.real_refits(
        jobs.cached(small_samples.criteria, archive, setup, many), days
    )


def terms_scene(archive: Archive, setup: Setup, by_bound: bool) -> Scene:
    table = (scoring.terms_by_bound if by_bound else scoring.terms_by_count)(archive, setup)
    at, name = table["at"].to_numpy(), "Bound μ" if by_bound else "Inputs kept"
    held = {str(column): table[column].to_numpy() for column in table}
    held["ideal"] = held["uncertainty"] - held["potential"]
    held["calibrated"] = held["ideal"] + held["lost"]
    steps = {
        "uncertainty": (0, "$uncertainty", GREY),
        "− potential": ("$uncertainty", "$ideal", GREEN),
        "+ lost": ("$ideal", "$calibrated", ORANGE),
        "+ miscalibr.": ("$calibrated", "$score", RED),
        "= score": (0, "$score", BLUE),
    }
    bars = [
        {
            "x": [i - 0.35, i + 0.35, i + 0.35, i - 0.35, i - 0.35],
            "y": [a, a, b, b, a],
            "colour": shade,
            "fill": 0.85,
            "width": 1,
            "name": title,
        }
        for i, (title, (a, b, shade)) in enumerate(steps.items())
    ]
    losses = [
        {"x": at, "y": "@lost", "colour": ORANGE, "width": 3, "label": "lost information"},
        {"x": at, "y": "@miscalibration", "colour": RED, "width": 3, "label": "miscalibration"},
    ]
    panels: list[Spec] = [
        {
            "title": "What is the score made of?",
            "x": {"range": [-0.5, 4.5], "ticks": list(range(5)), "names": list(steps)},
            "y": SCORE_AXIS,
            "marks": bars,
        },
        {
            "title": "Which loss grows?",
            "x": {"label": name, "range": [0, at[-1]]},
            "y": {"label": "Added to the score", "include": [0]},
            "marks": [*losses, CURSOR],
        },
    ]
    sentence = (
        "Uncertainty {uncertainty:f3} − potential {potential:f3} + lost information {lost:f3} + "
        "miscalibration {miscalibration:f3} = {score:f3}."
    )
    control = stepped(name, at, at[min(len(at) - 1, 15 if by_bound else 3)], testid="mu-slider")
    return Scene.lesson(sentence, [control], {"at": at, "held": held}, panels)
