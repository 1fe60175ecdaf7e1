"""The rule for a verdict on one of the paper's findings.

A finding is made of parts. A part agrees or differs only if the whole interval of its quantity, or
nearly every resample, is on one side. Every other verdict is the reason why there is none.
"""

from collections.abc import Mapping
from typing import Literal

from scipy.special import ndtri

from logitcore.validation.intervals import Estimate

Verdict = Literal[
    "agrees",
    "differs",
    "wide interval",
    "unstable",
    "no skill",
    "few events",
    "other leads",
    "other inputs",
]

SLIGHT_GAIN, SMALL_GAIN = 0.01, 0.02  # of skill
MOST_HALVES = 0.95
FIRST_LEAD, LONG_LEAD = 24, 192


def all_of(*parts: Verdict) -> Verdict:
    """One part that differs refutes a finding. To agree, all must; else the first reason counts."""
    if "differs" in parts:
        return "differs"
    return next((part for part in parts if part != "agrees"), "agrees")


def decided(agrees: bool, differs: bool, otherwise: Verdict = "wide interval") -> Verdict:
    """The verdict that the evidence shows, if it shows one."""
    if agrees:
        return "agrees"
    return "differs" if differs else otherwise


def adds_skill(gain: Estimate) -> Verdict:
    """Whether a gain is above 0. It differs if even a slight one is ruled out."""
    return decided(gain.low > 0, gain.high < SLIGHT_GAIN)


def adds_little(gain: Estimate) -> Verdict:
    """Whether a gain is small. That it is not clearly above 0 is not enough."""
    return decided(gain.high < SMALL_GAIN, gain.low > SLIGHT_GAIN)


def within(low: float, high: float, target: float, tolerance: float) -> Verdict:
    """Whether all of an interval, or none of it, lies within the tolerance of the target."""
    least, most = target - tolerance, target + tolerance
    return decided(least <= low and high <= most, high < least or low > most)


def stable(on_all_days: bool, share_of_halves: float) -> Verdict:
    """Whether a fact holds, or fails, both on all days and in nearly every half-sample."""
    return decided(
        on_all_days and share_of_halves >= MOST_HALVES,
        not on_all_days and 1 - share_of_halves >= MOST_HALVES,
        "unstable",
    )


def clear_leads(gains: Mapping[int, Estimate]) -> tuple[list[int], list[int]]:
    """The leads with a clear loss, and with a clear gain, after Bonferroni's correction."""
    wider = ndtri(0.025 / max(len(gains), 1)) / ndtri(0.025)
    ordered = sorted(gains.items())
    return (
        [lead for lead, (value, _, high) in ordered if value + wider * (high - value) < 0],
        [lead for lead, (value, low, _) in ordered if value + wider * (low - value) > 0],
    )
