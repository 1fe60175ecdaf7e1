"""The scenes of Learn's step 7: skill, its two losses, and the score as their sum."""

from dataclasses import replace

from logitcore.answers.learn.curve_scenes import SCORE_AXIS
from logitcore.answers.learn.lesson_text import Lesson
from logitcore.archives import Archive
from logitcore.drawing.live import (
    CURSOR,
    POSITION,
    Axis,
    Chart,
    Column,
    Control,
    Dots,
    Label,
    Line,
    Now,
    Rule,
    Scene,
    Sentence,
    Slot,
    Swatch,
    Table,
)
from logitcore.drawing.palette import BLUE, GREEN, GREY, ORANGE, RED
from logitcore.inputs.features import Array
from logitcore.inputs.setup import Setup
from logitcore.studies.cache import cached
from logitcore.studies.lessons import scoring

LOSSES = {"lost": ("lost information", ORANGE), "miscalibration": ("miscalibration", RED)}


def skill_scene(archive: Archive, setup: Setup) -> Lesson:
    """The score over the bound μ, between those of the average and of the truth."""
    held, control, x_axis = _decomposition(archive, setup, by_bound=True)
    lazy, ideal = held["uncertainty"][0], held["ideal"][0]
    held["skill"] = 100 * (1 - held["score"] / lazy)
    chart = Chart(
        title="How much better than the lazy forecast?",
        x=x_axis,
        y=replace(SCORE_AXIS, include=[0, 1.15 * lazy]),
        marks=[
            Rule(y=lazy, colour=GREY, dash="dash", label=Label("lazy: always the average")),
            Rule(
                y=ideal,
                colour=GREEN,
                dash="dash",
                label=Label("the true probability", side="below"),
            ),
            Line(x=held["at"], y=Column("score"), colour=BLUE, width=3, label=Label("ours")),
            Line(x=[POSITION] * 2, y=[lazy, Now("score")], colour=BLUE, dash="dot"),
            Dots(x=POSITION, y=Now("score"), colour=BLUE, width=13),
        ],
    )
    sentence: Sentence = [
        *("We score ", Slot(Now("score"), "f3"), f" and the lazy forecast {lazy:.3f}."),
        *(" Ours is ", Slot(Now("skill"), "int"), " % lower: that is our skill."),
    ]
    return Lesson(Scene.lesson(sentence, [control], Table(held["at"], held=held), [chart]))


def loss_scene(archive: Archive, setup: Setup, loss: str) -> Lesson:
    """One of the LOSSES, over what causes it: fewer inputs, or a tighter bound."""
    held, control, x_axis = _decomposition(archive, setup, by_bound=loss == "miscalibration")
    name, shade = LOSSES[loss]
    chart = Chart(
        title=f"How much does {name} cost?",
        x=x_axis,
        y=Axis(label="Added to the score", include=[0]),
        marks=[
            Line(x=held["at"], y=Column(loss), colour=shade, width=3, name=name),
            Dots(x=POSITION, y=Now(loss), colour=shade, width=13),
        ],
    )
    sentence: Sentence = [
        *(f"{name.capitalize()} makes up ", Slot(Now(loss), "f3")),
        *(" of our score of ", Slot(Now("score"), "f3"), "."),
    ]
    return Lesson(Scene.lesson(sentence, [control], Table(held["at"], held=held), [chart]))


def terms_scene(archive: Archive, setup: Setup, by_bound: bool) -> Lesson:
    """The score as the sum of its terms, over the bound μ or over the count of inputs."""
    held, control, x_axis = _decomposition(archive, setup, by_bound)
    steps: dict[str, tuple[float | Now, Now, str]] = {
        "lazy": (0, Now("uncertainty"), GREY),
        "− gain": (Now("uncertainty"), Now("ideal"), GREEN),
        "+ lost": (Now("ideal"), Now("calibrated"), ORANGE),
        "+ miscal.": (Now("calibrated"), Now("score"), RED),
        "= ours": (0, Now("score"), BLUE),
    }
    bars = [
        Line(
            x=[i - 0.35, i + 0.35, i + 0.35, i - 0.35, i - 0.35],
            y=[a, a, b, b, a],
            colour=shade,
            fill=0.85,
            width=1,
            name=title,
        )
        for i, (title, (a, b, shade)) in enumerate(steps.items())
    ]
    losses = [
        Line(x=held["at"], y=Column(loss), colour=shade, width=3, name=name)
        for loss, (name, shade) in LOSSES.items()
    ]
    panels = [
        Chart(
            title="What is the score made of?",
            x=Axis(range=[-0.4, 4.35], ticks=range(5), names=list(steps)),
            y=SCORE_AXIS,
            marks=bars,
        ),
        Chart(
            title="Which loss grows?",
            legend=[Swatch(name, shade) for name, shade in LOSSES.values()],
            x=x_axis,
            y=Axis(label="Added to the score", include=[0]),
            marks=[*losses, CURSOR],
        ),
    ]
    sentence: Sentence = [
        *("Uncertainty ", Slot(Now("uncertainty"), "f3")),
        *(" − potential ", Slot(Now("potential"), "f3")),
        *(" + lost information ", Slot(Now("lost"), "f3")),
        *(" + miscalibration ", Slot(Now("miscalibration"), "f3")),
        *(" = ", Slot(Now("score"), "f3"), "."),
    ]
    return Lesson(Scene.lesson(sentence, [control], Table(held["at"], held=held), panels))


def _decomposition(
    archive: Archive, setup: Setup, by_bound: bool
) -> tuple[dict[str, Array], Control, Axis]:
    """The score's terms over the bound μ or the count of inputs, with that control and axis."""
    decompose = scoring.decomposition_by_bound if by_bound else scoring.decomposition_by_count
    table = cached(decompose, archive, setup)
    held = {str(column): table[column].to_numpy() for column in table}
    held["ideal"] = held["uncertainty"] - held["potential"]
    held["calibrated"] = held["ideal"] + held["lost"]
    at, name = held["at"], "Bound μ" if by_bound else "Inputs kept"
    start = at[min(len(at) - 1, 15 if by_bound else 3)]
    return (
        held,
        Control.stepped(name, at, start, testid="mu-slider"),
        Axis(label=name, range=[0, at[-1]]),
    )
