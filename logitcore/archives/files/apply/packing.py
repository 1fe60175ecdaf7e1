"""Taking off the noise that storage leaves, so that 1.0 mm does not exceed 1 mm."""

import numpy as np

from logitcore.archives.files import thresholds
from logitcore.archives.files.apply.numbers import Floats


def packing_step(attributes: dict[str, str]) -> float:
    """The distance between values that were stored as whole numbers, or 0."""
    try:
        step = abs(float(attributes.get("scale_factor", "0").strip("[]")))
    except ValueError:
        return 0
    return step if np.isfinite(step) and "float" not in attributes.get("dtype", "") else 0


def on_grid(values: Floats, step: float = 0, sampled: bool = True) -> Floats:
    """Values rounded to tenths, hundredths or thousandths, if all lie nearer to them than chance
    would have it. Continuous values stay as they are."""
    sample = values[:: len(values) // thresholds.SAMPLE_ROWS + 1] if sampled else values
    sample = np.unique(sample[np.isfinite(sample)])
    for digits in (1, 2, 3):
        grid, rounded = 10.0**-digits, sample.round(digits)
        off = np.abs(sample - rounded)
        if not off.any():
            break
        noise = thresholds.GRID_NOISE * grid if (off > 0).mean() > thresholds.NOISY_SHARE else 0
        allowed = thresholds.FLOAT32 * np.abs(sample).max() + max(step / 2, noise)
        points = np.count_nonzero(np.unique(rounded))
        if off.max() <= allowed and min(2 * off.max() / grid, 1) ** points < thresholds.GRID_CHANCE:
            rounded = values.round(digits) + 0.0  # Adding 0 takes the sign off -0.
            return np.where(np.abs(values - rounded) <= allowed, rounded, values)
    return values


def near_tenths(values: Floats, step: float) -> Floats:
    """A packed value that cannot be told from a tenth, where thresholds lie, is that tenth."""
    if not 0 < step < thresholds.FINE_PACKING:
        return values
    rounded = values.round(1) + 0.0
    return np.where(np.abs(values - rounded) < thresholds.HALF_STEP * step, rounded, values)


def dry_at_zero(rain: Floats, step: float) -> Floats:
    """Packing moves the dry days, all alike, a little off 0."""
    least = np.fmin.reduce(rain, initial=np.inf)
    if least == 0 or not abs(least) <= max(step / 2, thresholds.PACKED_DRY):
        return rain
    common = (rain == least).mean() > thresholds.PACKED_DRY_SHARE > 1 / len(rain)
    if least <= step / 2 or common:
        return np.where(rain <= abs(least), 0, rain)
    return rain
