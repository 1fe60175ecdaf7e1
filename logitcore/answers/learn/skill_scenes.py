"""The scenes of Learn's step 7: skill, its two losses, and the score as their sum."""

from dataclasses import replace

from logitcore.answers.answer import Answer
from logitcore.answers.caption import caption, days_of, inputs_of
from logitcore.answers.learn.lesson import SCORE_AXIS, Lesson, bound, counted, live_answer, score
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
    Sentence,
    Slot,
    Swatch,
    Table,
)
from logitcore.drawing.palette import BLUE, GREEN, GREY, ORANGE, RED
from logitcore.inputs.cases import select_cases
from logitcore.inputs.features import Array
from logitcore.inputs.setup import Setup
from logitcore.studies.cache import cached
from logitcore.studies.lessons import scoring
from logitcore.words import points

BOUND = "Bound μ"
LOSSES = {"lost": ("lost information", ORANGE), "miscalibration": ("miscalibration", RED)}
HEADINGS = {
    "score": "Our score, nats",
    "uncertainty": "Uncertainty (the lazy forecast's score), nats",
    "ideal": "Score of the true probability, nats",
    "potential": "Potential, nats",
    "lost": "Lost information, nats",
    "miscalibration": "Miscalibration, nats",
}


def skill_scene(archive: Archive, setup: Setup) -> Lesson:
    """The score over the bound μ, between those of the average and of the truth."""
    held, control, x_axis = _decomposition(archive, setup, by_bound=True)
    lazy, ideal = held["uncertainty"][0], held["ideal"][0]
    held["skill"] = 1 - held["score"] / lazy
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
        *(
            "We score ",
            Slot(Now("score"), "f3"),
            ", which is ",
            Slot(Now("skill"), "gain", "live-gain"),
        ),
        f" the lazy forecast's {score(lazy)}.",
        *(" So our skill is ", Slot(Now("skill"), "points"), " %."),
    ]
    shown = ["score", "uncertainty", "ideal"]
    answer = _answer(archive, setup, sentence, control, held, [chart], shown)
    answer.table["Skill, %"] = 100 * held["skill"]
    best = held["score"].argmin()
    solution = (
        f"Our lowest score is {score(held['score'][best])}, at {bound(held['at'][best])}: a skill "
        f"of {points(held['skill'][best])}. The true probability scores {score(ideal)}, so no "
        f"forecast can expect a skill above {points(1 - ideal / lazy)}."
    )
    return Lesson(answer=answer, solution=solution)


def lost_information_scene(archive: Archive, setup: Setup) -> Lesson:
    """The first loss, over the number of inputs."""
    answer, held = _loss(archive, setup, "lost")
    lost, most = held["lost"], int(held["at"][-1])
    said = [f"With {counted(most, 'input')} the loss is {score(lost[-1])}."]
    if most > 1:
        said.append(f"With only the strongest it is {score(lost[1])}.")
    said.append(f"With none it is {score(lost[0])}: all that knowing the truth would gain.")
    return Lesson(answer=answer, solution=" ".join(said))


def miscalibration_scene(archive: Archive, setup: Setup) -> Lesson:
    """The second loss, over the bound μ."""
    answer, held = _loss(archive, setup, "miscalibration")
    loss = held["miscalibration"]
    solution = (
        f"The loss is greatest at {bound(held['at'][loss.argmax()])}, where it is "
        f"{score(loss.max())}. At exactly 0 it is {score(loss[0])}. There we say the average every "
        "day, which is useless, but right on average: the cost counts as lost information instead."
    )
    return Lesson(answer=answer, solution=solution)


def _loss(archive: Archive, setup: Setup, loss: str) -> tuple[Answer, dict[str, Array]]:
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
    return _answer(archive, setup, sentence, control, held, [chart], [loss, "score"]), held


