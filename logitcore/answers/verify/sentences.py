"""The words of the Verify page: for each chart an answer, and its fine print."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from logitcore.answers.verify import diagram
from logitcore.drawing.text import percent
from logitcore.inputs.data_warnings import FEW_EVENTS
from logitcore.studies.calibration import Calibration
from logitcore.studies.reference_forecasts import MODEL, Forecasts
from logitcore.validation.intervals import Estimate
from logitcore.validation.measure import MEANINGS
from logitcore.words import joined, points, span

Words = tuple[str, list[str]]  # an answer and its fine print

FAULTS = {
    "too high": "they are too high",
    "too low": "they are too low",
    "too sure": "they are too sure, and should stay nearer to the average",
    "too cautious": "they are too cautious, and could go further from the average",
    "uneven": "some of them are too high or too low",
}
VERDICTS = {
    "worse": "The model clearly beats {others}.",
    "better": "The model is clearly beaten by {others}.",
    "unclear": "These {cases} cannot tell whether the model is better or worse than {others}.",
    "infinite": "To compare the model with {others}, use the Brier score.",
}
MOST_NAMED = 8


def reliability(forecasts: Forecasts, name: str, test: Calibration, has_band: bool) -> Words:
    """Whether the probabilities are reliable. `has_band` is whether a curve and band are drawn."""
    days, faulty = forecasts.nouns.cases, test.reliable == "no"
    who, tested = rival_name(name, forecasts), _tested(forecasts)
    dot = diagram.marked(test, has_band) if faulty else None
    shown = dot or test.overall
    forecast, observed = share_of(shown.forecast), share_of(shown.observed)
    facts = f"On average {who} said {forecast}, and the event came on {observed} of the {tested}"
    if shown != test.overall:
        ends = " to ".join(dict.fromkeys(map(percent, (shown.first, shown.last))))
        facts = (
            f"On {shown.days:,} of the {tested}, {who} gave {ends.replace(' % to', ' to')}. It "
            f"said {forecast} on average, and the event came on {observed} of them"
        )
    verdict = {
        "yes": f"Yes. A large bias would have shown on these {days}, and none did.",
        "no": f"No: {FAULTS[test.fault]}.",
        "unclear": f"There are too few {days} or events to tell. A test of their reliability could "
        "miss even a large bias.",
    }[test.reliable]
    marks = ". A reliable curve stays mostly in the grey band." if has_band else "."
    if dot:
        marks = " (the red dot). Chance alone would keep that dot on the grey bar."
    elif faulty:
        marks = ". The fault is spread over the whole curve, as the red bar above it shows."
    drawn = []
    if faulty:
        drawn.append(
            "Three tests ask whether the probabilities are off overall (level), too sure or too "
            "cautious (slope), or off in one stretch. A bar is red if it passes the limit of "
            "chance, and one is enough for a no. The last test is stricter than the grey bar at "
            "the dot, because it tries many stretches."
        )
    if diagram.is_stretched(test):
        drawn.append(f"The axes are stretched near 0 and 100 %, since most {days} lie at one end.")
    low, high = shown.consistency_interval()
    return f"{verdict} {facts}{marks}", [
        f"A forecast is reliable if the event comes on 70 % of the {days} when it says 70 %, and "
        "so on for every probability. Its curve then follows the dotted diagonal. The bars below "
        "count how often each probability was forecast.",
        f"For these {shown.days:,} {days} with an average forecast of {forecast}, chance alone "
        f"could put the event's frequency anywhere from {share_of(low)} to {share_of(high)}.",
        *drawn,
        f"The test gives {_p_value(test.p_value)}. The smaller p is, the harder it is to put the "
        "gaps between forecast and outcome down to chance.",
        "A large bias means odds that are three times too high or too low, such as saying 75 % or "
        "25 % when the truth is 50 %. A smaller fault can pass the test.",
    ]


def parts(
    forecasts: Forecasts,
    name: str,
    steps: Sequence[float],
    floor: Estimate,
    score: str,
    faulty: bool,
) -> Words:
    """The score's decomposition: `steps` are uncertainty, resolution, miscalibration and score.

    `faulty` is whether the test of reliability says "no".
    """
    uncertainty, resolution, miscalibration, mean = map(_decimals, steps)
    nouns = forecasts.nouns
    answer = (
        f"On {_tested(forecasts)} {rival_name(name, forecasts)} scores {mean} ({score.title()}; "
        "smaller is better). Always forecasting the average would "
        f"score {uncertainty} (uncertainty). Telling the {nouns.cases} apart takes off "
        f"{resolution} (resolution). Probabilities that seem too high or too low add "
        f"{miscalibration} (miscalibration)."
    )
    if faulty and steps[2] <= floor.high:
        answer += " The fault in reliability costs too little to stand out here from chance."
    value, low, high = map(_decimals, floor)
    return answer, [
        MEANINGS[score],
        f"Even a reliable forecast shows some miscalibration on a limited number of {nouns.cases}. "
        f"Chance alone adds about {value} to it, and as much to the resolution (95 % range {low} "
        f"to {high}).",
        "The shading reaches the top of that range. The miscalibration's bar is red only if it "
        "passes that, and the test of reliability finds a fault.",
    ]


def rivals(forecasts: Forecasts, mean: float, verdicts: Mapping[str, str]) -> Words:
    """How the model's `mean` score compares, with the reference first. `verdicts` are by name."""
    nouns, score, reference = forecasts.nouns, forecasts.yardstick.score, forecasts.reference
    against = rival_name(reference, forecasts)
    kind = "Brier skill" if score == "brier" else "skill"
    sentences = [
        VERDICTS[verdicts[reference]].format(others=against, cases=nouns.cases),
        f"On {_tested(forecasts)} the model scores {mean:.4f} ({score.title()}; smaller is "
        f"better), which is a {kind} of {_with_interval(forecasts.measured(MODEL).skill())} "
        f"against {against}.",
    ]
    others = {name: verdict for name, verdict in verdicts.items() if name != reference}
    for verdict, words in VERDICTS.items():
        if names := [rival_name(name, forecasts) for name in others if others[name] == verdict]:
            if len(names) > MOST_NAMED + 1:
                names[MOST_NAMED:] = [f"{len(names) - MOST_NAMED} more"]
            sentences.append(words.format(others=joined(names), cases=nouns.cases))
    rivals = forecasts.rivals
    if any(rival.column for rival in rivals.values()):
        sentences.append("Names in quotes are ready-made forecasts that came with the data.")
    return " ".join(sentences), [
        "Each row is another forecast, with its own score. A dot to the right of 0 means that it "
        "scored worse than the model. The difference is clear if the whole bar, its 95 % "
        "interval, lies on one side of 0.",
        f"Skill is how much better a forecast scores than {against}. A skill of 0 % is no better, "
        "and 100 % is perfect.",
        " ".join(rival.meaning for rival in list(rivals.values())[: MOST_NAMED + 1]),
    ]


