"""From the arguments `D` and `metric` to the kind of data that they describe."""

from typing import Any

from .._base.annotations import Params
from .._base.memory import SAMPLE_INSTEAD, require_room
from .._input.containers import from_dask
from .._input.matrix import Matrix, read_matrix
from .dask_features import DaskFeatures
from .features import Features
from .precomputed import Precomputed

Data = Precomputed | Features


def load(D: Any, metric: Any, metric_params: Params, n_threads: int | None = None) -> Data:
    """The data, of whichever kind. What is loaded already stays as it is."""
    if isinstance(D, Data):
        return D
    if isinstance(metric, str) and metric == "precomputed":
        if metric_params:
            raise ValueError("metric_params has no effect on a precomputed matrix. Name a metric.")
        return Precomputed(read_matrix(D, n_threads))
    data = (DaskFeatures if from_dask(D) else Features)(D, metric, metric_params)
    data.metric.n_threads = n_threads
    return data


def with_matrix(
    data: Data, n_threads: int | None, progress: bool = False, remedy: str = SAMPLE_INSTEAD
) -> Precomputed:
    """The same data with its whole matrix, computed if need be. `remedy` is for a lack of room."""
    if isinstance(data, Precomputed):
        return data
    items, n = data.whole(), data.n
    what = f"The {n:,} × {n:,} matrix of dissimilarities"
    require_room(n * n * data.metric.dtype(items).itemsize, what, remedy)
    return Precomputed(Matrix(data.metric.square(items, progress), n_threads))
