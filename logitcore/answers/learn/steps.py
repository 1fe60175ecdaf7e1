"""Learn's steps, their parts and their switches. The page, a handout and the course read these."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import Any, NamedTuple

from logitcore import archives
from logitcore.answers.learn import choosing_scenes, curve_scenes, skill_scenes
from logitcore.answers.learn import lesson_text as text
from logitcore.answers.learn.first_fit_scene import first_fit_scene
from logitcore.answers.learn.geometry_scene import geometry_scene
from logitcore.answers.learn.lesson import Lesson
from logitcore.archives import Archive
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.studies.cache import cached
from logitcore.studies.lessons import pairs

PAIRS_IN_A_FILE = 3


@dataclass(frozen=True)
class Switch:
    """A choice among a part's pictures. `name` and the keys of `titles` are those of links."""

    name: str
    titles: Mapping[str, str]

    def options(self, archive: Archive, setup: Setup, chosen: Any = None) -> Mapping[Any, str]:
        """The title of each value that a file offers, among them `chosen`."""
        return self.titles


class PairSwitch(Switch):
    """A choice of two inputs. The page offers every pair, and a file the few clearest."""

    def options(self, archive: Archive, setup: Setup, chosen: Any = None) -> Mapping[Any, str]:
        inputs = cached(select_cases, archive, setup).inputs
        named: dict[str, pairs.Pair] = {}
        for pair in filter(None, [chosen, *cached(pairs.familiar_pairs, archive, setup)]):
            named.setdefault(" and ".join(pairs.short_names([inputs[j] for j in pair])), pair)
        return {pair: title for title, pair in list(named.items())[:PAIRS_IN_A_FILE]}


SEARCH = Switch("search", {"hand": "By hand", "newton": "Newton's steps"})
PAIR = PairSwitch("pair", {})
CASE = Switch("case", {"many": "Many inputs", "few": "Few inputs"})
LIMIT = Switch("limit", {"bound": "Tighten the bound", "count": "Remove inputs"})


class Source(NamedTuple):
    """The data that a part shows."""

    archive: Archive
    setup: Setup
    why: str = ""
    """Why it is not the reader's own."""


@cache
def _simulated() -> Archive:
    return archives.load("simulated")


def simulated_instead(archive: Archive, setup: Setup, reason: str) -> Source:
    """Simulated data, in place of a set-up that cannot carry a part for this `reason`."""
    other = _simulated()
    station, left = other.stations[0], setup.station if archive.has_leads else "your data"
    why = f"This step leaves {left} for {station}, a simulated station. {reason}"
    if archive.digest == other.digest:
        why = f"This step uses all the days and inputs of {station}, a simulated station. {reason}"
    return Source(other, Setup(station, 48), why)


@dataclass(frozen=True)
class Part:
    """One screen of a step: its words, and how its picture is made."""

    words: text.Words
    draw: Callable[..., Lesson]
    """Takes an archive, a set-up and, if there is a switch, its value."""
    switch: Switch | None = None
    uses: str = "inputs"
    """The set-up's "inputs", the data's own "columns", the simulated "truth", or "nothing"."""
    beside: Mapping[str, int] = field(default_factory=dict)
    """Where two of three charts fit: what may stand beside the lasso, and which chart gives way."""
    names_inputs: bool = False
    """Its charts name inputs, which may need explaining."""
    slow: Callable[..., choosing_scenes.Refits] | None = None
    """For an archive, a set-up and the switch's value: cached calls that a page runs ahead."""

    def source(self, archive: Archive, setup: Setup) -> Source:
        """The data that this part shows to a reader with this set-up."""
        if self.uses == "truth" and archive.truth is None:
            return simulated_instead(archive, setup, text.NEEDS_TRUTH)
        return Source(archive, setup.with_set(setup.inputs) if self.uses == "columns" else setup)

    def lesson(self, source: Source, value: Hashable = None) -> Lesson:
        """The picture for this `value` of the switch."""
        found = self.draw(source.archive, source.setup, *([value] if self.switch else []))
        return replace(found, preface=f"{source.why} {found.preface}".strip())

    def glossary(self, archive: Archive) -> bool:
        """Whether to explain the names of an ensemble's inputs."""
        return self.names_inputs and any(one.product in ("h", "c", "e") for one in archive.columns)


@dataclass(frozen=True)
class Step:
    """A step's button and its parts, which hold one idea each."""

    short: str
    parts: Sequence[Part]


def _choosing(words: text.Words, draw: Callable[..., Lesson], switch: Switch | None = None) -> Part:
    return Part(words, draw, switch, uses="columns", slow=choosing_scenes.refits)


_FIT = Part(text.PROBABILITY, partial(cached, first_fit_scene), SEARCH, names_inputs=True)
_HONESTY = Part(text.HONESTY, lambda *_: curve_scenes.proper_score_scene(), uses="nothing")
_GAP = Part(text.OVER_FITTING, partial(cached, curve_scenes.over_fitting_scene), uses="columns")
_ZEROS = Part(
    text.ZEROS,
    partial(cached, geometry_scene),
    PAIR,
    beside={"ridge": 3, "weights": 2},
    names_inputs=True,
)
_TWINS = Part(
    text.TWINS,
    partial(cached, curve_scenes.collinearity_scene),
    uses="columns",
    beside={"no bound": 3, "ridge": 1},
    names_inputs=True,
)
STEPS = {
    1: Step("Probability", [_FIT]),
    2: Step("Honesty", [_HONESTY]),
    3: Step("Over-fitting", [_GAP]),
    4: Step("Zeros", [_ZEROS]),
    5: Step("Twins", [_TWINS]),
    6: Step(
        "Choosing μ",
        [
            _choosing(text.LEAVE_ONE_OUT, choosing_scenes.leave_one_out_scene),
            _choosing(text.SHORTCUT, choosing_scenes.shortcut_scene),
            _choosing(text.AIC, choosing_scenes.aic_scene, CASE),
            _choosing(text.FOLDS, choosing_scenes.folds_scene, CASE),
        ],
    ),
    7: Step(
        "Skill",
        [
            Part(text.SKILL, skill_scenes.skill_scene, uses="truth"),
            Part(text.LOST_INFORMATION, skill_scenes.lost_information_scene, uses="truth"),
            Part(text.MISCALIBRATION, skill_scenes.miscalibration_scene, uses="truth"),
            Part(text.THE_SUM, skill_scenes.terms_scene, LIMIT, uses="truth"),
        ],
    ),
}
PARTS = {
    f"{number}.{place}" if len(step.parts) > 1 else str(number): part
    for number, step in STEPS.items()
    for place, part in enumerate(step.parts, 1)
}
"""Every part in order, by its number, such as "4" or "6.3"."""
