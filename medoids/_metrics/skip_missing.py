"""Euclidean and Manhattan distances that skip missing values, as R's `daisy` computes them."""

from functools import cached_property

import numpy as np

from .._base.arrays import Array
from .._base.warn import warn
from .._input.containers import Index, Rows, dense
from .._input.loaded import is_sparse
from .._input.numeric import as_numbers
from .._input.spelling import is_nameless
from .base import Items
from .by_column import ABSOLUTE, ROOT, SQUARED, SUM, ByColumn, Recipe, in_numpy, refuse_empty_rows
from .options import column_weights


class SkipMissing(ByColumn):
    """The sum over the columns that both rows have, times all columns over those columns."""

    def learn(self, rows: Rows) -> None:
        self._allow_options("w")
        width, w = len(self._labels()), self.params.get("w")
        w = np.ones(width) if w is None else column_weights(w, "w", width, self.column_names)
        self.params = {"w": w}
        self.review(rows)
        if is_nameless(last := self._labels()[-1]) and not rows.column(-1).has_values():
            warn(
                f"Column {last!r} of X has no name and no values, as when each line of a file ends "
                "with a separator. It still counts when distances are scaled up, so drop it."
            )

    @cached_property
    def _recipe(self) -> Recipe:
        w = self.params["w"]
        rule, finish = (SQUARED, ROOT) if self.metric == "nan_euclidean" else (ABSOLUTE, SUM)
        return Recipe(np.full(len(w), rule, np.intc), np.ones(len(w)), w, finish)

    def _encode(self, rows: Rows, index: Index) -> Items:
        items, w = as_numbers(rows, index, allow_nan=True), self.params["w"]
        if not is_sparse(items):
            refuse_empty_rows(items if w.all() else items[:, w > 0], index)
        return items

    def _tile(self, A: Items, B: Items) -> Array:
        D = super()._tile(A, B)
        if self.metric == "nan_euclidean" and not D.any():
            unsquared = self._recipe._replace(rules=np.full(A.shape[1], ABSOLUTE))
            if in_numpy(dense(A), dense(B), unsquared).any():
                raise ValueError('metric="nan_euclidean" underflows to 0 on these rows; rescale X.')
        return D
