"""Some of the points, for a task that needs sums over their matrix but never all of it."""

import numpy as np

from .._base.arrays import Array, spans
from .._input.containers import Rows
from .._metrics.base import Metric
from .computed import Computed

_SIDE = 512


class Group:
    """The entries are those of `Problem.matrix`, and are added in the reference's order."""

    def __init__(
        self, metric: Metric, rows: Rows, points: Array, weights: Array | None, caps: Array | None
    ) -> None:
        self.D = Computed(metric, metric.encode(rows, points), points, weights, caps, n_threads=1)
        self.n = len(points)

    def column_sums(self, columns: slice | None = None, divisors: Array | None = None) -> Array:
        """What the group would cost with each of these points as its medoid; by default, with all.

        With `divisors`, each row is first divided by its own, or left out if that is 0.
        """
        if columns is None:
            return np.concatenate([self.column_sums(part) for part in spans(self.n, _SIDE)])
        sums = np.zeros(columns.stop - columns.start)
        for rows in spans(self.n, _SIDE):
            tile = self._tile(rows, columns)
            if divisors is not None:
                tile /= np.where(divisors[rows] > 0, divisors[rows], 1)[:, None]
            for row in tile:
                sums += row
        return sums

    def row_sums(self, rows: slice) -> Array:
        """Each of these points' total dissimilarity to the group."""
        sums = np.zeros(rows.stop - rows.start)
        for columns in spans(self.n, _SIDE):
            tile = self._tile(rows, columns)
            tile[:, 0] += sums
            sums = tile.cumsum(axis=1)[:, -1]
        return sums

    def _tile(self, rows: slice, columns: slice) -> Array:
        return np.asarray(self.D.block(np.arange(rows.start, rows.stop), columns), dtype=np.float64)