def terms_scene(archive: Archive, setup: Setup, limit: str) -> Lesson:
    """The score as the sum of its terms, over the `limit`: the "bound" or the inputs' "count"."""
    held, control, x_axis = _decomposition(archive, setup, limit == "bound")
    steps: dict[str, tuple[float | Now, Now, str]] = {
        "uncertainty": (0, Now("uncertainty"), GREY),
        "− potential": (Now("uncertainty"), Now("ideal"), GREEN),
        "+ lost information": (Now("ideal"), Now("calibrated"), ORANGE),
        "+ miscalibration": (Now("calibrated"), Now("score"), RED),
        "= our score": (0, Now("score"), BLUE),
    }
    rows = range(len(steps), 0, -1)
    bars = [
        Line(
            x=[a, a, b, b, a],
            y=[i - 0.35, i + 0.35, i + 0.35, i - 0.35, i - 0.35],
            colour=shade,
            fill=0.85,
            width=1,
            name=title,
        )
        for i, (title, (a, b, shade)) in zip(rows, steps.items(), strict=True)
    ]
    losses = [
        Line(x=held["at"], y=Column(loss), colour=shade, width=3, name=name)
        for loss, (name, shade) in LOSSES.items()
    ]
    panels = [
        Chart(
            title="What is the score made of?",
            x=SCORE_AXIS,
            y=Axis(name="Bar", range=[0.5, 5.5], ticks=rows, names=list(steps), margin=9.5),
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
        *(" = our score ", Slot(Now("score"), "f3"), "."),
    ]
    shown = ["uncertainty", "potential", "lost", "miscalibration", "score"]
    answer = _answer(archive, setup, sentence, control, held, panels, shown)
    solution = " ".join(_larger_loss(archive, setup, by_bound) for by_bound in (True, False))
    return Lesson(answer=answer, solution=solution)


def _larger_loss(archive: Archive, setup: Setup, by_bound: bool) -> str:
    """Which loss is the larger at the control's last stop before 0."""
    held = _decomposition(archive, setup, by_bound)[0]
    row = min(1, len(held["at"]) - 1)
    where = f"At {bound(held['at'][row])}" if by_bound else f"With {counted(row, 'input')} kept"
    small, large = sorted(LOSSES, key=lambda loss: held[loss][row])
    return (
        f"{where}, {LOSSES[large][0]} is the larger loss: {score(held[large][row])} against "
        f"{score(held[small][row])}."
    )


def _answer(
    archive: Archive,
    setup: Setup,
    sentence: Sentence,
    control: Control,
    held: dict[str, Array],
    panels: list[Chart],
    shown: list[str],
) -> Answer:
    """The answer of these charts, whose table has the columns `shown` of `held`."""
    cases = cached(select_cases, archive, setup)
    kept = f"Ridge on up to {held['at'][-1]:.0f} of them, which last longest under the lasso"
    return live_answer(
        panels[0].title,
        sentence,
        [control],
        Table(held["at"], held=held),
        panels,
        numbers={control.label: held["at"]} | {HEADINGS[name]: held[name] for name in shown},
        caption=caption(
            archive,
            setup,
            days=days_of(archive, cases.rows["date"], months=[setup.months]),
            inputs=inputs_of(archive, setup, len(cases.inputs)),
            model="Lasso" if control.label == BOUND else kept,
            score="Ignorance score, averaged over each day's true probability",
        ),
    )


def _decomposition(
    archive: Archive, setup: Setup, by_bound: bool
) -> tuple[dict[str, Array], Control, Axis]:
    """The score's terms over the bound μ or the count of inputs, with that control and axis."""
    decompose = scoring.decomposition_by_bound if by_bound else scoring.decomposition_by_count
    table = cached(decompose, archive, setup)
    held = {str(column): table[column].to_numpy() for column in table}
    held["ideal"] = held["uncertainty"] - held["potential"]
    held["calibrated"] = held["ideal"] + held["lost"]
    at, name = held["at"], BOUND if by_bound else "Inputs kept"
    start = at[min(len(at) - 1, 15 if by_bound else 3)]
    return (
        held,
        Control.stepped(name, at, start, testid="mu-slider"),
        Axis(label=name, range=[0, at[-1]]),
    )
