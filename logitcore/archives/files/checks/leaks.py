"""Is an input computed from the observation, alone or with a forecast?"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.archives.files import thresholds
from logitcore.archives.files.checks import sample
from logitcore.archives.files.checks.origins import Origins
from logitcore.archives.files.checks.sample import Floats, Station

_MEMBERS = "the members"
_FOLLOWS = "follows from the observation, or the observation from it"

Score = Callable[[Floats, Floats], Floats]
# Compared by rank, so the absolute error stands for the squared one, and a ratio for its log.
_SCORES: tuple[Score, ...] = (
    lambda obs, x: x - obs,
    lambda obs, x: np.abs(x - obs),
    lambda obs, x: np.where((obs > 0) & (x > 0), obs / x, np.nan),
    lambda obs, x: np.where((obs > 0) & (x > 0), np.abs(x / obs - 1), np.nan),
    lambda obs, x: (obs + 1) / (x + 1),
    lambda obs, x: np.abs(x - (obs > 0)) if 0 <= x.min() <= x.max() <= 1 else x * np.nan,
    lambda obs, x: 1.0 * ((x > 0) == (obs > 0)),
)


def leaks(
    archive: Archive, stations: Sequence[Station], origins: Origins
) -> Iterator[tuple[str, str]]:
    """Each such input, with how it follows."""
    rows = np.concatenate([station.rows for station in stations])
    if 3 * len(rows) < thresholds.LEAK_ROWS:
        rows = np.concatenate([station.every_row for station in stations])
    if len(rows) > thresholds.LEAK_ROWS:
        rows = np.random.default_rng(0).choice(rows, thresholds.LEAK_ROWS, replace=False)
    names = list(archive.forecasts)
    table = sample.values(archive, ["obs", *names], rows)
    obs, inputs = table[:, 0], dict(zip(names, table[:, 1:].T, strict=True))
    if len(obs) < thresholds.FEWEST_CHECKED or not _varies(obs):
        yield from ((name, _FOLLOWS) for name, x in inputs.items() if _is_nil_unless(x, obs))
        return
    found = dict(_alone(archive, obs, inputs))
    inputs = {name: x for name, x in inputs.items() if name not in found}
    for name, partner in _with_another(archive, obs, inputs, rows).items():
        other = partner if partner == _MEMBERS else repr(origins.name(partner))
        found[name] = f"follows from the observation and {other}, as an error or a score does"
    yield from found.items() or _together(archive, obs, inputs)


def _is_nil_unless(x: Floats, obs: Floats) -> bool:
    """Whether x is a count that is 0 just when the event fails. A few rows can show that."""
    known = np.isfinite(x)
    x, event = x[known], obs[known] != 0
    enough = min(event.sum(), (~event).sum()) >= thresholds.FEWEST_EACH_WAY
    return bool(enough and np.isin(obs, (0, 1)).all() and ((x != 0) == event).all())


def _too_few(known: np.ndarray) -> bool:
    return bool(known.sum() < thresholds.FEWEST_CHECKED)


def _varies(x: Floats) -> bool:
    return sample.unusual(x) >= thresholds.FEWEST_UNUSUAL


def _alone(archive: Archive, obs: Floats, inputs: dict[str, Floats]) -> Iterator[tuple[str, str]]:
    table = np.column_stack(list(inputs.values()))
    rain = archive.observed == "prcp"
    plain = np.abs(sample.correlations(table, obs))
    roots = sample.correlations(np.sqrt(table.clip(0)), np.sqrt(obs.clip(0))) * rain
    # Tomorrow's pressure or temperature can truly be forecast almost perfectly.
    sharp = () if rain else sample.forecasts_of_outcome(archive)
    smooth = archive.observed in ("mslp", "t2m")
    for (name, x), fit, root_fit in zip(inputs.items(), plain, roots, strict=True):
        known = np.isfinite(x)
        if fit < thresholds.WORTH_A_LOOK or _too_few(known):
            continue
        x, y = x[known], obs[known]
        copy = fit > (thresholds.SHARP_COPY_FIT if smooth or name in sharp else thresholds.COPY_FIT)
        if (copy or _is_function(x, y) or _is_function(y, x)) and _varies(x) and _varies(y):
            yield name, _FOLLOWS
        elif root_fit > thresholds.TOO_GOOD_FOR_RAIN and (y != 0).sum() >= thresholds.ENOUGH_WET:
            yield name, f"fits better than a forecast of rain can (correlation {root_fit:.3f})"


def _is_function(y: Floats, x: Floats) -> bool:
    """Whether y only rises with x, or only falls, as a yes or no does with its amount."""
    order = np.argsort(x)
    steps, tied = np.diff(y[order]), np.diff(x[order]) == 0
    return not steps[tied].any() and bool((steps >= 0).all() or (steps <= 0).all())


def _with_another(
    archive: Archive, obs: Floats, inputs: dict[str, Floats], rows: sample.Rows
) -> dict[str, str]:
    """Each derived input, with the forecast from which it was computed."""
    single = [c.name for c in archive.columns if c.product != "e" and c.name in inputs]
    if not single:
        return {}
    table = np.column_stack([inputs[name] for name in single])
    own = sample.forecasts_of_outcome(archive)
    fits = np.abs(sample.correlations(table, obs)) + np.isin(single, own)
    partners = [(single[j], table[:, j]) for j in np.argsort(-fits)[: thresholds.LEAK_PARTNERS]]
    rivals = list(archive.rivals)[: thresholds.LEAK_RIVALS]
    partners += [(name, sample.values(archive, [name], rows)[:, 0]) for name in rivals]
    members = [inputs[name] for name in own if name in inputs and name not in single]
    if len(members) > 1:
        partners.insert(0, (_MEMBERS, sample.mean_of(ensemble := np.column_stack(members))))
    error = obs - partners[0][1]
    signs = np.abs([sample.correlations(table, x) for x in (obs, error, abs(error))])
    chosen = np.argsort(-signs.max(axis=0))[: thresholds.CHECKED_COLUMNS]
    suspects = np.array(single, dtype=object)[chosen]
    ranked = sample.ranks(table[:, chosen])
    decoys = np.column_stack([x for _, x in partners[: thresholds.LEAK_DECOYS]])

    def oddness(name: str) -> tuple[bool, float]:
        return name not in own, _unlike(inputs[name], obs)

    found: dict[str, str] = {}
    for partner, x in partners:
        known = np.isfinite(x)
        if _too_few(known):
            continue
        scores = [*_SCORES, *(_of_ensemble(ensemble[known]) if partner == _MEMBERS else ())]
        cases = ranked[known], obs[known], x[known], decoys[known]
        hits = {j for score in scores for j in _following(score, *cases)}
        for name in suspects[sorted(hits)]:
            # An error and its forecast each follow from the other. The forecast looks like obs.
            innocent = partner in single and oddness(name) < oddness(partner)
            derived, other = (partner, name) if innocent else (name, partner)
            if name != partner and other not in found:
                found.setdefault(derived, other)
    return found


def _of_ensemble(members: Floats) -> list[Score]:
    """The CRPS, and the rank of the observation among the members."""
    members = np.sort(np.where(np.isnan(members), sample.mean_of(members)[:, None], members))
    count = members.shape[1]
    half_spread = members @ (2 * np.arange(count) - count + 1) / count**2
    return [
        lambda obs, _: np.abs(members - obs[:, None]).mean(axis=1) - half_spread,
        lambda obs, _: (members < obs[:, None]).mean(axis=1),
    ]


def _unlike(x: Floats, obs: Floats) -> float:
    """How far apart their distributions lie."""
    shares = np.linspace(0.05, 0.95, 10)
    return float(np.abs(np.nanquantile(x, shares) - np.quantile(obs, shares)).mean())


def _following(score: Score, table: Floats, obs: Floats, x: Floats, like: Floats) -> Iterator[int]:
    """Which ranked columns track the score, beyond what x or the observation explains by itself."""
    scored = score(obs, x).round(9)
    if _too_few(np.isfinite(scored)):
        return
    near = np.abs(sample.correlations(table, sample.ranks(scored))) > thresholds.NEAR_SCORE
    if not near.any():
        return
    # An honest input tracks the score as well with another forecast in the observation's place,
    # or with the observation of another day that had a like x.
    order, swapped = np.argsort(x), np.empty_like(obs)
    swapped[order] = np.roll(obs[order], 1)
    decoys = np.column_stack([score(other, x) for other in (swapped, *like.T)])
    blind = [score(np.full_like(obs, level), x) for level in np.quantile(obs, (0.2, 0.5, 0.8))]
    for j in np.flatnonzero(near):
        known = np.isfinite(table[:, j] + scored)
        if _too_few(known):
            continue
        pair = sample.ranks(np.column_stack([table[known, j], scored[known]]))
        rivals = np.column_stack([pair[:, 1], sample.ranks(decoys[known])])
        fit, *honest = np.abs(sample.correlations(rivals, pair[:, 0]))
        if fit < thresholds.SCORE_FIT or 1 - fit >= thresholds.SCORE_MISFIT * (1 - max(honest)):
            continue
        if not all(map(_varies, (*pair.T, obs[known]))):
            continue
        others = np.nan_to_num(sample.ranks(np.column_stack([obs, x, *blind])[known]))
        left = _residuals(pair, others)
        sure = thresholds.SCORE_PARTIAL_FIT + others.shape[1] / known.sum()
        beyond = abs(sample.correlation(*left.T)) > sure
        if beyond and (left.var(axis=0) > thresholds.SCORE_LEFT * pair.var(axis=0)).all():
            yield int(j)


def _residuals(targets: Floats, columns: Floats) -> Floats:
    columns, targets = columns - columns.mean(axis=0), targets - targets.mean(axis=0)
    columns = columns / np.where((sizes := columns.std(axis=0)) > 0, sizes, 1)
    return targets - columns @ np.linalg.lstsq(columns, targets, rcond=1e-9)[0]


def _together(
    archive: Archive, obs: Floats, inputs: dict[str, Floats]
) -> Iterator[tuple[str, str]]:
    """Several inputs that add up to the observation. The blame goes to the least dispensable."""
    single = (column.name for column in archive.columns if column.product != "e")
    names = [name for name in single if np.isfinite(inputs[name]).mean() > thresholds.NEARLY_ALL]
    if not 1 < len(names) <= thresholds.LEAK_TERMS:
        return
    table = np.column_stack([obs, *(inputs[name] for name in names)])
    table = table[np.isfinite(table).all(axis=1)]
    fewest = thresholds.FEWEST_CHECKED + thresholds.ROWS_PER_TERM * len(names)
    if len(table) < fewest or not _varies(obs := table[:, 0]):
        return

    def left(columns: Floats) -> float:
        return float(_residuals(obs, columns).var() / obs.var())

    exact = thresholds.SHARP_SUM_LEFT if archive.observed == "mslp" else thresholds.SUM_LEFT
    if (whole := left(table[:, 1:])) < exact:
        runs = sample.forecasts_of_outcome(archive)
        runs += [column.name for column in archive.columns if column.product != "other"]
        without = {name: left(np.delete(table, [0, j], axis=1)) for j, name in enumerate(names, 1)}
        needed = [name for name in names if without[name] > thresholds.NEEDED_TERM * whole + 1e-9]
        if needed:
            blamed = max(needed, key=lambda name: (name not in runs, without[name]))
            yield blamed, "adds up with other inputs to the observation"
