"""The text of each step of Learn. A term is in bold where it is explained."""

import re
from dataclasses import asdict, dataclass, replace

from logitcore.words import Nouns
from pages.drawing.live import Scene


@dataclass(frozen=True)
class Step:
    """One step's titles, Markdown text, LaTeX formula and the meaning of its symbols."""

    short: str
    title: str
    text: str
    formula: str
    symbols: str
    try_this: str = ""

    def told(self, nouns: Nouns) -> "Step":
        """The step in the words that suit the data: days or rows."""
        dated = nouns == Nouns.of(dated=True)
        fields = asdict(nouns) | {
            "forecast": "the forecast" if dated else "one column",
            "folds": "weeks at a time, since weather persists" if dated else "a tenth at a time",
        }
        text, symbols = self.text.format(**fields), self.symbols.format(**fields)
        return replace(self, text=text, symbols=symbols)


@dataclass(frozen=True)
class Lesson:
    """A step's picture, with the words that depend on what it shows."""

    scene: Scene
    try_this: str = ""
    """Markdown, for a step that has none of its own."""
    aside: str = ""
    """Plain text."""


INPUT_NAMES = (
    "The names: a weather centre computes one detailed forecast (*high resolution*) and an "
    "*ensemble* of coarser ones, the *control* and slightly disturbed *members*. Their *mean* is "
    "their average, and their *variance* or *spread* is how much they disagree. A *root* or "
    "*cube root* tames large amounts, and a *share* counts the members above an amount. "
    "*Season* is a wave that repeats each year."
)
STEPS = {
    1: Step(
        "Probability",
        "From a number to a probability",
        "Each dot is a {case}: at the top if the **event** in the chart's title happened, at the "
        "bottom if not. An S-shaped curve turns {forecast} into a probability; its **intercept** "
        "slides it, and its **slope** steepens it. The **score** is how surprised the curve was by "
        "what happened, on average: smaller is better.",
        r"p = \frac{1}{1 + e^{-(\beta_0 + \beta_1 x)}} \qquad "
        r"R = \text{mean of } -\ln(\text{probability given to what happened})",
        "p is the probability, β₀ the intercept and β₁ the slope. x is {forecast}, scaled to "
        "have mean 0 and standard deviation 1. The score R is called the Ignorance.",
        "By hand, get the score as low as you can. Then switch to **Newton's steps**: each "
        "guesses the bottom of the valley from its tilt and bend, and jumps there. The best "
        "curve is the **fit**.",
    ),
    2: Step(
        "Honesty",
        "Why honesty pays",
        "Suppose the event truly comes on 70 % of {cases} like this one. A score (smaller is "
        "better) is **proper** if saying 70 % gives the best average: so it is with **Ignorance**, "
        "your surprise, and **Brier**, your squared error. Even the truth pays the **entropy**, "
        "the price of chance; any other answer adds a **divergence**.",
        r"q\,S(p, 1) + (1 - q)\,S(p, 0) = e(q) + d(p, q), \qquad d \ge 0",
        "You say p, and the truth is q. S(p, 1) is your score if the event happens, and S(p, 0) if "
        "not. e is the entropy and d the divergence.",
        "Say 99 %. Two scores punish you, but the plain error rewards the exaggeration: it is "
        "**improper**.",
    ),
    3: Step(
        "Over-fitting",
        "Over-fitting",
        "An **input** is a number that the forecast may use. More inputs keep improving the score "
        "on the **training** {cases}, which the fit has seen, since it can learn their accidents: "
        "that is **over-fitting**, and it is worst with few {cases}. A fairer test is "
        "**leave-one-out**, where each {case} is forecast by a fit that never saw it.",
        r"R_{\text{left out}} - R_{\text{training}} = \delta / N",
        "R is the score (the Ignorance of step 1), and N the number of {cases}. The score left out "
        "comes from the formula of step 6. The inputs are the data's columns, the strongest "
        "first. A slight ridge penalty (step 4) keeps the fits finite.",
    ),
    4: Step(
        "Zeros",
        "Why the lasso makes zeros",
        "Each input gets a weight, its **coefficient**; grey rings join pairs of weights that "
        "forecast equally well, with the best at ×. The **lasso** keeps the weights' total size "
        "within a **bound μ**, a diamond; **ridge** bounds their squares, a circle. The fit is the "
        "best point inside, and charging a **penalty λ** for size would find the same one.",
        r"\min R \;\text{ with }\; |\beta_1| + |\beta_2| \le \mu \quad\Longleftrightarrow\quad "
        r"\min\; R + \lambda\,(|\beta_1| + |\beta_2|)",
        "R is the score of step 1, with the intercept at its best, and β₁ and β₂ are the "
        "coefficients. Ridge has β₁² + β₂² in both places. Its circle grows in step with the "
        "diamond, so that both reach × together.",
    ),
    5: Step(
        "Twins",
        "Correlated inputs",
        "These two inputs are **correlated**: they rise and fall together, so the data can hardly "
        "tell which deserves the weight, or **coefficient**. Each dot is the two weights of a fit "
        "on 100 {cases} drawn at random. With no bound they swing; **ridge** (the circle of step "
        "4) shares them, and the **lasso** (the diamond) often picks one.",
        r"\operatorname{Var}(\beta_1) \propto \frac{1}{1 - r^2}",
        "With no bound, the variance of a coefficient grows as the inputs' correlation r nears 1. "
        "The lasso here has |β₁| + |β₂| ≤ 0.4, and ridge β₁² + β₂² ≤ 0.08.",
    ),
    6: Step(
        "Choosing μ",
        "Choosing the bound μ",
        "The best bound μ (step 4) is the one that scores lowest on unseen {cases}. **Real "
        "refits** leave out each {case} in turn, slowly. The **leave-one-out formula** estimates "
        "that from one fit, and **AIC** just adds a fixed charge for each input to the score on "
        "seen {cases}. **Ten folds** leave out {folds}: with few {cases}, Explore trusts these.",
        r"\tfrac12\,\text{AIC} = R + \frac{\delta}{N} \qquad "
        r"\eta_{-i} = \eta_i + \frac{h_i\,(p_i - y_i)}{1 - h_i\,p_i(1 - p_i)}",
        "AIC is Akaike's information criterion. R is the score on seen {cases}, δ the number of "
        "inputs left and N the number of {cases}. For {case} i, p is the probability, "
        "η = ln(p ÷ (1 − p)), y is 1 if the event happened, and h says how unusual its inputs "
        "are. η₋ᵢ is η with the {case} left out.",
    ),
    7: Step(
        "Skill",
        "Where skill goes",
        "In simulated weather we know each day's true probability. Always forecasting the average "
        "scores the **uncertainty**, and doing better is **skill**; the truth would win the whole "
        "**potential**. A real forecast gives some up: **lost information**, by mixing up days "
        "that differ, and **miscalibration**, by saying 60 % when it should say 80 %.",
        r"\text{score} = e(\bar\pi) - E\,d(\bar\pi, \pi) + "
        r"E\,d(\pi_\rho, \pi) + E\,d(\rho, \pi_\rho)",
        "ρ is the forecast, π the true probability, π̄ its average, and π with the subscript ρ its "
        "average over days with that forecast. e and d are the entropy and divergence of step 2, "
        "and E is the mean over days.",
        "Tighten the bound (step 4) almost to 0: the forecast turns timid, which is "
        "miscalibration. Then remove inputs instead, down to none: that loses information.",
    ),
}


