"""What a fitted estimator holds, how it judges new points, and how it is stored."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import (
    BaseEstimator,
    ClassNamePrefixFeaturesOutMixin,
    ClusterMixin,
    TransformerMixin,
)
from sklearn.utils.validation import check_is_fitted, validate_data

from .._base import arguments
from .._base.annotations import MetricLike
from .._base.arrays import Array
from .._data.features import Features
from .._data.load import load
from .._input.loaded import is_a
from .._input.matrix_costs import read_new_rows
from .._input.row_order import warn_if_reordered
from .._metrics.by_name import restore
from .pickles import from_plain, to_plain
from .points import as_items_like_rows, as_points, is_gower, with_columns

_FORMAT = 2  # Of pickles. Raise it when the attributes change, and teach __setstate__ the old one.


class Model(ClassNamePrefixFeaturesOutMixin, ClusterMixin, TransformerMixin, BaseEstimator):
    """Medoids, and the means to compare new points with them. `Fitting` finds the medoids."""

    metric: MetricLike
    n_threads: int | None

    medoid_indices_: Array
    cluster_centers_: Any
    inertia_: np.float64
    n_features_in_: int
    _metric_state: dict[str, Any] | None  # None if it was fitted on a matrix. Then:
    _matrix_state: dict[str, Any]

    def predict(self, X: Any) -> NDArray[np.intp]:
        """Find each point's nearest medoid, the first on a tie.

        Parameters
        ----------
        X : array-like, sparse matrix, DataFrame, Dask array or sequence of items
            m points, or with ``metric="precomputed"`` their m×n dissimilarities to the n
            training points.

        Returns
        -------
        ndarray of shape (m,)
        """
        return self._nearest(X)[0]

    def transform(self, X: Any) -> NDArray[np.floating[Any]]:
        """Compute each point's dissimilarity to each medoid.

        Parameters
        ----------
        X : array-like, sparse matrix, DataFrame, Dask array or sequence of items
            m points, as for `predict`.

        Returns
        -------
        ndarray of shape (m, n_clusters)
        """
        if self._fitted_on_matrix():
            return self._medoid_columns(X)
        data = self._new_points(X)
        return data.cross(data.metric.encode_again(self.cluster_centers_))

    def score(self, X: Any, y: Any = None, sample_weight: ArrayLike | None = None) -> float:
        """Compute minus the loss of the medoids on X, so that higher is better.

        Parameters
        ----------
        X : array-like, sparse matrix, DataFrame, Dask array or sequence of items
            m points, as for `predict`.
        y : ignored
        sample_weight : array-like of shape (m,), optional
            A weight for each point.

        Returns
        -------
        float
        """
        _, d = self._nearest(X)
        if sample_weight is not None:
            row_names = X.index if is_a(X, "pandas", "DataFrame", "Series") else None
            warn_if_reordered("sample_weight", sample_weight, row_names)
            d = d * arguments.weights(sample_weight, len(d))
        return -float(d.sum(dtype=np.float64))

    def _fitted_on_matrix(self) -> bool:
        check_is_fitted(self, "medoid_indices_")
        return self._metric_state is None

    def _nearest(self, X: Any) -> tuple[Array, Array]:
        if self._fitted_on_matrix():
            D = self._medoid_columns(X)
            if (d := D.min(axis=1)).max() == np.inf:
                raise ValueError(
                    f"Point {d.argmax()} of X can reach no medoid: it is at inf from all of them. "
                    "Drop it, or give it a finite dissimilarity to one."
                )
            return D.argmin(axis=1), d
        data = self._new_points(X)
        return data.nearest_of(data.metric.encode_again(self.cluster_centers_))

    def _new_points(self, X: Any) -> Features:
        """X with the metric as `fit` learned it."""
        metric = restore(self._metric_state or {})
        has_columns = hasattr(self, "n_features_in_")
        if has_columns and callable(metric.metric) and isinstance(X, list):
            X, has_columns = as_items_like_rows(X), False
        rows = as_points(X, metric.metric, lists_are_rows=False)
        if has_columns:
            validate_data(self, with_columns(rows), reset=False, skip_check_array=True)
        data = load(rows, metric, None, self.n_threads)
        assert isinstance(data, Features)
        return data

    def _medoid_columns(self, X: Any) -> Array:
        """The medoids' columns of a precomputed matrix from new points to the training points."""
        names, signed = self._matrix_state["names"], self._matrix_state["signed"]
        return read_new_rows(X, self.n_features_in_, names, signed)[:, self.medoid_indices_]

    @property
    def _n_features_out(self) -> int:
        return len(self.medoid_indices_)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        gower = is_gower(self.metric)
        tags.input_tags.pairwise = tags.input_tags.positive_only = self.metric == "precomputed"
        tags.input_tags.sparse = not (tags.input_tags.pairwise or gower)
        tags.input_tags.allow_nan = tags.input_tags.string = gower or callable(self.metric)
        tags.input_tags.allow_nan |= str(self.metric).lower().startswith("nan_")
        if not (gower or callable(self.metric)):
            tags.transformer_tags.preserves_dtype = ["float64", "float32"]
        return tags

    def __getstate__(self) -> dict[str, Any]:
        return {"format": _FORMAT, "attributes": to_plain(self.__dict__)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] > _FORMAT:
            raise ValueError("This KMedoids was stored by a later release. Upgrade medoids.")
        self.__dict__.update(self._defaults())  # Of the parameters that are newer than the pickle.
        self.__dict__.update(from_plain(state["attributes"]))
        if "inertia_" in self.__dict__:
            self.inertia_ = np.float64(self.inertia_)
            if state["format"] == 1 and self._metric_state is None:
                names = self.__dict__.get("feature_names_in_")
                self._matrix_state = {"names": None if names is None else [*names], "signed": False}

    def _defaults(self) -> dict[str, Any]:
        return {}
