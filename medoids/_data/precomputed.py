"""Data that comes as a matrix."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._base.arrays import Array, spans
from .._base.memory import require_room
from .._input.matrix import Matrix
from .._input.row_order import warn_if_reordered
from .clusters import PIECE, clusters_in_pieces


class Precomputed:
    """A checked matrix."""

    def __init__(self, matrix: Matrix) -> None:
        self.matrix, self.n = matrix, matrix.n
        self.row_names = matrix.named.row_names
        if self.row_names is None:  # A table with no index names the same points in its header.
            self.row_names = matrix.named.column_names

    def check_order(self, name: str, values: Any) -> None:
        """Warn if these weights or labels name the points in another order."""
        warn_if_reordered(name, values, self.row_names)

    def as_given(self, C: Array, M: Array, counts: Array | None) -> Array:
        """Each point's entry for its medoid, as the caller gave it. Those that count need one."""
        d = self.matrix.given[np.arange(self.n), M[C]].astype(np.float64)
        if len(lost := np.flatnonzero(np.isinf(d) & (True if counts is None else counts > 0))):
            raise ValueError(
                f"Point {lost[0]} can reach no medoid: D is inf between it and each of the "
                f"{len(M)} that were found, and so for {len(lost)} of the points in all. Raise k, "
                "or drop such points. If k is enough, medoids.optimal finds medoids for everyone."
            )
        return d

    def square(self, S: Array) -> Array:
        """The dissimilarities among the points S, which are ascending."""
        if len(S) == self.n:
            return self.matrix.rows
        require_room(len(S) ** 2 * self.matrix.rows.itemsize, f"The matrix of {len(S):,} points")
        return self.matrix.rows[np.ix_(S, S)]

    def column(self, j: int) -> Array:
        """Every point's dissimilarity to point j."""
        return self.matrix.rows[:, j]

    def nearest(self, M: Array) -> tuple[Array, Array]:
        """Every point's nearest among M, the first on a tie, and its dissimilarity."""
        D = self.matrix.rows
        C = np.concatenate([D[part, M].argmin(axis=1) for part in spans(self.n, PIECE // len(M))])
        return C, D[np.arange(self.n), M[C]].astype(np.float64)

    def least(self, M: Array) -> Array:
        """Every point's lowest dissimilarity to M, in the matrix's own type."""
        return self.matrix.rows[:, M].min(axis=1)

    def costs(self, C: Array, weights: Array, candidates: Sequence[Array]) -> list[Array]:
        """For each cluster of C, what its members would cost with each of its candidates."""
        costs = [np.zeros(len(J)) for J in candidates]
        for i, members in clusters_in_pieces(C, PIECE // max(map(len, candidates))):
            d = self.matrix.rows[np.ix_(members, candidates[i])]
            costs[i] += (weights[members, None] * d).sum(axis=0)  # `@` rounds as the CPU likes.
        return costs
