"""An answer's caption: the data, days, inputs, model and score that its result used."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import pandas as pd

from logitcore.archives import Archive
from logitcore.fitting.fit import Fit
from logitcore.inputs import input_selection, sets
from logitcore.inputs.periods import months_label
from logitcore.inputs.setup import Setup
from logitcore.validation.tuning import CRITERIA, Tuning
from logitcore.words import Nouns, joined, listed


def caption(
    archive: Archive,
    setups: Setup | Sequence[Setup],
    *,
    days: str,
    inputs: str = "",
    model: str = "",
    score: str = "",
    also: Iterable[str] = (),
    with_event: bool = True,
) -> str:
    """One line on what a result used, and one with the credit. Give only the result's own values.

    Args:
        setups: all that were fitted. Every station, lead and threshold among them is named.
        days, inputs, model, score: from `days_of`, `inputs_of`, `model_of` and `score_of`.
        also: further sentences, such as which forecast is inspected.
        with_event: False for a result that does not depend on the threshold.
    """
    setups = [setups] if isinstance(setups, Setup) else setups
    used = [_place(archive, setups), _events(archive, setups) if with_event else "", days, inputs]
    opening = "Simulated data. " if archive.simulated else ""
    sentences = ["; ".join(filter(None, used)), model, score, *also]
    line = " ".join(one if one.endswith(".") else f"{one}." for one in sentences if one)
    return "\n".join(filter(None, [opening + line, archive.credit]))


def title_of(archive: Archive, setup: Setup) -> str:
    """Such as "Zurich, 48 h: rain above 0 mm"."""
    title = f"{setup.place}: {setup.event.describe(archive)}"
    return f"Simulated data: {title}" if archive.simulated else title


def days_of(
    archive: Archive, *dates: pd.Series, kind: str = "", months: Iterable[Sequence[int]] = ()
) -> str:
    """Such as "811 test days, 2014-08-01 to 2017-01-01", from the dates of each fit's cases.

    `kind` is a word such as "test". `months` holds each fit's `Setup.months`.
    """
    number = _range([len(one) for one in dates])
    said = " ".join(filter(None, [number, kind, archive.nouns.cases]))
    if not archive.dated:
        return said
    first, last = min(one.min() for one in dates), max(one.max() for one in dates)
    seasons = [months_label(tuple(one)) or "all year" for one in dict.fromkeys(map(tuple, months))]
    within = f", {joined(seasons)}" if seasons not in ([], ["all year"]) else ""
    return f"{said}, {first:%Y-%m-%d} to {last:%Y-%m-%d}{within}"


def inputs_of(archive: Archive, setup: Setup, *counts: int) -> str:
    """Such as "9 inputs (recommended · without Rain, members)", with each fit's count of them."""
    named = [sets.set_title(archive, setup.inputs), changes_of(archive, setup)]
    noun = "input" if max(counts) == 1 else "inputs"
    return f"{_range(counts)} {noun} ({' · '.join(filter(None, named))})"


def changes_of(archive: Archive, setup: Setup, brief: bool = False) -> str:
    """The set-up's pick, and those of its knock-outs that touch its own set; or ""."""
    felt = input_selection.left_out_of(archive, setup, [setup.set_name])
    return input_selection.changes(archive, replace(setup, without=felt), brief)


def model_of(fit: Fit) -> str:
    """Such as "Lasso at μ = 3.42"."""
    return f"{fit.penalty.title()} at μ = {fit.mu:.3g}"


def score_of(score: str, reference: str = "", method: str = "") -> str:
    """Such as "Brier score against climatology, by ten folds"."""
    against = f" against {reference}" if reference else ""
    return f"{score.title()} score{against}" + (f", by {method}" if method else "")


def _range(counts: Sequence[int]) -> str:
    return " to ".join(f"{count:,}" for count in dict.fromkeys([min(counts), max(counts)]))


def _place(archive: Archive, setups: Sequence[Setup]) -> str:
    stations = listed(dict.fromkeys(one.station for one in setups), 12)
    leads = sorted({one.lead for one in setups})
    if not archive.has_leads:
        return stations
    hours = f"{leads[0]} to {leads[-1]}" if len(leads) > 2 else joined(list(map(str, leads)))
    return f"{stations}, {hours} h"


def _events(archive: Archive, setups: Sequence[Setup]) -> str:
    return joined(list(dict.fromkeys(one.event.describe(archive) for one in setups)))


def in_words(tuning: Tuning, nouns: Nouns) -> str:
    """The penalty and bound, such as "lasso with the bound μ = 2"."""
    if isinstance(tuning.bound, str):
        rule = (
            f"its score on unseen {nouns.cases}"
            if tuning.bound == "auto"
            else CRITERIA[tuning.bound]
        )
        return f"{tuning.penalty} whose bound μ is chosen by {rule}"
    return f"{tuning.penalty} with the bound μ = {tuning.bound:.3g}"
