"""The checked input. Every public algorithm goes through here, and kernels trust the outcome."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from . import _arguments
from ._compiled import choose_impl
from ._data import Features, Precomputed
from ._matrix import Matrix, copy
from ._memory import require_room
from ._optional import require
from ._result import Result
from ._rows import Array, from_dask
from ._sampling import weighted_subsample, weights_within
from .reference import Log, Swap
from .reference._draws import subsample


def load(
    D: Any, metric: Any, metric_params: Mapping[str, Any] | None, n_threads: int | None = None
) -> Precomputed | Features:
    """The data, of whichever kind."""
    if isinstance(metric, str) and metric == "precomputed":
        if metric_params:
            raise ValueError("metric_params has no effect on a precomputed matrix. Name a metric.")
        return Precomputed(D if isinstance(D, Matrix) else Matrix(D, n_threads))
    if from_dask(D):
        from ._dask import DaskFeatures

        return DaskFeatures(D, metric, metric_params)
    return Features(D, metric, metric_params)


def matrix_of(
    data: Precomputed | Features, n_threads: int | None = None, progress: bool = False
) -> Matrix:
    """The whole matrix, computed if need be."""
    if isinstance(data, Precomputed):
        return data.matrix
    return Matrix(data.metric.square(data.whole(), progress), n_threads)


class Problem:
    """The data, weights and settings of one call.

    A point of weight 0 counts as absent until the labels are given out. So the algorithms see `n`
    points, and their point o is the caller's `active[o]`.
    """

    def __init__(
        self,
        method: str,
        D: Any,
        k: int,
        *,
        init: Any,
        impl: str,
        metric: Any,
        metric_params: Mapping[str, Any] | None,
        sample_weight: Any,
        n_threads: int | None,
        progress: bool,
        n_init: int = 1,
        max_iter: int | None = None,
        random_state: Any = None,
    ) -> None:
        self.impl = choose_impl(impl, method)
        self.n_init = _arguments.integer("n_init", n_init, 1)
        if max_iter is not None:
            max_iter = _arguments.integer("max_iter", max_iter, 0, note=", or None for no cap")
        self.max_iter, self.n_threads = max_iter, _arguments.threads(n_threads)
        if random_state is not None:
            self.rng = _arguments.generator(random_state)
        self.progress = _arguments.flag("progress", progress)
        if progress:
            require("tqdm", "progress=True")

        self.data = load(D, metric, metric_params, n_threads)
        self.weights, self.active, note = None, np.arange(self.data.n), ", the number of points"
        self.uneven = None  # The weights of the n points, unless they are all the same.
        if sample_weight is not None:
            self.weights = _arguments.weights(sample_weight, self.data.n)
            self.active, note = np.flatnonzero(self.weights), f"{note} with a positive weight"
            if np.ptp(self.weights[self.active]) > 0:
                self.uneven = self.weights[self.active]
        self.n = len(self.active)
        self.k = _arguments.integer("k", k, 1, self.n, note)
        self.init = _arguments.start(init, self.k, self.data.n)
        if not isinstance(self.init, str):
            if len(absent := np.setdiff1d(self.init, self.active)):
                raise ValueError(
                    f"init holds point {absent[0]}, whose weight is 0. Choose another."
                )
            self.init = np.searchsorted(self.active, self.init).tolist()

    @cached_property
    def rng(self) -> np.random.Generator:
        """Without a seed: made on first use, as that takes a good part of a small call."""
        return np.random.default_rng()

    def sample(self, size: int, without: Sequence[int] = ()) -> list[int]:
        """Fewer than n points at random, ascending."""
        if self.uneven is None:
            return subsample(self.n, size, self.rng, without)
        return weighted_subsample(self.uneven, size, self.rng, without)

    def matrix(self, S: Sequence[int] | None = None) -> Matrix:
        """The weighted matrix of a sample, or of all points."""
        whole = S is None or len(S) == self.n
        if whole:
            self.data = Precomputed(matrix_of(self.data, self.n_threads, self.progress))
            if self.weights is None:
                return self.data.matrix
        points = self.active if whole else self.active[S]
        D = self.data.square(points)
        if self.weights is not None:
            weights = self.weights[points]
            if S is not None and not whole and self.uneven is not None:
                weights = weights_within(self.uneven, S)
            D = _weighted(D, weights)
        return Matrix(D, self.n_threads)

    def column(self, j: int) -> Array:
        """Column j of the weighted matrix."""
        column = self.data.column(self.active[j])
        with np.errstate(over="ignore"):
            if self.weights is not None:
                column = (column * self.weights)[self.active]
            column = np.ascontiguousarray(column, dtype=np.float64)
            _refuse_overflow(column.sum() * 16)
        return column

    def require_cache(self, copies: int) -> None:
        """Refuse a k at which so many k×n arrays would not fit."""
        what = f"The cache for k={self.k:,} and n={self.n:,}"
        require_room(8 * copies * self.k * self.n, what, "Lower k, or use fastclara.")

    def assign(self, M: Sequence[int], C: Any = None) -> tuple[Array, Array]:
        """Each of the caller's points' slot and unweighted cost. `C` is a search's own labels."""
        medoids = self.active[M]
        if C is not None and self.weights is None and isinstance(self.data, Precomputed):
            return C, self.data.matrix.rows[self.active, medoids[C]]
        C, d = self.data.nearest(medoids)
        C[medoids], d[medoids] = np.arange(self.k), 0
        return C, d

    def loss(self, d: Array) -> float:
        """The weighted sum of the costs, added from left to right."""
        with np.errstate(over="ignore"):
            costs = d if self.weights is None else d * self.weights
            return _refuse_overflow(float(costs.cumsum(dtype=np.float64)[-1]))

    def result(
        self, M: Sequence[int], assigned: tuple[Array, Array], log: Log, on_sample: bool = False
    ) -> Result:
        """The answer, in the caller's indices."""
        (C, d), index = assigned, self.active.item
        swaps = tuple(Swap(i, index(m), index(j), delta) for i, m, j, delta in log.swaps)
        summary = self.loss(d), log.n_iter, log.converged, self.impl
        return Result(self.active[M], C, *summary, swaps, _on_sample=on_sample)


def _weighted(D: Array, weights: Array) -> Array:
    weighted = copy(D, np.float64, "The weighted copy of the matrix")
    with np.errstate(all="ignore"):
        weighted *= weights[:, None]
    if _refuse_overflow(weighted.max()) == 0 and D.any():
        raise ValueError("The weighted dissimilarities underflow to 0. Scale the weights up.")
    return weighted


def _refuse_overflow(value: float) -> float:
    if not math.isfinite(value):
        raise ValueError(
            "The dissimilarities overflow when they are weighted and added. "
            "Divide them, or the weights, by a constant: the medoids stay the same."
        )
    return value
