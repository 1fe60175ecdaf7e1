"""Which few inputs are enough: the chart, its sentence, and the button that adopts the set."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import streamlit as st

from logitcore.archives import Archive
from logitcore.drawing.charts import Chart
from logitcore.drawing.palette import GREY, colour
from logitcore.drawing.size_chart import Step, size_chart
from logitcore.drawing.text import plain
from logitcore.errors import InputError
from logitcore.inputs.setup import Setup
from logitcore.studies import shared_model
from logitcore.studies.cache import cached
from logitcore.studies.importance.shortlist import TOLERANCE, Shortlist, is_enough, shortlist
from logitcore.validation.nested_selection import Selected, Subset
from logitcore.validation.tuning import Tuning
from logitcore.words import Nouns, points
from pages.shell import excluded_inputs
from pages.shell.figures import show_chart

QUESTION = "Which few inputs are enough?"
MOST_NAMED = 5
AS_ONE = {
    "members": "an ensemble's members",
    "season": "the season's two waves",
    "category": "a column's categories",
}


def shortlist_of(archive: Archive, setup: Setup, tuning: Tuning) -> Shortlist:
    """The shortlist of the model that this tuning chooses, for `cached`.

    An adopted shortlist stays as it was. A second search, among inputs that these very days chose,
    would flatter a still smaller set.
    """
    if setup.only:
        with suppress(InputError):  # the whole set may have too few days
            before = cached(shortlist_of, archive, replace(setup, only=()), tuning)
            if before.offered and set(before.only(before.offered.subset)) == set(setup.only):
                return replace(before, adopted=True)
    return shortlist(archive, setup, shared_model.refits(archive, setup, tuning))


def show(archive: Archive, setup: Setup, found: Shortlist) -> None:
    """Draw the chart, the stand-ins, and the button that makes the set every page's model."""
    show_chart(*chart(archive, found))
    if lines := stand_ins(found):
        st.markdown("  \n".join(map(plain, lines)))
    with st.container(horizontal=True, vertical_alignment="center"):
        if found.adopted:
            st.markdown(":material/check: Every page now uses the marked set.", width="content")
        elif found.offered and found.verdict != "all needed":
            size = len(found.offered.subset)
            st.button(
                f"Use {'this input' if size == 1 else f'these {size} inputs'} on every page",
                key="use-shortlist",
                type="primary" if found.verdict == "enough" and not setup.only else "secondary",
                on_click=excluded_inputs.use_only,
                args=(found.only(found.offered.subset),),
            )
        if setup.only:
            st.button(
                "Go back to the whole set",
                key="undo-shortlist",
                icon=":material/undo:",
                on_click=excluded_inputs.use_only,
                args=((),),
            )
    st.caption(key(found, archive.nouns))


def chart(archive: Archive, found: Shortlist) -> Chart:
    """A row for each size of set, and one for all inputs."""
    steps = []
    before: Subset = frozenset()
    for size in found.sizes:
        if size.subset != found.whole.subset:
            steps.append(_step(archive, found, size, before))
            before = size.subset
    whole, count, everything = _per_cent(found.whole), "", _everything(found).capitalize()
    if len(before) == len(found.units) - 1:
        count = str(len(found.units))
        everything = f"{_change(found, found.whole.subset, before)} ({_everything(found)})"
    note = "before the pick" if found.adopted else "the page's model"
    steps.append(Step(count, everything, GREY, whole, note, found.verdict == "all needed"))
    headings = [
        "The best set of each size",
        f"Skill on unseen {archive.nouns.cases} (95 % interval)",
        f"Against {_everything(found)}",
    ]
    drawn = size_chart(headings, steps, (whole[0] - 100 * TOLERANCE, whole[0]))
    return Chart(QUESTION, answer(found, archive.nouns), drawn, found.table())


def answer(found: Shortlist, nouns: Nouns) -> str:
    """The chart's sentence."""
    if found.offered is None:
        return (
            f"We cannot tell: even with {_everything(found)}, the model shows no clear skill on "
            f"unseen {nouns.cases}."
        )
    size, loss = len(found.offered.subset), found.offered.loss
    names = _joined(found.labels(found.offered.subset), "and")
    skill, of_all = (_skill(one) for one in (found.offered, found.whole))
    against = f"a skill of {skill}, against {of_all} with {_everything(found)}"
    if found.verdict == "none short":
        return (
            f"No set of up to {len(found.sizes)} inputs comes within one point. A fair compromise "
            f"is {names}, with {against}."
        )
    if found.verdict == "all needed":
        return _all_needed(found, names, nouns)
    if found.verdict == "enough":
        count = "One input is" if size == 1 else f"{size} inputs are"
        return f"{count} enough: {names} reach{'es' * (size == 1)} {against}."
    return (
        f"{names} seem{'s' * (size == 1)} enough, with {against}, but these {nouns.cases} cannot "
        f"rule out a loss of {points(loss.high, ' points')}."
    )


