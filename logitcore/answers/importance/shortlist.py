"""Importance's second question, which few inputs are enough: its chart and its sentences."""

import shlex
from collections.abc import Iterator, Sequence

import pandas as pd

from logitcore.answers.answer import Answer
from logitcore.answers.importance.parts import caption_of, with_interval
from logitcore.archives import Archive
from logitcore.drawing.palette import GREY, colour
from logitcore.drawing.table_chart import Cell, Column, Row, table_chart
from logitcore.inputs.input_selection import left_out_of
from logitcore.studies.importance.shortlist import TOLERANCE, Shortlist, is_enough
from logitcore.validation.nested_selection import Selected, Subset
from logitcore.words import Nouns, points, span

QUESTION = "Which few inputs are enough?"
MOST_NAMED = 5
AS_ONE = {
    "members": "an ensemble's members",
    "season": "the season's two waves",
    "category": "a column's categories",
}


def answer(archive: Archive, found: Shortlist) -> Answer:
    """A row for each size of set, and one for all inputs. The fine print opens with `stand_ins`."""
    nouns = archive.nouns
    sizes = [size for size in found.sizes if size.subset != found.whole.subset]
    tested = f"Each smaller set is chosen anew for each tenth of the {nouns.cases}."
    before = " This is the whole set, from which the marked one was picked."
    return Answer(
        QUESTION,
        f"{_sentence(archive, found)} {_as_model(found, nouns)}".strip(),
        _figure(archive, found, sizes),
        _table(archive, found, sizes),
        caption_of(archive, found.basis, also=tested + before if found.adopted else tested),
        [*stand_ins(found), *_key(archive, found)],
    )


def _figure(archive: Archive, found: Shortlist, sizes: Sequence[Selected]) -> str:
    rows = []
    before: Subset = frozenset()
    for size in sizes:
        rows.append(_step(archive, found, size, before))
        before = size.subset
    everything = _everything(archive, found)
    name = Cell(everything.capitalize(), " ")
    if len(before) == len(found.units) - 1:
        change = _change(found, found.whole.subset, before)
        name = Cell(f"{change} ({everything})", str(len(found.units)))
    note = "before the pick" if found.adopted else "the present model"
    rows.append(_row(name, found.whole, note, GREY, found.verdict == "all needed"))
    skill = 100 * found.whole.skill.value
    columns = [
        Column("The best set of each size", width=3),
        Column(
            f"Skill on unseen {archive.nouns.cases}, %",
            "dot",
            "with the 95\u00a0% interval; grey: at most one point less",
            width=3.3,
            band=(skill - 100 * TOLERANCE, skill),
        ),
        Column(f"Against {everything}", width=2.4),
    ]
    return table_chart(columns, rows)


def _table(archive: Archive, found: Shortlist, sizes: Sequence[Selected]) -> pd.DataFrame:
    """`Inputs` is quoted for a shell, as `--only` takes it."""
    marked = found.offered.subset if found.offered else None
    return pd.DataFrame(
        {
            "Size": len(size.subset),
            "Set": "; ".join(found.labels(size.subset))
            if size in sizes
            else _everything(archive, found),
            **with_interval("Skill", size.skill, "%"),
            **with_interval("Loss", size.loss),
            "Enough": "yes" if found.offered and is_enough(size) else "no",
            "Marked": "yes" if size.subset == marked else "no",
            "Folds that chose this set, %": 100 * size.agreement,
            "Inputs": shlex.join(found.only(size.subset)),
        }
        for size in (*sizes, found.whole)
    )


def _as_model(found: Shortlist, nouns: Nouns) -> str:
    """The offered set's two figures, and what each is."""
    if not (found.offered and found.as_model):
        return ""
    shows = "shows" if found.adopted else "will show"
    return (
        f"The {_skill(found.offered)} also tests the choice of inputs, and is what to expect on "
        f"new {nouns.cases}. Explore {shows} {points(found.as_model.value)} for this set, fitted "
        f"anew and scored on the {nouns.cases} that chose it."
    )


