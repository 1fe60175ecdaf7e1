"""The buttons that choose a step of Learn, and a part of it."""

from streamlit.delta_generator import DeltaGenerator

from logitcore.answers.learn.steps import STEPS
from pages.shell import choices

# A link that names a step's switch and no part opens the last part, which has that switch.
SWITCHES = {
    number: switch.name
    for number, step in STEPS.items()
    if len(step.parts) > 1 and (switch := step.parts[-1].switch)
}
OF_ONE_STEP = ("part", *SWITCHES.values())


def choose(row: DeltaGenerator) -> str:
    """Show the steps and "Next" in `row`, and any parts below. Returns the part's number."""
    with row:
        step = choices.one(
            "Step",
            "step",
            list(STEPS),
            buttons=True,
            forget=OF_ONE_STEP,
            format_func=lambda n: f"{n} *· {STEPS[n].short}*",
            label_visibility="collapsed",
        )
    parts, part = STEPS[step].parts, 1
    if len(parts) > 1:
        part = choices.one(
            "Part",
            "part",
            range(1, len(parts) + 1),
            len(parts) if choices.get(SWITCHES[step]) else 1,
            buttons=True,
            format_func=lambda n: f"{step}.{n} *· {parts[n - 1].words.short}*",
            label_visibility="collapsed",
        )
    ends = part == len(parts)
    following = ("step", step + 1, OF_ONE_STEP) if ends else ("part", part + 1)
    row.button("Next →", disabled=ends and step == len(STEPS), on_click=choices.put, args=following)
    return f"{step}.{part}" if len(parts) > 1 else str(step)