def rival_name(name: str, forecasts: Forecasts) -> str:
    """A forecast's name as it reads within a sentence."""
    return "the model" if name == MODEL else forecasts.rivals[name].phrase


def infinite_note(table: pd.DataFrame, forecasts: Forecasts) -> str | None:
    """A sentence on the infinite scores in the table, or None if there are none."""
    rows = table[np.isinf(table["score"])]
    if rows.empty:
        return None
    counts = zip(rows["forecast"], rows["certain_and_wrong"], strict=True)
    cases = joined([f"{rival_name(name, forecasts)} on {count:,}" for name, count in counts])
    return (
        "Why ∞? Ignorance gives an infinite penalty to a forecast that says 0 % or 100 % and is "
        f"wrong, even once. That happened to {cases} of these {forecasts.nouns.cases}. The Brier "
        "score stays finite. So does a reference, which is kept between 1 and 99 %."
    )


def roc(forecasts: Forecasts, name: str, area: Estimate) -> Words:
    """What the `area` under the ROC curve means."""
    day, days = forecasts.nouns.case, forecasts.nouns.cases
    value, low, high = area
    interval = f" (95 % interval {low:.2f} to {high:.2f})" if low < high else ""
    answer = (
        f"Given one {day} with the event and one without, {rival_name(name, forecasts)} picks "
        f"the right one {percent(value)} of the time. Guessing would manage 50 %. This is the area "
        f"under the ROC curve, {value:.3f}{interval}."
    ) + _doubt(forecasts, low < 0.5 < high, "it does better than guessing")
    return answer, [
        f"To pick a {day} is to give it the higher probability. A tie counts as half right.",
        "Suppose that you warn whenever the probability passes some level. Each level gives one "
        f"point of the curve: the share of {days} with the event that had a warning (hits), "
        f"against the share of the other {days} that had one (false alarms).",
        "A better forecast bends further towards the top left. The dotted line is guessing, and "
        "the legend gives each forecast's area.",
    ]


