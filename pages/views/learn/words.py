"""What each step says. A term is in bold where it is explained."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Step:
    short: str
    title: str
    text: str
    try_this: str
    formula: str
    symbols: str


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
        "From a forecast to a probability",
        "Each dot is a day: at the top if the **event** named below "
        "happened, at the bottom if not. An S-shaped "
        "curve turns the forecast into a probability; its **intercept** slides it, and its "
        "**slope** steepens it. The **score** is how surprised the curve was by what happened, "
        "on average: smaller is better.",
        "Get the score as low as you can with the sliders. Then switch to **Newton's steps**: "
        "each guesses the bottom of the valley from its tilt and bend, and jumps there. The best "
        "curve is the **fit**.",
        r"p = \frac{1}{1 + e^{-(\beta_0 + \beta_1 x)}} \qquad "
        r"R = \text{mean of } -\ln(\text{probability given to what happened})",
        "p is the probability, β₀ the intercept and β₁ the slope. x is the forecast, scaled to "
        "have mean 0 and standard deviation 1. The score R is called the Ignorance.",
    ),
    2: Step(
        "Honesty",
        "Why honesty pays",
        "Suppose the event truly comes on 70 % of days like today. A score (smaller is better) is "
        "**proper** if saying 70 % gives the best average: so it is with **Ignorance**, your "
        "surprise, and **Brier**, your squared error. Even the truth pays the **entropy**, the "
        "price of chance; any other answer adds a **divergence**.",
        "Say 99 %. Two scores punish you, but the plain error rewards the exaggeration: it is "
        "**improper**.",
        r"q\,S(p, 1) + (1 - q)\,S(p, 0) = e(q) + d(p, q), \qquad d \ge 0",
        "You say p, and the truth is q. S(p, 1) is your score if the event happens, and S(p, 0) if "
        "not. e is the entropy and d the divergence.",
    ),
    3: Step(
        "Over-fitting",
        "Over-fitting",
        "An **input** is a number that the forecast may use. More inputs always improve the score "
        "on the **training** days, which the fit has seen, since it can learn their accidents: "
        "that is **over-fitting**. A fairer test is **leave-one-out**, where each day is "
        "forecast by a fit that never saw it.",
        "Find where the orange curve turns up. The gap times the number of days is δ, the "
        "**degrees of freedom**: in effect, how many numbers the fit has tuned.",
        r"R_{\text{left out}} - R_{\text{training}} = \delta / N",
        "R is the score (the Ignorance of step 1), and N the number of days. The inputs are the "
        "archive's columns. A slight ridge penalty (step 4) keeps the fits finite.",
    ),
    4: Step(
        "Zeros",
        "Why the lasso makes zeros",
        "Each input gets a weight, its **coefficient**; grey rings join pairs of weights that "
        "forecast equally well, with the best at ×. The **lasso** keeps the weights' total size "
        "within a **bound μ**, a diamond; **ridge** bounds their squares, a circle. The fit is the "
        "best point inside, and charging a **penalty λ** for size would find the same one.",
        "Drag μ down. The lasso's point slides into a corner, where one coefficient is exactly "
        "zero and its input drops out. A circle has no corner to catch the point.",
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
        "tell which deserves the weight, or **coefficient**. Each dot is a fit on 100 days drawn "
        "at random. With no bound the weights swing; **ridge** (the circle of step 4) shares "
        "them, and the **lasso** (the diamond) tends to pick one.",
        "Press “Draw again” and watch the lasso change its mind. An "
        "input that it drops may be no worse "
        "than the twin that it keeps.",
        r"\operatorname{Var}(\beta_1) \propto \frac{1}{1 - r^2}",
        "With no bound, the variance of a coefficient grows as the inputs' correlation r nears 1. "
        "The lasso here has |β₁| + |β₂| ≤ 0.4, and ridge β₁² + β₂² ≤ 0.08.",
    ),
    6: Step(
        "Choosing μ",
        "Choosing the bound μ",
        "The best bound μ (step 4) is the one that scores lowest on unseen days. **Real refits** "
        "leave out each day in turn, slowly. The **leave-one-out formula** estimates that from one "
        "fit, and **AIC** just adds a fixed charge for each input to the score on seen days. **Ten "
        "folds** leave out weeks at a time, since weather persists: Explore trusts these.",
        "Compare the lowest points (they may coincide), with few inputs and with many. With many, "
        "a loose fit grows over-confident, which a fixed charge does not see.",
        r"\tfrac12\,\text{AIC} = R + \frac{\delta}{N} \qquad "
        r"\eta_{-i} = \eta_i + \frac{h_i\,(p_i - y_i)}{1 - h_i\,p_i(1 - p_i)}",
        "AIC is Akaike's information criterion. "
        "R is the score on seen days, δ the number of inputs left and N the number of days. For "
        "day i, p is the probability, η = ln(p ÷ (1 − p)), y is 1 if the event happened, and h "
        "says how unusual its inputs are. η₋ᵢ is η with the day left out.",
    ),
    7: Step(
        "Skill",
        "Where skill goes",
        "In simulated weather we know each day's true probability. Always forecasting the average "
        "scores the **uncertainty**, and doing better is **skill**; the truth would win the whole "
        "**potential**. A real forecast gives some up: **lost information**, by mixing up days "
        "that differ, and **miscalibration**, by saying 60 % when it should say 80 %.",
        "Tighten the bound on the weights (step 4): the forecast turns timid, which is "
        "miscalibration. Then remove inputs instead: that loses information.",
        r"\text{score} = e(\bar\pi) - E\,d(\bar\pi, \pi) + "
        r"E\,d(\pi_\rho, \pi) + E\,d(\rho, \pi_\rho)",
        "ρ is the forecast, π the true probability, π̄ its average, and π with the subscript ρ its "
        "average over days with that forecast. e and d are the entropy and divergence of step 2, "
        "and E is the mean over days.",
    ),
}
