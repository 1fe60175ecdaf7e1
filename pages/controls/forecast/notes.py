"""What stands below the week: cautions, how the models were trained, and every number."""

import streamlit as st

from logitcore.answers.caption import in_words
from logitcore.archives import Archive
from logitcore.drawing.text import percent, plain
from logitcore.inputs import sets
from logitcore.inputs.periods import period_label
from logitcore.studies import forecast
from logitcore.studies.forecast import Day
from logitcore.validation.tuning import Tuning
from logitcore.words import points, span
from pages.shell import sidebar

VERDICTS = {"better": "better", "unclear": "not clearly better", "no better": "no better"}


def show(archive: Archive, days: list[Day], missing: list[str], tuning: Tuning) -> None:
    """Show the notes on these days, after the sentences `missing` on days without a forecast."""
    sentences = [*missing, *forecast.cautions(archive, days, list(days[0].chances))]
    if moved := [day for day in days if day.chance.moved]:
        changes = ", ".join(
            f"{day.date:%a} {day.date.day} from {percent(day.chance.own)} to "
            f"{percent(day.chance.probability)}"
            for day in moved
        )
        sentences.append(
            "Each threshold has its own model, and a higher one must not be more likely to be "
            f"exceeded than a lower one. To keep that order, the chance was moved on {changes}. "
            "The What if page shows it before this move."
        )
    if len(archive.leads(days[0].setup.station)) == 1:
        lead = f"one lead time, {days[0].setup.lead} h" if archive.has_leads else "no lead times"
        sentences.append(f"This data has {lead}, so a forecast covers one day and not a week.")
    st.markdown("\n".join(f"- {plain(sentence)}" for sentence in sentences))
    st.caption(plain(_training(archive, days, tuning)))
    with st.expander("Every threshold's usual chance and skill"):
        st.dataframe([row for day in days for row in _rows(archive, day)], hide_index=True)


def _training(archive: Archive, days: list[Day], tuning: Tuning) -> str:
    setup, counts = days[0].setup, sorted({day.days for day in days})
    many = f"{counts[0]:,}" + (f" to {counts[-1]:,}" if len(counts) > 1 else "")
    given = "" if tuning.bound == "auto" else " (set on Explore, for the sidebar's event)"
    name = sets.set_title(archive, setup.inputs).partition(":")[0]
    inputs = "those that you picked" if setup.only else f"the set “{name}”"
    model = in_words(tuning, archive.nouns)
    notes = " ".join(sidebar.notes_not_shown(days[0].notes))
    return (
        "Each lead time and threshold has its own model, which learned from "
        f"{many} days ({period_label(setup)}). The usual chance and the skill come from the same "
        f"days. The inputs are {inputs}, and the fit is a {model}{given}. "
        + (f"At {setup.lead} h: " * (len(days) > 1) + notes if notes else "")
    )


def _rows(archive: Archive, day: Day) -> list[dict[str, str]]:
    return [
        {
            "Day": f"{day.date:%a %Y-%m-%d}",
            "Event": event.describe(archive),
            "Probability": percent(chance.probability),
            "Usual": percent(chance.usual),
            "Skill over usual": f"{points(chance.skill.value)} ({span(*chance.skill[1:])})"
            if chance.verdict in VERDICTS
            else "unknown",
            "Against usual": VERDICTS.get(chance.verdict, chance.verdict),
            "Training days with it": f"{chance.events:,} of {day.days:,}",
        }
        for event, chance in day.chances.items()
    ]
