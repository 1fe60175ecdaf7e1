"""Time one other fitter on one problem. This runs in the peers' environment, without logitcore.

    python -m benchmarks.peers NAME TOLERANCE PROBLEM.npz ANSWER.npz
    python -m benchmarks.peers NAME TOLERANCE PROBLEM.npz

The second form fits once for each line that it reads, and prints the seconds.
A tolerance of 0 leaves the peer's default. The inputs come scaled, so no peer is charged for that.
"""

import signal
import sys
import warnings
from collections.abc import Callable

import numpy as np

from benchmarks.timing import median_seconds, timed

LIMIT = 20  # CPU seconds for one fit, after which the system ends the process

Answer = tuple[np.ndarray, np.ndarray, np.ndarray]  # λ, intercept and coefficients, a row a fit
Job = Callable[[], Answer]


def adelie(X: np.ndarray, y: np.ndarray, lams: np.ndarray, tol: float) -> Job:
    import adelie as ad

    X = np.asfortranarray(X)
    tight = {"tol": tol, "irls_tol": tol, "max_iters": 10**9} if tol else {}

    def job() -> Answer:
        fit = ad.grpnet(
            X, ad.glm.binomial(y), lmda_path=lams, early_exit=False, progress_bar=False, **tight
        )
        return fit.lmdas, fit.intercepts, fit.betas.toarray()

    return job


def glmnet(X: np.ndarray, y: np.ndarray, lams: np.ndarray, tol: float) -> Job:
    from glmnet import LogitNet

    tight = {"tol": tol, "max_iter": 10**9} if tol else {}

    def job() -> Answer:
        fit = LogitNet(lambda_path=lams, standardize=False, n_splits=0, **tight).fit(X, y)
        return lams[: fit.n_lambda_], fit.intercept_path_[0], fit.coef_path_[0].T

    return job


def bbai(X: np.ndarray, y: np.ndarray, lams: np.ndarray, tol: float) -> Job:
    from bbai.glm import LogisticRegression

    def job() -> Answer:
        fit = LogisticRegression().fit(X, y.astype(int))
        return np.array([fit.alpha_ / len(y)]), fit.intercept_, fit.coef_

    return job


def sklearn(X: np.ndarray, y: np.ndarray, lams: np.ndarray, tol: float) -> Job:
    from sklearn.linear_model import LogisticRegressionCV

    def job() -> Answer:
        fit = LogisticRegressionCV(Cs=20, cv=10, scoring="neg_log_loss").fit(X, y)
        return 1 / (2 * len(y) * np.ravel(fit.C_)), fit.intercept_, fit.coef_

    return job


def main(name: str, tol: str, source: str, target: str | None = None) -> None:
    warnings.simplefilter("ignore")  # the residual in the table says how far each one got
    peers = {peer.__name__: peer for peer in (adelie, glmnet, bbai, sklearn)}
    job = peers[name](**np.load(source), tol=float(tol))
    if target is None:
        for _ in sys.stdin:
            print(timed(job)[0], flush=True)
        return

    def limited() -> Answer:
        signal.setitimer(signal.ITIMER_PROF, LIMIT)
        return job()

    seconds, (lam, intercept, coef) = median_seconds(limited, budget=0.5 if float(tol) else 1.5)
    signal.setitimer(signal.ITIMER_PROF, 0)
    np.savez(target, seconds=seconds, lam=lam, intercept=intercept, coef=coef)


if __name__ == "__main__":
    main(*sys.argv[1:])
