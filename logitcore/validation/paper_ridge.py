"""The ridge of the paper's skill study: leave-one-out chooses λ, and again inside each fold."""

from dataclasses import replace

import numpy as np
import pandas as pd

from logitcore.errors import InputError
from logitcore.fitting import Fit, ridge, ridge_path
from logitcore.fitting.ridge_fits import ridge_deltas
from logitcore.inputs.cases import Cases
from logitcore.inputs.features import Array, with_squares
from logitcore.validation.cross_validation import held_out_fit, without_inputs
from logitcore.validation.folds import FOLDS, blocked_folds, trainable
from logitcore.validation.held_out import HeldOut
from logitcore.validation.sample_size import is_long

__all__ = ["FOLDS", "deltas_in_folds", "paper_ridge", "penalty_table"]


def paper_ridge(cases: Cases, score: str, folds: int) -> tuple[Fit, HeldOut, Array | None]:
    """The fit, its forecasts for unseen days, and each fold's δ if folds were needed.

    With no `folds`, the formula is used however short the record.
    """
    if folds > len(cases.y) and folds != FOLDS:
        raise InputError(
            f"{len(cases.y)} {cases.nouns.cases} cannot be cut into {folds} folds. Use fewer."
        )
    fit = ridge(cases.X, cases.y, score=score)
    if is_long(cases.y):
        return fit, held_out_fit(cases, fit), None
    if folds:
        return fit, *_in_folds(cases, score, folds)
    return fit, HeldOut.by_formula(fit, cases.y, cases.dated, fit.loo_log_odds), None


def deltas_in_folds(cases: Cases, fit: Fit, folds: int) -> Array:
    """Each fold's δ, where the search for λ begins at the `fit` on all the cases."""
    masks = trainable(cases, blocked_folds(cases, folds))
    parts = ((cases.base[~held_out], cases.y[~held_out]) for held_out in masks)
    samples = ((with_squares(cases.inputs, base, base.mean(axis=0)), y) for base, y in parts)
    return np.array(ridge_deltas(samples, fit) or [np.nan])


def _in_folds(cases: Cases, score: str, folds: int) -> tuple[HeldOut, Array]:
    """Nested cross-validation, and each fold's δ."""
    masks = blocked_folds(cases, folds)
    null = without_inputs(cases, masks)
    log_odds, deltas = null.log_odds.copy(), []
    for held_out in trainable(cases, masks):
        X = cases.matrix_trained_on(~held_out)
        fit = ridge(X[~held_out], cases.y[~held_out], score=score)
        log_odds[held_out] = fit.log_odds(X[held_out])
        deltas.append(fit.delta)
    return replace(null, log_odds=log_odds), np.array(deltas or [np.nan])


def penalty_table(cases: Cases, score: str) -> pd.DataFrame:
    """A row a λ: lam, train_score, loo_score, delta, and whether it is the `chosen` one."""
    path = ridge_path(cases.X, cases.y, score=score)
    names = ("lam", "train_score", "loo_score", "delta")
    table = pd.DataFrame({name: getattr(path, name) for name in names})
    # Not simply the least score: under Brier the formula has false dips at tiny λ.
    chosen = ridge(cases.X, cases.y, score=score).lam
    table["chosen"] = table.index == np.argmin(np.abs(path.lam - chosen))
    return table[np.isfinite(table["lam"]) & (table["lam"] > 0)].reset_index(drop=True)