def value(forecasts: Forecasts, name: str, worth: Estimate) -> Words:
    """What the economic value `worth`, at a cost-loss ratio equal to the base rate, means."""
    ratio = float(forecasts.y.mean())
    answer = (
        f"Acting on {rival_name(name, forecasts)} saves {_with_interval(worth)} of what a perfect "
        "forecast would save. "
        f"That holds if protection costs {share_of(ratio)} of the loss it prevents (the dot). At "
        "other costs that share is usually smaller."
    ) + _doubt(forecasts, worth.low < 0 < worth.high, "it saves anything")
    return answer, [
        "A user can pay to protect against the event, or risk a loss. If covering a crop costs 20 "
        "and rain would ruin 100, cost ÷ loss is 0.2. That user should protect whenever the "
        "probability is above 20 %, and reads the curve at 0.2.",
        "The saving, or economic value, is measured against always protecting or never "
        "protecting, whichever is cheaper. Below 0, the user would do better without the forecast.",
        "A reliable forecast is worth most where cost ÷ loss equals the event's frequency, here "
        f"{ratio:.2g}. The dot is fixed there beforehand, since the curve's highest point is "
        "highest partly by luck.",
    ]


def kind_of_days(forecasts: Forecasts) -> str:
    """The word "test" if the scored days were set apart from the training days, and else ""."""
    return "test" if forecasts[MODEL].method == "later days" else ""


def _tested(forecasts: Forecasts) -> str:
    words = [f"{len(forecasts.y):,}", kind_of_days(forecasts), forecasts.nouns.cases]
    return " ".join(filter(None, words))


def _p_value(p: float) -> str:
    if p > 0.5:  # Bonferroni's bound runs up to 1, which would read as proof
        return "p > 0.5"
    return "p < 0.001" if p < 0.001 else f"p = {p:.2g}"


def share_of(value: float) -> str:
    """In per cent, with a decimal near either end."""
    return (
        f"{100 * value:.1f} %" if 0.0005 < min(value, 1 - value) < 0.1 else percent(round(value, 4))
    )


def _decimals(value: float) -> str:
    return f"{value:z.3f}".replace("inf", "∞")


def _with_interval(estimate: Estimate) -> str:
    value, low, high = estimate
    return points(value) + (f" (95 % interval {span(low, high)})" if low < high else "")


def _doubt(forecasts: Forecasts, unclear: bool, claim: str) -> str:
    days, events = forecasts.nouns.cases, forecasts.y.sum()
    if min(events, len(forecasts.y) - events) < FEW_EVENTS:
        kind = "had the event" if events < FEW_EVENTS else "were without the event"
        return f" Fewer than {FEW_EVENTS} {days} {kind}, so this is mostly luck."
    return f" These {days} cannot tell whether {claim}." if unclear else ""