def stand_ins(found: Shortlist) -> list[str]:
    """A sentence for each place in the offered set: which other inputs would do as well there."""
    if found.offered is None or found.verdict == "all needed":
        return []
    lines, alone = [], []
    for unit in found.in_order(found.offered.subset):
        label, *others = (found.units[k].label for k in (unit, *found.stand_ins[unit]))
        if others:
            lines.append(f"“{label}” can be swapped for {_joined(others, 'or')}.")
        else:
            alone.append(label)
    if alone:
        other = "other picked" if found.setup.only else "other single"
        lines.append(f"No {other} input does as well here as {_joined(alone, 'or')}.")
    return lines


def key(found: Shortlist, nouns: Nouns) -> str:
    """How to read the chart."""
    return " ".join(_key(found, nouns))


def _key(found: Shortlist, nouns: Nouns) -> Iterator[str]:
    yield (
        f"A set is enough if it loses at most one point of skill against {_everything(found)}. Its "
        "dot then lies in the grey band, or to the right of it."
    )
    yield (
        f"A larger set can score less, because the choice of inputs is tested too: each tenth of "
        f"the {nouns.cases} is forecast with inputs chosen on the rest."
    )
    if found.offered and found.offered.agreement < 0.5:
        yield "Most of those choices differed from the marked set, so it is one of several as good."
    if any(found.stand_ins.values()):
        yield "Any one swap above loses less than a point, but several at once may lose more."
    kinds = {unit.kind for unit in found.units}
    if together := [words for kind, words in AS_ONE.items() if kind in kinds]:
        yield f"{' and '.join(together).capitalize()} count as one input."
    if found.adopted:
        yield (
            f"The skill at the top of the page is scored on the same {nouns.cases} that were used "
            "to choose the set."
        )


def _all_needed(found: Shortlist, names: str, nouns: Nouns) -> str:
    now = "Every page now uses" if found.setup.only else "The model has"
    if len(found.units) == 1:
        return f"{now} just {names}, with a skill of {_skill(found.whole)}."
    fewer = found.sizes[-2]
    doubt = f", though these {nouns.cases} cannot show that the gap is real" * (fewer.loss.low <= 0)
    return (
        f"{now} {names}, and no smaller set is enough: with one input fewer, the skill goes from "
        f"{_skill(found.whole)} to {_skill(fewer)}{doubt}."
    )


def _step(archive: Archive, found: Shortlist, size: Selected, before: Subset) -> Step:
    newest = found.units[found.in_order(size.subset - before)[0]]
    marked = size is found.offered
    loss = round(100 * found.whole.skill.value, 1) - round(100 * size.skill.value, 1)  # as shown
    note = f"{abs(loss):.1f} points {'less' if loss > 0 else 'more'}"
    note = note if round(loss, 1) else "the same"
    if marked:
        note += ": enough" if is_enough(size) else ": a compromise"
    elif found.offered and size.loss.value <= TOLERANCE and not is_enough(size):
        note += f", thanks to one tenth of the {archive.nouns.cases}"
    shade, change = colour(archive.about(newest.variable)), _change(found, size.subset, before)
    return Step(str(len(size.subset)), change, shade, _per_cent(size), note, marked)


def _change(found: Shortlist, subset: Subset, before: Subset) -> str:
    added = "\n+ ".join(found.labels(subset - before))
    dropped = "".join(f"\n− {label}" for label in found.labels(before - subset))
    return f"+ {added}{dropped}" if before else added


def _everything(found: Shortlist) -> str:
    if found.adopted:
        return "the whole set"
    if found.setup.only:
        return "all picked inputs"
    return "all remaining inputs" if found.setup.without else "all inputs"


def _per_cent(size: Selected) -> tuple[float, float, float]:
    value, low, high = size.skill
    return 100 * value, 100 * low, 100 * high


def _skill(size: Selected) -> str:
    """With a decimal, since one point decides."""
    return f"{100 * size.skill.value:z.1f} %".replace("-", "−")


def _joined(labels: Sequence[str], word: str) -> str:
    names = [f"“{label}”" for label in labels]
    if len(names) > MOST_NAMED + 1:
        names[MOST_NAMED:] = [f"{len(names) - MOST_NAMED} others"]
    return f" {word} ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
