"""How an estimator reads its training data and finds its medoids."""

import dataclasses
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils.validation import validate_data

from .._base import arguments
from .._base.annotations import Params
from .._base.warn import warn
from .._data.features import Features
from .._data.load import Data, load
from .._data.precomputed import Precomputed
from .._input.loaded import is_a
from .model import Model
from .points import as_points, centres, warn_if_a_matrix, with_columns
from .search import search

_FITTED = [
    *["medoid_indices_", "cluster_centers_", "labels_", "inertia_", "n_iter_", "result_"],
    *["n_features_in_", "feature_names_in_", "_metric_state", "_matrix_state"],
]

Self = TypeVar("Self", bound="Fitting")


class Fitting(Model):
    """`fit`, for a subclass that holds the parameters."""

    n_clusters: int
    method: str
    init: Any
    max_iter: int | None
    metric_params: Params

    def fit(self: Self, X: Any, y: Any = None, sample_weight: ArrayLike | None = None) -> Self:
        """Find the medoids.

        Parameters
        ----------
        X : array-like, sparse matrix, DataFrame, Dask array or sequence of items
            The points, or with ``metric="precomputed"`` their matrix of dissimilarities.
        y : ignored
        sample_weight : array-like of shape (n,), optional
            A weight for each point, as if it were repeated so often.

        Returns
        -------
        self
        """
        self._fit(X, sample_weight)
        return self

    def fit_transform(
        self, X: Any, y: Any = None, sample_weight: ArrayLike | None = None
    ) -> NDArray[np.floating[Any]]:
        """Find the medoids, and compute each training point's dissimilarity to each of them.

        Parameters
        ----------
        X : array-like, sparse matrix, DataFrame, Dask array or sequence of items
            n points, as for `fit`.
        y : ignored
        sample_weight : array-like of shape (n,), optional
            A weight for each point.

        Returns
        -------
        ndarray of shape (n, n_clusters)
        """
        data = self._fit(X, sample_weight)
        if isinstance(data, Precomputed):
            return data.matrix.given[:, self.medoid_indices_]
        return data.cross(data.metric.encode_again(self.cluster_centers_))

    def _fit(self, X: Any, sample_weight: ArrayLike | None) -> Data:
        """Fit, and return the data as it was read. A fit that fails leaves no model behind."""
        self._forget()
        try:
            data = self._read(X, sample_weight)
            self._find_medoids(data, sample_weight)
        except BaseException:
            self._forget()
            raise
        return data

    def _forget(self) -> None:
        for name in _FITTED:
            self.__dict__.pop(name, None)

    def _read(self, X: Any, sample_weight: ArrayLike | None) -> Data:
        arguments.threads(self.n_threads)
        is_matrix = self.metric == "precomputed"
        points = X if is_matrix else as_points(X, self.metric, lists_are_rows=True)
        data = load(points, self.metric, self.metric_params, self.n_threads)
        if isinstance(data, Precomputed):
            names, self.n_features_in_ = data.matrix.named.column_names, data.n
            self._matrix_state = {"names": names, "signed": data.matrix.given.diagonal().min() < 0}
            if names and all(isinstance(name, str) for name in names):
                self.feature_names_in_ = np.array(names, dtype=object)
        else:
            validate_data(self, with_columns(data.rows), skip_check_array=True)
            data.row_names = X.index if is_a(X, "pandas", "Series") else data.row_names
            if self.metric == "euclidean":
                warn_if_a_matrix(data.rows)
        data.check_order("sample_weight", sample_weight)
        return data

    def _find_medoids(self, data: Data, sample_weight: ArrayLike | None) -> None:
        result = search(
            data, self.n_clusters, self.method, self.init, sample_weight, self._options()
        )
        if not result.converged and self.max_iter != 0:
            message = f"The search stopped at max_iter={self.max_iter}. Raise it, or pass None."
            if result.gap is not None:
                message = (
                    f"The search stopped with a gap of {result.gap:.2%} between its loss and the "
                    "lower bound. Raise time_limit, or accept this with a larger gap."
                )
            warn(message, ConvergenceWarning)

        M = result.medoids
        self._metric_state = self.cluster_centers_ = None
        if isinstance(data, Features):
            self._metric_state, self.cluster_centers_ = data.metric.state(), centres(data, M)
            # A matrix product can round a tie either way, so label the points as `predict` will.
            C, _ = data.nearest(M)
            C[M] = np.arange(len(M))
            result = dataclasses.replace(result, labels=C)
        self.result_, self.inertia_, self.n_iter_ = result, np.float64(result.loss), result.n_iter
        self.medoid_indices_, self.labels_ = M.copy(), result.labels.copy()

    def _options(self) -> dict[str, Any]:
        """The parameters that go to the algorithm as they are, if it has them."""
        raise NotImplementedError
