"""Feature rows in a Dask array: the tasks that `Features` runs on each block, on the workers."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from .._base.arrays import Array
from .._base.memory import require_room
from .._base.optional import require
from .._metrics.base import Items
from .features import Features

T = TypeVar("T")


class DaskFeatures(Features):
    """Only samples, medoids, candidates, and a label and a cost a point ever reach the client."""

    def __init__(self, X: Any, metric: Any, metric_params: Mapping[str, Any] | None) -> None:
        self.dask = require("dask", "A Dask array")
        if not hasattr(X, "to_delayed") or not hasattr(X, "rechunk"):
            raise TypeError(
                "Of Dask's collections only arrays and DataFrames are read, not "
                f"{type(X).__name__}. Compute it first."
            )
        if np.isnan(X.shape).any():
            raise ValueError("The Dask array's size is unknown. Call .compute_chunk_sizes() first.")
        super().__init__(X, metric, metric_params)

    @cached_property
    def blocks(self) -> Any:
        """The blocks that the data would have in memory, and so the same rounding."""
        return self.rows.rechunk((self.block_size, *self.rows.shape[1:])).to_delayed().ravel()

    def fetch(self, S: Array) -> Items:
        # Out of order, the rows would cost older versions of Dask a task each.
        ascending, places = np.unique(S, return_inverse=True)
        return self.metric.encode(self.rows[ascending].compute()[places], S)

    def whole(self) -> Items:
        """For the methods other than CLARA, which work in the client's memory."""
        require_room(self.rows.nbytes, "Gathering the Dask array", "Use clara or fastclara.")
        return self.metric.encode(self.rows.compute())

    def each_block(self, task: Callable[..., T], shared: Any, *per_point: Array) -> list[T]:
        delayed, size = self.dask.delayed, self.block_size
        metric, shared = delayed(self.metric, traverse=False), delayed(shared, traverse=False)
        tasks = [
            delayed(task)(metric, block, o, shared, *(a[o : o + size] for a in per_point))
            for o, block in zip(range(0, self.n, size), self.blocks, strict=True)
        ]
        return list(self.dask.compute(*tasks))