def _sentence(archive: Archive, found: Shortlist) -> str:
    nouns, reference = archive.nouns, found.basis.against
    if found.offered is None:
        return (
            f"We cannot tell: even with {_everything(archive, found)}, the model shows no clear "
            f"skill{reference} on unseen {nouns.cases}."
        )
    size, loss = len(found.offered.subset), found.offered.loss
    names = _joined(found.labels(found.offered.subset), "and")
    skill, of_all = (_skill(one) for one in (found.offered, found.whole))
    beside = "compared with" if reference else "against"
    against = f"a skill of {skill}{reference}, {beside} {of_all} with {_everything(archive, found)}"
    if found.verdict == "none short":
        return (
            f"No set of up to {len(found.sizes)} inputs comes within one point. A fair compromise "
            f"is {names}, with {against}."
        )
    if found.verdict == "all needed":
        return _all_needed(found, names, nouns)
    if found.verdict == "enough":
        if size == 1:
            return f"One input is enough: {names} reaches {against}."
        return f"{size} inputs are enough: {names} reach {against}."
    return (
        f"{names} {'seems' if size == 1 else 'seem'} enough, with {against}, but these "
        f"{nouns.cases} cannot rule out a loss of {points(loss.high, ' points')}."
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
        other = "other picked" if found.basis.setup.only else "other single"
        lines.append(f"No {other} input does as well here as {_joined(alone, 'or')}.")
    return lines


def _key(archive: Archive, found: Shortlist) -> Iterator[str]:
    """How to read the chart."""
    nouns = archive.nouns
    yield (
        f"A set is enough if it loses at most one point of skill against "
        f"{_everything(archive, found)}. Its dot then lies in the grey band, or to the right of it."
    )
    yield (
        f"A larger set can score less, because the choice of inputs is tested too: each tenth of "
        f"the {nouns.cases} is forecast with inputs chosen on the rest."
    )
    if found.offered and found.offered.agreement < 0.5:
        yield "Most of those choices differed from the marked set, so it is one of several as good."
    if any(found.stand_ins.values()):
        yield "Any one swap of inputs loses less than a point, but several at once may lose more."
    kinds = {unit.kind for unit in found.units}
    if together := [words for kind, words in AS_ONE.items() if kind in kinds]:
        yield f"{' and '.join(together).capitalize()} count as one input."


def _all_needed(found: Shortlist, names: str, nouns: Nouns) -> str:
    if len(found.units) == 1:
        skill = _skill(found.whole)
        return f"The model has just {names}, with a skill of {skill}{found.basis.against}."
    fewer = found.sizes[-2]
    doubt = f", though these {nouns.cases} cannot show that the gap is real"
    return (
        f"The model has {names}, and no smaller set is enough: with one input fewer, the skill"
        f"{found.basis.against} goes from {_skill(found.whole)} to {_skill(fewer)}"
        f"{doubt if fewer.loss.low <= 0 else ''}."
    )


def _step(archive: Archive, found: Shortlist, size: Selected, before: Subset) -> Row:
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
    return _row(Cell(change, str(len(size.subset))), size, note, shade, marked)


def _row(name: Cell, size: Selected, note: str, shade: str, marked: bool) -> Row:
    value, low, high = (100 * end for end in size.skill)
    said = f"{_skill(size)} ({span(size.skill.low, size.skill.high)})"
    dot = Cell(number=said, value=value, interval=(low, high))
    return Row([name, dot, Cell(note, _skill(size))], shade, "marked" if marked else "plain")


def _change(found: Shortlist, subset: Subset, before: Subset) -> str:
    added = "\n+ ".join(found.labels(subset - before))
    dropped = "".join(f"\n− {label}" for label in found.labels(before - subset))
    return f"+ {added}{dropped}" if before else added


def _everything(archive: Archive, found: Shortlist) -> str:
    if found.adopted:
        return "the whole set"
    if found.basis.setup.only:
        return "all picked inputs"
    setup = found.basis.setup
    return "all remaining inputs" if left_out_of(archive, setup, [setup.set_name]) else "all inputs"


def _skill(size: Selected) -> str:
    """With a decimal, since one point decides."""
    return f"{100 * size.skill.value:z.1f} %".replace("-", "−")


def _joined(labels: Sequence[str], word: str) -> str:
    names = [f"“{label}”" for label in labels]
    if len(names) > MOST_NAMED + 1:
        names[MOST_NAMED:] = [f"{len(names) - MOST_NAMED} others"]
    return f" {word} ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
