"""The paper's findings on its sets I to IV, each judged on the mean gain over its lead times."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.inputs import sets
from logitcore.inputs.setup import Setup
from logitcore.studies import paper_verdicts as rule
from logitcore.studies.paper_verdicts import LONG_LEAD, Verdict
from logitcore.studies.skill import Assessment
from logitcore.validation.held_out import HeldOut
from logitcore.validation.intervals import Estimate
from logitcore.validation.sample_size import is_long, rarer_count

ORDER = ("I", "II", "III", "IV")
LAST_SKILFUL_LEAD, LAST_SHORT_LEAD = 216, 120
MANY_INPUTS = 40  # for six months: enough to over-fit


@dataclass(frozen=True, eq=False)
class Step:
    """One set against the set before it, or the first against climatology, at each lead time."""

    name: str
    before: str | None
    fits: Mapping[int, Assessment]
    fits_before: Mapping[int, Assessment]
    has_inputs: bool
    """Whether both sets are the paper's, with all of its variables."""

    @property
    def leads(self) -> list[int]:
        return sorted(self.fits)

    def clear_leads(self) -> tuple[list[int], list[int]]:
        """The leads at which it is clearly worse, and clearly better."""
        return rule.clear_leads({lead: self._held_out(lead).skill() for lead in self.leads})

    def gain(self, leads: Sequence[int]) -> Estimate:
        """The mean over these leads, as one test: the same weather is behind them all."""
        forecasts = [self._held_out(lead) for lead in leads]
        daily = pd.DataFrame(
            {
                lead: pd.Series(one.daily_skill(), self.fits[lead].dates.to_numpy())
                for lead, one in zip(leads, forecasts, strict=True)
            }
        )
        return forecasts[0].long_run_interval(daily.sort_index().mean(axis=1).to_numpy())

    def parts(self) -> list[list[int]]:
        """The leads of each part of the paper's finding. A part that the data lacks is empty."""
        if self.name == "I":  # Day 9 or, without it, the nearest lead on each side.
            early = [lead for lead in self.leads if lead <= LAST_SKILFUL_LEAD]
            late = [lead for lead in self.leads if lead >= LAST_SKILFUL_LEAD]
            return [early[-1:], late[:1]]
        if self.name == "II":
            short = [lead for lead in self.leads if lead <= LAST_SHORT_LEAD]
            return [short, [lead for lead in self.leads if lead >= LONG_LEAD]]
        return [self.leads]

    def verdict(self) -> Verdict:
        """On the paper's finding for this set."""
        if obstacle := self._obstacle():
            return obstacle
        gains = [self.gain(leads) if leads else None for leads in self.parts()]
        if self.name == "I":
            early, late = (rule.adds_skill(gain) if gain else None for gain in gains)
            reason: Verdict = "wide interval" if late else "other leads"
            return rule.decided(late == "agrees", early == "differs", reason)
        claims = {
            "II": (rule.adds_skill, rule.adds_little),
            "III": (rule.adds_little,),
            "IV": (rule.adds_skill,),
        }
        pairs = reversed(list(zip(claims[self.name], gains, strict=True)))
        return rule.all_of(*(claim(gain) if gain else "other leads" for claim, gain in pairs))

    @property
    def deltas(self) -> list[float]:
        return [self.fits[lead].fit.delta for lead in self.leads]

    def delta_verdict(self, inputs: int) -> Verdict:
        """Whether the mean δ is far below the set's count of `inputs`, though it need not be."""
        if obstacle := "other inputs" if inputs < MANY_INPUTS else self._obstacle():
            return obstacle
        outcomes = [one.held_out.y for one in self.fits.values()]
        if not all(is_long(y) and rarer_count(y) >= inputs for y in outcomes):
            return "few events"
        share = float(np.mean(self.deltas)) / inputs
        return rule.decided(share < 1 / 3, share > 2 / 3)

    def _held_out(self, lead: int) -> HeldOut:
        before = self.fits_before.get(lead)
        return replace(self.fits[lead].held_out, reference=before.held_out if before else None)

    def _obstacle(self) -> Verdict | None:
        """Why two sets cannot be compared as in the paper, if they cannot."""
        if not self.has_inputs:
            return "other inputs"
        if not self.before:
            return None
        alone = (replace(self, fits=fits, fits_before={}) for fits in (self.fits, self.fits_before))
        return None if any(one.gain(self.leads).low > 0 for one in alone) else "no skill"


def steps(
    archive: Archive, planned: Sequence[Sequence[Setup]], assessments: Mapping[Setup, Assessment]
) -> list[Step]:
    """For each set of a `skill.plan`, at the leads where it and the one before are assessed."""
    fits: dict[str, dict[int, Assessment]] = {one.set_name: {} for one in planned[0]}
    for setup, assessment in assessments.items():
        fits[setup.set_name][setup.lead] = assessment
    complete = set(sets.PAPER_VARIABLES) <= set(archive.variables)
    found = []
    for before, name in zip([None, *fits], fits, strict=False):
        earlier = fits[before] if before else {}
        own = {lead: one for lead, one in fits[name].items() if not before or lead in earlier}
        as_in_paper = name == "I" or (complete and before == ORDER[ORDER.index(name) - 1])
        if own:
            found.append(Step(name, before, own, earlier, as_in_paper))
    return found
