"""From the `metric=` argument to an object that computes dissimilarities."""

import reprlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._blas import Correlation, Cosine, Euclidean
from ._gower import Gower
from ._metric_base import ROUND_OFF, Items, Metric
from ._rows import (
    Array,
    Index,
    Rows,
    as_rows,
    column_names,
    is_frame,
    is_sparse,
    n_columns,
    take,
)
from ._scipy_metrics import OPTIONS, Haversine, SciPy

__all__ = ["Items", "Metric", "Rows", "as_rows", "fit_metric", "restore", "take"]

_ALIASES = {
    "l1": "cityblock",
    "manhattan": "cityblock",
    "l2": "euclidean",
    "matching": "hamming",
    "sokalmichener": "rogerstanimoto",
}
_OWN: dict[str, type[Metric]] = {
    "correlation": Correlation,
    "cosine": Cosine,
    "euclidean": Euclidean,
    "gower": Gower,
    "haversine": Haversine,
}
NAMES = sorted({*_ALIASES, *_OWN, *OPTIONS})


def fit_metric(rows: Rows, metric: Any, metric_params: Mapping[str, Any] | None) -> Metric:
    """Check a metric and its options, and learn what every block of the data must share."""
    if not (metric_params is None or isinstance(metric_params, Mapping)):
        raise TypeError(
            f'metric_params must be a dict such as {{"p": 3}}, not {type(metric_params).__name__}.'
        )
    params = dict(metric_params or {})
    if callable(metric):
        return Function(metric, params)
    if not isinstance(metric, str) or metric.lower() not in NAMES:
        raise (ValueError if isinstance(metric, str) else TypeError)(
            f"Unknown metric {metric!r}. For feature rows choose {', '.join(map(repr, NAMES))} or "
            'a function of two items; "precomputed" is for a matrix of dissimilarities.'
        )
    name = _ALIASES.get(metric.lower(), metric.lower())
    fitted = _class_of(name, params)(name, params, n_columns(rows), column_names(rows))
    fitted.learn(rows)
    return fitted


def restore(state: Mapping[str, Any]) -> Metric:
    """The metric whose `state()` this is."""
    metric, params = state["metric"], dict(state["params"])
    return _class_of(metric, params)(metric, params, state["n_columns"], state["column_names"])


def _class_of(metric: Any, params: Mapping[str, Any]) -> type[Metric]:
    if callable(metric):
        return Function
    if metric in OPTIONS and (params or metric not in _OWN):  # only SciPy's versions take weights
        return SciPy
    return _OWN[metric]


class Function(Metric):
    """The user's function of two items, which need not be symmetric."""

    symmetric = False

    def dtype(self, items: Items) -> np.dtype[Any]:
        return np.dtype(np.float64)

    def square(self, items: Items, progress: bool = False) -> Array:
        D = super().square(items, progress)
        o = int(D.diagonal().argmax())
        self.check_own(o, D[o, o], D.max())
        np.fill_diagonal(D, 0)
        return D

    def check_own(self, o: int, value: float, largest: float) -> None:
        # A root or an arc cosine can magnify round-off to a thousandth.
        if value > max(ROUND_OFF, 1e-3 * largest):
            raise ValueError(
                f"The metric puts item {o} at {value} from itself, but the diagonal must be 0. "
                "If it measures similarity, give the matrix of its values to from_similarity."
            )

    def _encode(self, rows: Rows, index: Index) -> Items:
        return rows.to_numpy() if is_frame(rows) else rows

    def _side(self, items: Items) -> int:
        return 32

    def _checked(self, A: Items, B: Items, corner: tuple[int, int] | None = None) -> Array:
        return super()._checked(_each(A), _each(B), corner)

    def _tile(self, A: Items, B: Items) -> Array:
        return np.array([[self._call(a, b) for b in B] for a in A])

    def _call(self, a: Any, b: Any) -> float:
        value = self.metric(a, b, **self.params)
        if isinstance(value, float):
            return value
        number = np.asarray(value)
        if number.size == 1 and number.dtype.kind in "biufO":
            number = number.item()
            if hasattr(number, "__float__"):
                return float(number)
        raise TypeError(
            f"The metric must return one real number, but returned {reprlib.repr(value)} for "
            f"{reprlib.repr(a)} and {reprlib.repr(b)}."
        )

    def _explain(self, a: Items, b: Items, value: float) -> str:
        return f"Change what the metric returns for {reprlib.repr(a[0])} and {reprlib.repr(b[0])}."


def _each(items: Items) -> list[Any]:
    if is_sparse(items):
        return [items[o : o + 1] for o in range(items.shape[0])]
    return list(items)
