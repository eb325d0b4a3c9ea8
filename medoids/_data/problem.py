"""The checked input. Every public algorithm goes through here, and kernels trust the outcome."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._base import arguments
from .._base.annotations import MetricLike, Params
from .._base.arrays import Array
from .._base.memory import copy, require_room
from .._base.optional import require
from .._input.matrix import FEW_POINTS, Matrix
from .._result import Result
from ..reference import Log, Swap
from ..reference._basics import total
from ..reference._draws import subsample
from .load import load, with_matrix
from .precomputed import Precomputed
from .weighted_samples import weighted_subsample, weights_within
from .weighting import HEADROOM, refuse_overflow, refuse_underflow, weigh

Assigned = tuple[Array, Array]  # For each of the caller's points, its slot and its cost.

_BYTES_A_POINT = 40  # Its index; and its slot and its cost, in blocks and then joined.
_LABEL_IN_PARTS = "Fit KMedoids to a sample of the rows, and call predict on a part at a time."


class Problem:
    """The data, the weights and the k of one call, as a plain problem for the algorithms.

    They choose `k` of `n` points, and their point o is the caller's `active[o]`. They know nothing
    of weights or of fixed medoids, since both only make another matrix:

    - A weight multiplies its point's row. A point of weight 0 is left out.
    - A fixed medoid is left out, and each row is capped at its nearest fixed medoid.
    """

    def __init__(
        self,
        D: Any,
        k: int,
        metric: MetricLike,
        metric_params: Params,
        sample_weight: Any,
        n_threads: int | None,
        progress: bool,
        fixed: Any = None,
        k_name: str = "k",
    ) -> None:
        self.n_threads = arguments.threads(n_threads)
        self.progress = arguments.flag("progress", progress)
        if progress:
            require("tqdm", "progress=True")

        self.data = load(D, metric, metric_params, n_threads)
        require_room(_BYTES_A_POINT * self.data.n, "Labelling each point", _LABEL_IN_PARTS)
        self.weights, self.active, note = None, np.arange(self.data.n), ", the number of points"
        if sample_weight is not None:
            self.data.check_order("sample_weight", sample_weight)
            self.weights = arguments.weights(sample_weight, self.data.n)
            self.active, note = np.flatnonzero(self.weights), f"{note} with a positive weight"
        self.fixed = [] if fixed is None else arguments.indices("fixed", fixed, self.data.n)
        if self.fixed:
            self.active = np.setdiff1d(self.active, self.fixed)
        self.n = len(self.active)
        k = arguments.integer(k_name, k, 1, self.n + len(self.fixed), note)
        self.k = k - len(self.fixed)
        if self.k < 0:
            raise ValueError(
                f"The {len(self.fixed)} points in fixed count towards {k_name}={k}. Raise it."
            )

        self.uneven = None  # The weights of the n points, unless they are all the same.
        if self.weights is not None and self.n and np.ptp(self.weights[self.active]) > 0:
            self.uneven = self.weights[self.active]
        self._cap: Array | None = None

    @property
    def cap(self) -> Array | None:
        """Each of the caller's points' dissimilarity to its nearest fixed medoid, if any is."""
        if self.fixed and self._cap is None:
            self._cap = self.data.least(np.array(self.fixed))
        return self._cap

    def given(self, init: Any) -> list[int]:
        """The medoids that `init` lists, among the n points. Empty, if it names a start."""
        if isinstance(init, str):
            return []
        listed = arguments.indices("init", init, self.data.n)
        M = [m for m in listed if m not in self.fixed]
        if len(M) != self.k:
            also = f", {self.k} of them not in fixed" if self.fixed else ""
            raise ValueError(
                f"init has length {len(listed)}, but k={self.k + len(self.fixed)}. "
                f"Give one index for each medoid{also}."
            )
        if self.weights is not None and (absent := [m for m in M if self.weights[m] == 0]):
            raise ValueError(f"init holds point {absent[0]}, whose weight is 0. Choose another.")
        return self.active.searchsorted(M).tolist()

    def sample(self, size: int, rng: np.random.Generator, without: Sequence[int] = ()) -> list[int]:
        """Fewer than n points at random, ascending."""
        if self.uneven is None:
            return subsample(self.n, size, rng, without)
        return weighted_subsample(self.uneven, size, rng, without)

    def weights_of(self, S: Sequence[int] | None) -> Array | None:
        """What the points of a sample weigh within it, or what all n points weigh."""
        if self.weights is None:
            return None
        if S is None or len(S) == self.n:
            return self.weights[self.active]
        if self.uneven is None:
            return self.weights[self.active[S]]
        return weights_within(self.uneven, S)

    def matrix(self, S: Sequence[int] | None = None) -> Matrix:
        """The algorithms' matrix: of a sample, or of all n points."""
        if S is None or len(S) == self.n:
            self.data, self._cap = with_matrix(self.data, self.n_threads, self.progress), None
            if self.weights is None and not self.fixed:
                return self.data.matrix
            points = self.active
        else:
            points = self.active[S]
        return Matrix(self.square(points, self.weights_of(S)), self.n_threads)

    def square(self, points: Array, weights: Array | None) -> Array:
        """The capped and weighted dissimilarities among these of the caller's points."""
        D = self.data.square(points)
        if self.cap is not None:
            np.minimum(D, self.cap[points, None], out=D)  # It lacks some points, so it is a copy.
        if weights is None:
            return D
        weighted = copy(D, np.float64, "The weighted copy of the matrix")
        refuse_underflow(refuse_overflow(weigh(weighted, weights[:, None], self.far).max()), D)
        return weighted

    def column(self, j: int) -> Array:
        """Column j of the algorithms' matrix."""
        return self.as_seen(self.data.column(self.active[j]))

    def as_seen(self, column: Array) -> Array:
        """A column of the caller's matrix, as the algorithms see it."""
        if self.cap is not None:
            column = np.minimum(column, self.cap)
        seen = column
        if self.weights is not None:
            seen = weigh(column.astype(np.float64), self.weights, self.far)
        if self.n < self.data.n:
            seen = seen[self.active]
        seen = np.ascontiguousarray(seen, dtype=np.float64)
        with np.errstate(over="ignore"):
            if refuse_overflow(seen.sum() * HEADROOM) == 0 and self.weights is not None:
                refuse_underflow(self.weights.max() * column.max(), column[self.active])
        return seen

    @property
    def far(self) -> float | None:
        """What stands for inf in the caller's matrix, if it has any."""
        return self.data.matrix.far if isinstance(self.data, Precomputed) else None

    @property
    def offset(self) -> float:
        """What the caller's loss has over the algorithms': the weighted sum of the diagonal."""
        if not isinstance(self.data, Precomputed):
            return 0.0
        return self.loss(self.data.matrix.given.diagonal())

    def require_cache(self, copies: int) -> None:
        """Refuse a k at which so many k×n arrays would not fit."""
        require_room(
            8 * copies * self.k * self.n, "The search's cache", "Lower k, or use fastclara."
        )

    def medoids(self, M: Sequence[int]) -> Array:
        """All the medoids in the caller's indices: the fixed ones, then M."""
        chosen = np.array(M, dtype=np.intp)
        if self.n == self.data.n:
            return chosen
        return np.concatenate([np.array(self.fixed, dtype=np.intp), self.active[chosen]])

    def assign(self, M: Sequence[int], C: Any = None) -> Assigned:
        """Each of the caller's points' slot and unweighted cost. `C` is a search's own labels."""
        medoids = self.medoids(M)
        plain = self.weights is None and not self.fixed
        if C is not None and plain and isinstance(self.data, Precomputed):
            return C, self.data.matrix.rows[self.active, medoids[C]]
        C, d = self.data.nearest(medoids)
        C[medoids], d[medoids] = np.arange(len(medoids)), 0
        return C, d

    def loss(self, d: Array) -> float:
        """The weighted sum of the costs, added from left to right."""
        if self.weights is not None:
            d = weigh(np.where(self.weights > 0, d, 0).astype(np.float64), self.weights, self.far)
        if len(d) <= FEW_POINTS:
            return refuse_overflow(total(d.tolist()))
        with np.errstate(all="ignore"):
            return refuse_overflow(float(d.cumsum(dtype=np.float64)[-1]))

    def result(
        self, M: Sequence[int], assigned: Assigned, log: Log, impl: str, on_sample: bool = False
    ) -> Result:
        """The answer, in the caller's indices and with the caller's entries."""
        (C, d), medoids = assigned, self.medoids(M)
        swaps = log.swaps
        if self.n < self.data.n:
            index, first = self.active.item, len(self.fixed)
            swaps = [Swap(first + i, index(m), index(j), delta) for i, m, j, delta in swaps]
        data = self.data
        if isinstance(data, Precomputed) and data.matrix.given is not data.matrix.rows:
            d = data.as_given(C, medoids, self.weights)
        summary = self.loss(d), log.n_iter, log.converged, impl
        return Result(medoids, C, *summary, tuple(swaps), _on_sample=on_sample, distances=d)
