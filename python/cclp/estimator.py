"""An estimator for scikit-learn, which only this module imports."""

from typing import Any

import numpy as np
from joblib import effective_n_jobs
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.metrics import pairwise_distances
from sklearn.utils import check_random_state
from sklearn.utils.validation import validate_data

from .clustering import solve
from .graph import Graph


def _split_in_two(values: NDArray[np.float64]) -> float:
    """The threshold that leaves the least variance on its two sides (Otsu, 1979)."""
    ordered = np.sort(values[np.isfinite(values)])
    if len(ordered) < 2:
        return float(ordered.sum())
    below = np.arange(1, len(ordered))
    spread = np.cumsum(ordered - ordered.mean())[:-1] ** 2 / (below * (len(ordered) - below))
    at = int(spread.argmax())
    return float(ordered[at : at + 2].mean())


def _pair_values(matrix: Any) -> NDArray[np.float64]:
    """Those off the diagonal, less a triangle that only fills the square."""
    if hasattr(matrix, "tocoo"):
        stored = matrix.tocoo()
        return np.asarray(stored.data[stored.row != stored.col])
    upper = np.triu_indices(len(matrix), 1)
    return np.asarray(matrix[upper] if np.any(matrix[upper]) else matrix.T[upper])


class CorrelationClustering(ClusterMixin, BaseEstimator):  # type: ignore[misc]
    """Clusters by pairs, with no number of clusters given, and with a proved lower bound.

    Parameters
    ----------
    threshold : float or None
        Pairs nearer or more similar than this attract, and the others repel. None is 0 for
        similarities of both signs, and otherwise splits the pairs' values in two by Otsu's method.
    metric : str or callable
        "similarity" or "precomputed" for a square matrix of similarities or of distances, which may
        be sparse. Anything else is a metric of `pairwise_distances`, for rows of features.
    weighted : bool
        Whether a pair counts by how far it is from the threshold, or only by its side.
    missing : float
        The weight of the pairs that a sparse matrix leaves out.
    max_rounds : int
        Of the solver, each twice as long as the last; 0 goes on until a proof or the time limit.
    time_limit : float
        In seconds. A fit that it does not cut short repeats exactly for a `random_state`.
    n_jobs : int or None
        Threads. None is one, -1 is all cores, and -2 all but one.

    Attributes
    ----------
    labels_, n_clusters_, threshold_, cost_, lower_bound_, optimal_, and the whole result_.
    """

    def __init__(
        self,
        threshold: float | None = None,
        *,
        metric: Any = "euclidean",
        weighted: bool = True,
        missing: float = -1.0,
        max_rounds: int = 6,
        time_limit: float = 60.0,
        n_jobs: int | None = None,
        random_state: Any = 1,
    ) -> None:
        self.threshold = threshold
        self.metric = metric
        self.weighted = weighted
        self.missing = missing
        self.max_rounds = max_rounds
        self.time_limit = time_limit
        self.n_jobs = n_jobs
        self.random_state = random_state

    def _is_precomputed(self) -> bool:
        return self.metric in ("similarity", "precomputed")

    def fit(self, X: Any, y: Any = None) -> "CorrelationClustering":
        finite = "allow-nan" if self.metric == "nan_euclidean" else True
        X = validate_data(self, X, accept_sparse="csr", dtype=np.float64, ensure_all_finite=finite)
        matrix = X if self._is_precomputed() else pairwise_distances(X, metric=self.metric)
        if matrix.shape[0] != matrix.shape[1]:
            raise ValueError(f"a matrix of pairs is square, not of shape {matrix.shape}")
        if self.threshold is not None:
            self.threshold_ = float(self.threshold)
        else:
            values = _pair_values(matrix)
            is_signed = self.metric == "similarity" and np.any(values < 0)
            self.threshold_ = 0.0 if is_signed else _split_in_two(values)
        graph = Graph.from_matrix(
            matrix,
            format=None if hasattr(matrix, "tocoo") else "matrix",  # its zeros are real
            threshold=self.threshold_,
            distances=self.metric != "similarity",
            weighted=self.weighted,
            missing=self.missing,
            repeats="mean",
        )
        result = self.result_ = solve(
            graph,
            max_rounds=self.max_rounds,
            time_limit=self.time_limit,
            threads=effective_n_jobs(self.n_jobs) if self.n_jobs != 0 else 0,
            seed=check_random_state(self.random_state).randint(2**31 - 1),
        )
        self.labels_ = result.labels.astype(np.intp)
        self.n_clusters_, self.optimal_ = result.clusters, result.optimal
        self.cost_, self.lower_bound_ = result.cost, result.lower_bound
        return self

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = self._is_precomputed()
        tags.input_tags.sparse = True
        tags.input_tags.allow_nan = self.metric == "nan_euclidean"
        return tags
