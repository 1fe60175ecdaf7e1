"""The ranking of inputs, and its verdicts, on simulated designs with a known answer."""

from itertools import count, islice

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from scipy.special import expit

from logitcore.archives import Archive
from logitcore.fitting import SCORES, lasso_path
from logitcore.inputs.cases import Cases, select_cases
from logitcore.inputs.data_warnings import FEW_EVENTS
from logitcore.inputs.setup import Setup
from logitcore.studies.importance.group_ranking import NEEDED, REPLACEABLE, SLIGHT, ranking
from logitcore.validation.refits import Refits
from logitcore.validation.tuning import Tuning

SETUP = Setup("A", 24, "all")
DESIGNS = ("twins", "triplets", "decoy", "table", "persistent", "crowd", "weak", "rare", "noise")
UNSEEN_DAYS = 10_000


def design(kind: str, days: int, seed: int) -> Archive:
    """The event depends on a and b alone, or on nothing. Four other inputs are noise.

    "twins" adds a near copy of a, and "triplets" also a negated one in other units. "decoy" adds
    a noisy sum of a and b; so does "table", which has no dates and is sorted by its outcome. In
    "persistent", every input and an unseen cause of the event keep 0.8 of the day before. "crowd"
    adds 30 useless inputs that each correlate with a at 0.7. In "weak", b is worth little more
    than a slight loss. In "rare", the event comes on 7 % of days.
    """
    random, memory = np.random.default_rng(seed), 0.8 * (kind == "persistent")
    shocks = random.normal(size=(8, days + 30))
    a, b, error, cause, *noise = lfilter([np.sqrt(1 - memory**2)], [1, -memory], shocks)[:, 30:]
    columns = {f"noise{letter}": x for letter, x in zip("wxyz", noise, strict=True)}
    extra = {"twins": {"twin": a + 0.15 * error}, "decoy": {"decoy": a + b + 0.7 * error}}
    extra["crowd"] = {f"like{j}": a + random.normal(size=days) for j in range(30)}
    extra["triplets"] = extra["twins"] | {"negated": 1000 - 50 * (a + 0.15 * cause)}
    extra["table"] = extra["decoy"]
    columns |= extra.get(kind, {}) | {"a": a, "b": b}
    signal = {"weak": 1.2 * a + 0.45 * b, "noise": 0}.get(kind, 1.2 * a + 0.9 * b)
    log_odds = signal + cause * (kind == "persistent") - (3.4 if kind == "rare" else 0.4)
    keys = {"station": "A", "date": pd.date_range("2000-01-01", periods=days), "lead_h": 24}
    obs = (random.random(days) < expit(log_odds)).astype(float)
    order = np.argsort(obs, kind="stable") if kind == "table" else slice(None)
    table = pd.DataFrame(keys | {name: x[order] for name, x in ({"obs": obs} | columns).items()})
    return Archive("simulated", table, tuple(columns), dated=kind != "table")


def unseen_score(cases: Cases, unseen: Cases, kept: list[int], lam: float) -> float:
    """The Ignorance on the unseen cases of the lasso on the kept columns."""
    log_odds = lasso_path(cases.X[:, kept], cases.y, [lam]).log_odds(unseen.X[:, kept])
    return float(SCORES["ignorance"].of_log_odds(log_odds, unseen.y).mean())


def one_run(kind: str, cases: Cases, unseen: Cases) -> dict[str, float]:
    found = ranking(refits := Refits.of(cases, Tuning()), SETUP)
    table, lam = found.groups, refits.fit.lam
    true = table["inputs"].map(
        lambda names: kind != "noise" and bool({"a", "b"} & {*names.split()})
    )
    everything = list(range(len(cases.inputs)))
    kept = [everything, *([j for j in everything if j not in c] for c in table["columns"][true])]
    with_all, *without = (unseen_score(cases, unseen, columns, lam) for columns in kept)
    real, of_true = pd.Series(without, table.index[true], float) - with_all, table[true]
    by_paper = true[table["drop_out_mu"].sort_values(kind="stable").index]
    matters = real > SLIGHT * found.reference_score
    return {
        "true two first": true[:2].all() if true.any() else np.nan,
        "paper: true two first": by_paper.iloc[:2].all() if true.any() else np.nan,
        "a true one first": true[0] if true.any() else np.nan,
        "paper: a true one first": by_paper.iloc[0] if true.any() else np.nan,
        "skill claimed": found.skill.low > 0,
        "true needed": (of_true["verdict"] == NEEDED).mean(),
        "any useless needed": (table["verdict"][~true] == NEEDED).any(),
        "useless replaceable": (table["verdict"][~true] == REPLACEABLE).mean(),
        "needed replaceable": (of_true["verdict"][matters] == REPLACEABLE).mean(),
        "loss in interval": real.between(of_true["loss_low"], of_true["loss_high"]).mean(),
    }


def rates(kind: str, days: int, runs: int) -> pd.Series:
    """In per cent. The real loss of a true group is measured on 10,000 other days."""
    unseen = select_cases(design(kind, UNSEEN_DAYS, 0), SETUP)
    drawn = (select_cases(design(kind, days, seed), SETUP) for seed in count(1))
    samples = islice((cases for cases in drawn if cases.y.sum() >= FEW_EVENTS), runs)
    found = pd.DataFrame([one_run(kind, cases, unseen) for cases in samples], dtype=float)
    return 100 * found.mean()


def report() -> str:
    rows = {(kind, days): rates(kind, days, 20) for days in (182, 1600) for kind in DESIGNS}
    return pd.DataFrame(rows).T.to_string(float_format="{:.0f}".format, na_rep="–")
