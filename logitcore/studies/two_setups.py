"""Two set-ups of one station and event, compared on the unseen days that both have."""

import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.fitting.scores import SCORES
from logitcore.inputs.cases import select_cases
from logitcore.inputs.periods import in_months, months_label
from logitcore.inputs.setup import Setup
from logitcore.models.model import Model
from logitcore.validation.intervals import Estimate, skill_interval
from logitcore.validation.sample_size import require_enough
from logitcore.validation.tuning import Tuning
from logitcore.words import Nouns


def unseen_scores(
    archive: Archive, setup: Setup, tuning: Tuning, score: str = "ignorance"
) -> pd.DataFrame:
    """The `score` and `y` on every day of the station in the set-up's months.

    Training days are held out as for the model's skill. The others are forecast by the model.
    """
    training = select_cases(archive, setup)
    require_enough(training.y, "A comparison", training.dated)
    model = Model.of(training, tuning)
    daily = model.held_out.scores(score)
    days = pd.DataFrame({"score": daily, "y": training.y}, training.rows["date"])
    if setup.start or setup.end:
        rows = archive.rows(setup.station, setup.lead)
        rows = rows[in_months(rows["date"], setup.months)]
        rows = rows[rows["obs"].notna() & ~rows["date"].isin(days.index)]
        y = setup.event.happens(rows["obs"].to_numpy()).astype(float)
        scores = SCORES[score].of_log_odds(model.log_odds_of(rows), y)
        others = pd.DataFrame({"score": scores, "y": y}, rows["date"])
        days = pd.concat([days, others.dropna()]).sort_index()
    return days


def on_common_days(a: pd.DataFrame, b: pd.DataFrame, dated: bool) -> tuple[pd.DataFrame, Estimate]:
    """From two tables of `unseen_scores`: the scores on common days, and B's skill over A."""
    table = pd.concat({"a": a["score"], "b": b["score"]}, axis=1, join="inner").sort_index()
    if len(table) < 60:
        days = Nouns.of(dated).cases
        raise InputError(f"A and B share only {len(table)} {days}. A comparison needs at least 60.")
    table["gain_so_far"] = (table["a"] - table["b"]).cumsum()
    y = a["y"][table.index].to_numpy()
    return table, skill_interval(table["b"].to_numpy(), table["a"].to_numpy(), y, dated)


def b_against_a(
    a: pd.DataFrame, b: pd.DataFrame, dated: bool = True, score: str = "ignorance"
) -> tuple[pd.DataFrame, str]:
    """The table of `on_common_days`, and a verdict in words."""
    table, (gain, low, high) = on_common_days(a, b, dated)
    days = Nouns.of(dated).cases
    unclear = f"These {days} cannot tell which is better"
    verdict = "B is better" if low > 0 else "A is better" if high < 0 else unclear
    low, high = (-high, -low) if gain < 0 else (low, high)
    sentence = (
        f"{verdict}. On {len(table):,} common {days}, B's forecast error is "
        f"{100 * abs(gain):.1f} % {'larger' if gain < 0 else 'smaller'} than A's "
        f"(95 % interval {100 * low:.1f} to {100 * high:.1f} %). The error ({score.title()}) is "
        f"{table['a'].mean():.3f} for A and {table['b'].mean():.3f} for B."
    )
    return table.rename_axis("date").reset_index(), sentence.replace(" -", " −")


def require_same_outcome(a: Setup, b: Setup) -> None:
    """Raise an InputError unless both forecast the same event at the same station."""
    if a.months and b.months and set(a.months).isdisjoint(b.months):
        raise InputError(
            f"A is for {months_label(a.months)} and B for {months_label(b.months)}, so they have "
            "no day in common to be compared on. Choose months that overlap, or all months."
        )
    if (a.station, a.event) != (b.station, b.event):
        raise InputError(
            f"A forecasts {a.station} with a threshold of {a.event.threshold:g}, and B another "
            "station or event, so their scores cannot be compared. Go back to it, or pin again."
        )