def strip_markdown(markdown: str) -> str:
    """The text without bold, and with escaped characters as themselves."""
    return re.sub(r"\\(.)|\*\*", r"\1", markdown)


def after_over_fitting(turn: int | None, cases: str) -> str:
    """Step 3's task. `turn` is the count of inputs after which the left-out score rises, if any."""
    if turn is None:
        task = "Add inputs, and compare the curves: here the orange one does not clearly rise."
    elif turn == 0:
        task = "Add inputs: here none helps, and the orange curve is lowest with no input at all."
    else:
        task = "Find where the orange curve turns up."
    return (
        f"{task} The gap times the number of {cases} is δ, the **degrees of freedom**: about how "
        "many numbers the fit has tuned, and more once it grows over-confident."
    )


def after_collinearity(picks: list[int]) -> str:
    """Step 5's task, as Markdown.

    `picks` counts the draws in which the lasso keeps only the first input, and the second.
    """
    if all(picks):
        return (
            "Press “Draw again” and watch the lasso change its mind. An input that it drops may "
            "be no worse than the twin that it keeps."
        )
    habit = "never keeps the weaker twin alone" if any(picks) else "never keeps just one"
    return f"Press “Draw again” and watch the unbounded weights swing. Here the lasso {habit}."


def after_choosing(many: bool, aic_error: int) -> str:
    """Step 6's task, for the case of `many` inputs or of few.

    `aic_error` is 1 if AIC's bound is clearly too loose, −1 if too tight, and else 0.
    """
    found = {
        -1: "Here AIC picks too tight a bound.",
        0: "Here AIC's choice scores about as well as any.",
        1: "Here AIC picks too loose a bound: the fit grows over-confident, which a fixed charge "
        "does not see.",
    }[aic_error]
    other = "few" if many else "many"
    return f"Compare the lowest points (they may coincide). {found} Then try {other} inputs."
