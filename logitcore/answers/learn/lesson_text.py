"""The text of each step of Learn. A term is in bold where it is explained."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace

from logitcore.inputs.features import Input
from logitcore.words import Nouns


@dataclass(frozen=True, kw_only=True)
class Words:
    """What a part of a step says. In `text`, `try_this` and `details`, ** marks bold."""

    short: str = ""
    """Its button, in a step of several parts."""
    title: str
    text: str
    try_this: str
    formula: str
    """LaTeX."""
    details: str
    """The formula's symbols, and the fine print."""

    def told(self, nouns: Nouns) -> "Words":
        """The words as they suit the data: days or rows."""
        dated = nouns == Nouns.of(dated=True)
        weeks = " It hides whole weeks, because one day's weather resembles the next."
        fields = asdict(nouns) | {
            "forecast": "a weather forecast" if dated else "one column's value",
            "weeks": weeks if dated else "",
        }
        return replace(
            self,
            text=self.text.format(**fields),
            try_this=self.try_this.format(**fields),
            details=self.details.format(**fields),
        )


GLOSSARY, FINE_PRINT, SOLUTION = (
    "What the inputs' names mean",
    "The formula and the fine print",
    "Show the answer",
)
ENSEMBLE = (
    "A weather centre runs its computer model many times, from slightly different starts. These "
    "runs are an **ensemble**, and each is a **member**. The more they disagree, the less sure "
    "the forecast."
)
INPUT_NAMES = {
    "high resolution": "One separate, more detailed run",
    "control": "The member that starts from the best guess of today's weather",
    "mean": "The members' average",
    "spread, variance": "How much the members disagree",
    "share": "The fraction of members above an amount",
    "root, cube root": "The amount's root, so that a few downpours do not dominate",
    "season": "A wave that repeats each year",
}
RUNS = {
    "c": "The control is the member with the best start.",
    "h": "“High resolution” is a weather centre's most detailed forecast.",
}
PROBABILITY = Words(
    title="From a number to a probability",
    text="**Logistic regression** turns {forecast} into a probability, with an S-shaped curve. "
    "Each dot is a {case}: at the top if the event happened, at the bottom if not. The **score** "
    "says how far the curve misses the dots, so smaller is better.",
    try_this="Slide the curve (**intercept**) and steepen it (**slope**) until the score is "
    "lowest: that curve is the **fit**. Then choose **Newton's steps** to see a computer find it.",
    formula=r"p = \frac{1}{1 + e^{-(\beta_0 + \beta_1 x)}} \qquad "
    r"R = \text{mean of } -\ln(\text{probability given to what happened})",
    details="p is the probability, β₀ the intercept and β₁ the slope. x is {forecast}, scaled to "
    "have mean 0 and standard deviation 1. The score R is called the Ignorance, or log loss. "
    "Newton's method guesses the lowest score's place from how the score tilts and bends, jumps "
    "there, and repeats.",
)
HONESTY = Words(
    title="Why honesty pays",
    text="A good score is lowest when you say the true probability. Such a score is called "
    "**proper**. Here the event truly happens 70 % of the time. **Ignorance** (the score of step "
    "1) and the **Brier score** (your error, squared) are both lowest if you say 70 %.",
    try_this="Say 99 %. Two scores get worse, but the plain error (not squared) gets better. "
    "It rewards exaggeration, so it is **improper**.",
    formula=r"q\,S(p, 1) + (1 - q)\,S(p, 0) = e(q) + d(p, q), \qquad d \ge 0",
    details="You say p, and the truth is q. S(p, 1) is your score if the event happens, and "
    "S(p, 0) if not. e is the entropy and d the divergence.",
)
OVER_FITTING = Words(
    title="Over-fitting",
    text="Too many **inputs** (the numbers that a forecast uses) can make it worse. The fit "
    "learns the accidents of its **training** {cases}, so it scores ever better on those, but not "
    "on {cases} that were left out. The gap between the two shows this **over-fitting**.",
    try_this="Add inputs, and find where the orange curve is lowest. What do more inputs do to "
    "each curve?",
    formula=r"R_{\text{left out}} - R_{\text{training}} = \delta / N",
    details="R is the score of step 1, and N the number of {cases}. Each {case} is forecast as if "
    "the fit had never seen it, by the leave-one-out formula of step 6. The inputs are the data's "
    "columns, starting with the strongest. The fits are ridge fits (step 4), held back only "
    "enough to keep them finite. δ includes about 1 for the intercept.",
)
ZEROS = Words(
    title="Why the lasso makes zeros",
    text="The **lasso** drops weak inputs by limiting the total size of their weights, or "
    "**coefficients**. With two inputs this limit, the **bound μ**, is a diamond. The best "
    "weights are at ×, so the fit is the point of the diamond on the innermost ring around it. "
    "**Ridge** uses a circle. A tighter limit acts like a larger **penalty λ** on size.",
    try_this="Drag μ down. Does the lasso's point reach a corner, where one weight is exactly "
    "zero? Does ridge's weight ever become zero too?",
    formula=r"\min R \;\text{ with }\; |\beta_1| + |\beta_2| \le \mu \quad\Longleftrightarrow\quad "
    r"\min\; R + \lambda\,(|\beta_1| + |\beta_2|)",
    details="Each grey ring joins weights that score equally well. R is the score of step 1, with "
    "the best intercept, and β₁ and β₂ are the coefficients. Instead of limiting their size, one "
    "can add it to the score, multiplied by the penalty λ: the fit is the same. Ridge has "
    "β₁² + β₂² in both places. Its circle grows with the diamond, so that both reach × together.",
)
TWINS = Words(
    title="Correlated inputs",
    text="When two inputs rise and fall together (are **correlated**), the data can hardly tell "
    "which deserves the weight. Each dot shows their two weights, fitted on 100 {cases} drawn at "
    "random. With no bound the weights swing widely. The lasso often keeps one input, and ridge "
    "shares the weight.",
    try_this="Press “Draw again” and watch the weights. How far do they swing, and does the lasso "
    "always keep the same input?",
    formula=r"\operatorname{Var}(\beta_1) \propto \frac{1}{1 - r^2}",
    details="With no bound, a weight β varies more from draw to draw as the inputs' correlation r "
    "nears 1. The lasso here has |β₁| + |β₂| ≤ 0.4, and ridge β₁² + β₂² ≤ 0.08.",
)
LEAVE_ONE_OUT = Words(
    short="Leave one out",
    title="Choosing the bound μ",
    text="The best bound (step 4) is the one that forecasts new {cases} best. To find it, hide "
    "one {case}, fit on the others, and score the hidden one. Doing this for every {case} in turn "
    "is called **leave-one-out**.",
    try_this="Drag μ to the lowest point. To its left the bound holds the fit back too much. To "
    "its right the fit starts to over-fit (step 3).",
    formula=r"R_{\text{left out}} = \text{mean over } i \text{ of } S(p_{-i},\, y_i)",
    details="S is the score of step 1. y is 1 if the event happened, and p₋ᵢ is the probability "
    "for {case} i from a fit that never saw it. Each refit keeps the penalty λ of step 4.",
)
SHORTCUT = Words(
    short="A shortcut",
    title="A shortcut",
    text="Fitting again for every {case} is slow. The **leave-one-out formula** needs only one "
    "fit: it estimates how each forecast would change if that {case} were hidden.",
    try_this="Compare the two curves near their lowest points. Then compare the seconds that "
    "each took, beside its name.",
    formula=r"\eta_{-i} = \eta_i + \frac{h_i\,(p_i - y_i)}{1 - h_i\,p_i(1 - p_i)}",
    details="For {case} i, p is the probability, η = ln(p ÷ (1 − p)), and y is 1 if the event "
    "happened. h says how unusual its inputs are, and η₋ᵢ is η with the {case} hidden. The "
    "formula is unreliable for a fit that over-fits badly.",
)
AIC = Words(
    short="AIC",
    title="A rule of thumb",
    text="**AIC** (Akaike's information criterion) hides no {cases}. It takes the score on the "
    "training {cases}, and adds a fixed amount for each input in use. That is quick, but it can "
    "mislead when there are many inputs and few {cases}.",
    try_this="Compare the two lowest points: does AIC pick a good bound? Then switch between many "
    "inputs and few.",
    formula=r"\tfrac12\,\text{AIC} = R + \frac{\delta}{N}",
    details="R is the score on the training {cases}, δ the number of inputs that the lasso keeps, "
    "and N the number of {cases}. The chart halves AIC, to put it on the scale of the score.",
)
FOLDS = Words(
    short="Ten folds",
    title="The safer way",
    text="**Cross-validation** hides a tenth of the {cases} (a **fold**), fits on the rest, and "
    "scores the hidden ones, ten times over.{weeks} When {cases} are few, logitcore "
    "chooses its bound this way.",
    try_this="Press the four buttons beside the slider to see which bound each method picks. Then "
    "switch between many inputs and few.",
    formula=r"R_{\text{folds}} = \text{mean over } i \text{ of } S(p_{-k(i)},\, y_i)",
    details="S is the score of step 1, and y is 1 if the event happened. k(i) is the fold of "
    "{case} i, whose probability p comes from the fit without that fold.",
)
DECOMPOSITION = (
    r"\text{score} = e(\bar\pi) - E\,d(\bar\pi, \pi) + E\,d(\pi_\rho, \pi) + E\,d(\rho, \pi_\rho)"
)
SYMBOLS = (
    "The four terms are the uncertainty, the potential, lost information and miscalibration. ρ "
    "is the forecast, π the true probability, π̄ its average, and π with the subscript ρ its "
    "average over days with that forecast. e and d are the entropy and divergence of step 2, and "
    "E is the mean over days."
)
SKILL = Words(
    short="Skill",
    title="What skill is",
    text="A forecast has **skill** if it beats the laziest one, which gives the same average "
    "probability every day. No forecast can beat one that knows each day's true probability. "
    "Ours lies between the two.",
    try_this="Drag μ up from 0. Our forecast leaves the lazy one behind, but never reaches the "
    "truth. The next two parts show why.",
    formula=r"\text{skill} = 1 - \frac{\text{our score}}{\text{the lazy forecast's score}}",
    details="The score is that of step 1, averaged over the true chances of each day's outcome.",
)
LOST_INFORMATION = Words(
    short="Lost information",
    title="The first loss",
    text="A forecast with too few inputs cannot tell some days apart. It may say 50 % both on a "
    "20 % day and on an 80 % day. What this adds to the score is **lost information**.",
    try_this="Remove inputs, down to none. Now all days look alike, and the loss is greatest.",
    formula=DECOMPOSITION,
    details=f"{SYMBOLS} The inputs kept are those that last longest under the lasso.",
)
MISCALIBRATION = Words(
    short="Miscalibration",
    title="The second loss",
    text="A forecast can tell days apart and still give the wrong numbers. It may say 60 % on "
    "days when the event comes 80 % of the time. What this adds to the score is "
    "**miscalibration**.",
    try_this="Drag μ down towards 0. The forecasts are squeezed towards the average, and the loss "
    "grows. What happens at exactly 0, and why?",
    formula=DECOMPOSITION,
    details=SYMBOLS,
)
THE_SUM = Words(
    short="The sum",
    title="Adding it up",
    text="Read the bars from the top. Start with the lazy forecast's score, the **uncertainty**. "
    "Take off what knowing the truth would gain, the **potential**. Add back our two losses, and "
    "you have our score.",
    try_this="Tighten the bound almost to 0: which loss is the larger? Then choose **Remove "
    "inputs**, drag down again, and compare.",
    formula=DECOMPOSITION,
    details=SYMBOLS,
)
NEEDS_TRUTH = "It needs each day's true probability, and real data shows only what happened."
ENTROPY = (
    "Even the true probability scores above 0, because the outcome is still chance. That floor is "
    "called the entropy, and what a wrong answer adds to it is the divergence."
)
DELTA_AS_A_GAP = (
    "The gap × the number of {cases} is δ, the degrees of freedom: how freely the fit bends to its "
    "data. It is no count of inputs. An input adds less than 1 if ridge (step 4) holds it back, "
    "and more than 1 if the fit grows over-confident."
)
RIDGES_DELTA = (
    "The lasso's δ (step 3) counts the inputs that it keeps. Ridge's δ cannot: ridge keeps every "
    "input and holds each one back, so each adds only a fraction. Its δ is measured from the gap "
    "of step 3, and is seldom a whole number."
)


def about_forecasts(inputs: Sequence[Input]) -> str:
    """What an ensemble or a high-resolution run is, if one of `inputs` comes from it."""
    products, sentences = {item.product for item in inputs}, []
    if products & {"c", "e", "mean", "spread", "var", "share"}:
        sentences.append(
            "This picture uses an ensemble: a weather centre runs its computer model many times, "
            "from slightly different starts. Each run is a member."
        )
    return " ".join([*sentences, *(words for name, words in RUNS.items() if name in products)])
