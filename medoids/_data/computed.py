"""A problem's matrix that is not stored. Its entries are computed each time they are wanted."""

import copy
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NoReturn

import numpy as np

from .._base.arrays import Array, spans
from .._base.progress import Tick
from .._base.threads import choose_threads
from .._metrics.base import Items, Metric
from .._metrics.direct_formula import by_formula
from .clusters import PIECE
from .computed_points import as_points
from .features import Features
from .problem import Problem
from .weighting import HEADROOM, refuse_overflow, refuse_underflow, weigh


class Computed:
    """What the tuned path and the compiled starts read in place of `Matrix.rows`.

    Entry (o, j) is `weights[o] * min(metric(items[o], items[j]), caps[o])`, rounded as in
    `Problem.matrix`. `names` has the caller's number for each item.
    """

    column_sums = None  # A `Matrix` has them from its input check.

    def __init__(
        self,
        metric: Metric,
        items: Items,
        names: Array,
        weights: Array | None,
        caps: Array | None,
        n_threads: int | None,
    ) -> None:
        self.metric, self.items, self.names = metric, items, names
        self.weights, self.caps = weights, caps
        self.n, self.threads = len(names), choose_threads(n_threads, len(names))
        self.points = as_points(metric, items, weights, caps)
        self.tick: Tick = lambda pairs: None

    @property
    def rows(self) -> "Computed":
        return self

    @property
    def columns(self) -> NoReturn:
        raise TypeError("The twins and the reference read a stored matrix. Use store_matrix=True.")

    lists = columns

    def __len__(self) -> int:
        return self.n

    def block(self, rows: Array, columns: Array | slice) -> Array:
        """D[rows][:, columns] in C order. The rows are ascending."""
        D = self.metric.cross(self.items[rows], self.items[columns])
        J = np.arange(*columns.indices(self.n)) if isinstance(columns, slice) else columns
        places = rows.searchsorted(J).clip(max=len(rows) - 1)
        for c in np.flatnonzero((rows[places] == J) & (D[places, np.arange(len(J))] != 0)):
            self.metric.check_own(self.names[J[c]], D[places[c], c], self._largest)
            D[places[c], c] = 0
        return self._finish(D, rows)

    def column(self, j: int) -> Array:
        """D[:, j] in float64."""
        d = self._columns(j)
        if d[j]:
            self.metric.check_own(self.names[j], d[j], self._largest)
            d[j] = 0
        return np.asarray(self._finish(d[:, None], slice(None))[:, 0], dtype=np.float64)

    def take(self, J: Sequence[int], axis: int) -> Array:
        """D[:, J], as an array's `take` gives it, with the very bits of `column`."""
        assert axis == 1
        D = np.empty((self.n, len(J)))
        for part in spans(len(J), max(8, PIECE // self.n)):
            D[:, part] = np.array([self.column(j) for j in J[part]]).T
        return D

    @cached_property
    def _columns(self) -> Callable[[int], Array]:
        return self.metric.columns(self.items)

    @cached_property
    def _largest(self) -> float:
        """About the largest dissimilarity: a metric's is at most twice any column's."""
        return 2 * float(self._columns(0).max())

    def _finish(self, D: Array, rows: Array | slice) -> Array:
        """Cap and weigh the dissimilarities of these rows, and check them."""
        self.tick(D.size)
        if self.caps is not None:
            D = np.minimum(D, self.caps[rows, None])
        if self.weights is not None:
            if len(D) == self.n:
                refuse_underflow(float(self.weights.max()) * float(D.max()), D)
            D = weigh(D.astype(np.float64), self.weights[rows, None])
        if self.points is None:  # Points are known to be of a moderate size.
            refuse_overflow(float(D.max()) * self.n**2 * HEADROOM)
        return np.ascontiguousarray(D)


def computed(p: Problem, data: Features, S: Sequence[int] | None) -> Computed:
    """What `p.matrix(S)` would hold, if `p.data` is `data`."""
    whole = S is None or len(S) == p.n
    names = p.active if whole else p.active[S]
    items = data.whole() if whole else data.fetch(names)
    metric = by_formula(data.metric, items) or data.metric
    if whole:
        items = items if p.n == data.n else items[names]
        # Labels and loss are to be rounded as in the matrix too.
        p.data = copy.copy(data)
        p.data.metric = metric
    caps = None if p.cap is None else p.cap[names].astype(np.float64)
    return Computed(metric, items, names, p.weights_of(S), caps, p.n_threads)
