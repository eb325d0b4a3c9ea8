"""Data that comes as items with a metric. It answers the questions that a matrix does."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from .._base.arrays import Array, spans
from .._input.containers import Rows, as_rows, n_columns, take
from .._input.loaded import is_a, is_sparse
from .._input.row_order import warn_if_reordered
from .._input.table import Table
from .._metrics.base import Items, Metric
from .._metrics.by_name import fit_metric
from .clusters import PIECE, clusters_in_pieces

T = TypeVar("T")

# SciPy takes longer to set up a sparse product than to compute a column this short, so one
# product for all columns is quicker than one for each.
_FEW_SPARSE_ROWS = 1000


class Features:
    """Items and a metric. The methods are `Precomputed`'s, and go through the items in blocks."""

    def __init__(self, X: Any, metric: Any, metric_params: Mapping[str, Any] | None) -> None:
        fitted = isinstance(metric, Metric)  # Then it learns nothing from X.
        self.rows = as_rows(X, metric.metric if fitted else metric)
        self.n: int = self.rows.shape[0]
        self.row_names = X.index if is_a(X, "pandas", "Series") else None
        if isinstance(self.rows, Table):
            self.row_names = self.rows.row_names
        if fitted:
            metric.check_columns(self.rows)
            metric.review(self.rows)
        self.metric: Metric = metric if fitted else fit_metric(self.rows, metric, metric_params)
        # Rounding can depend on the blocks, so they depend on nothing but the data's shape.
        self.block_size = int(np.clip(2**24 // _width(self.rows), 256, 2**14))

    def check_order(self, name: str, values: Any) -> None:
        """Warn if these weights or labels, one for each row, name the rows in another order."""
        warn_if_reordered(name, values, self.row_names, self.rows)

    def fetch(self, S: Array) -> Items:
        """The items S, checked and converted."""
        return self.metric.encode(take(self.rows, S), S)

    def whole(self) -> Items:
        """All the items at once."""
        return self.metric.encode(self.rows)

    def each_block(self, task: Callable[..., T], shared: Any, *per_point: Array) -> list[T]:
        """`task(metric, block, its first index, shared, *its part of per_point)` for each block."""
        return [
            task(self.metric, take(self.rows, b), b.start, shared, *(a[b] for a in per_point))
            for b in spans(self.n, self.block_size)
        ]

    def square(self, S: Array) -> Array:
        return self.metric.square(self.fetch(S))

    def column(self, j: int) -> Array:
        if isinstance(self.rows, np.memmap):
            column = self.cross(self.fetch(np.array([j])))[:, 0]
        else:
            column = self._columns(j)
        if column[j]:
            self.metric.check_own(j, column[j], column.max())
            column[j] = 0
        return column

    def nearest(self, M: Array) -> tuple[Array, Array]:
        return self.nearest_of(self.fetch(M))

    def nearest_of(self, B: Items) -> tuple[Array, Array]:
        """`nearest`, among items that need not be in the data."""
        C, d = zip(*self.each_block(_nearest_in_block, B), strict=True)
        return np.concatenate(C), np.concatenate(d)

    def least(self, M: Array) -> Array:
        """Every point's lowest dissimilarity to M, rounded as by `cross`."""
        return np.concatenate(self.each_block(_least_in_block, self.fetch(M)))

    def cross(self, B: Items) -> Array:
        """Every point's dissimilarity to each of these items."""
        return np.concatenate(self.each_block(_cross_in_block, B))

    def costs(self, C: Array, weights: Array, candidates: Sequence[Array]) -> list[Array]:
        ends = np.cumsum([0, *map(len, candidates)])
        shared = self.fetch(np.concatenate(candidates)), ends
        return np.split(sum(self.each_block(_costs_in_block, shared, C, weights)), ends[1:-1])

    @cached_property
    def _columns(self) -> Callable[[int], Array]:
        items = self.whole()
        if is_sparse(items) and self.metric.symmetric and self.n <= _FEW_SPARSE_ROWS:
            DT = self.metric.square(items).T
            return lambda j: DT[j].copy()
        return self.metric.columns(items)


def _width(rows: Rows) -> int:
    """About how many numbers a row holds."""
    return 1 + rows.nnz // rows.shape[0] if is_sparse(rows) else n_columns(rows)


def _pieces(metric: Metric, block: Rows, first: int, width: int) -> Iterator[Items]:
    """A block's items, in pieces small enough for `width` more numbers a row."""
    for part in spans(block.shape[0], max(256, PIECE // max(width, _width(block)))):
        yield metric.encode(take(block, part), range(first + part.start, first + part.stop))


def _cross_in_block(metric: Metric, block: Rows, first: int, B: Items) -> Array:
    return np.concatenate([metric.cross(A, B) for A in _pieces(metric, block, first, B.shape[0])])


def _least_in_block(metric: Metric, block: Rows, first: int, B: Items) -> Array:
    pieces = _pieces(metric, block, first, B.shape[0])
    return np.concatenate([metric.cross(A, B).min(axis=1) for A in pieces])


def _nearest_in_block(metric: Metric, block: Rows, first: int, B: Items) -> tuple[Array, Array]:
    found = [metric.nearest(A, B) for A in _pieces(metric, block, first, B.shape[0])]
    C, d = zip(*found, strict=True)
    return np.concatenate(C), np.concatenate(d)


def _costs_in_block(
    metric: Metric, block: Rows, first: int, shared: tuple[Items, Array], C: Array, weights: Array
) -> Array:
    candidates, ends = shared
    costs = np.zeros(ends[-1])
    for i, members in clusters_in_pieces(
        C, max(256, PIECE // max(_width(block), np.diff(ends).max()))
    ):
        own = slice(ends[i], ends[i + 1])
        A = metric.encode(take(block, members), first + members)
        d = metric.cross(A, take(candidates, own))
        costs[own] += (weights[members, None] * d).sum(axis=0)  # einsum would use FMA on ARM.
    return costs
