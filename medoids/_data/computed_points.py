"""Items with few features as points in space, which is what the pruned sweep needs of them."""

from dataclasses import dataclass

import numpy as np

from .._base import compiled
from .._base.arrays import Array
from .._metrics.base import Items, Metric
from .._metrics.direct_formula import Formula, is_moderate

if compiled.AVAILABLE:
    from .._distances.blocks import FORMULAS

MOST_FEATURES = 8  # With more, hardly a leaf is skipped.


@dataclass
class Points:
    """Entry (o, j) is `weights[o] * min(formula(X[o], X[j]), caps[o])`: to the last bit, or else
    within the two errors."""

    X: Array
    formula: int
    single: bool  # Whether distances are rounded to float32.
    weights: Array | None
    caps: Array | None
    distinct: Array  # One point for each site.
    sites: Array  # Each point's site. The points of a site are equal.
    relative_error: float = 0.0
    absolute_error: float = 0.0

    def farthest(self) -> Array:
        """For each point, a number that no entry of its row exceeds."""
        bound = np.ptp(self.X, axis=0).sum() ** (
            2 if self.formula == FORMULAS["sqeuclidean"] else 1
        )
        far = np.full(len(self.X), 2 * bound + self.absolute_error)  # 2: for an arc, and rounding.
        if self.caps is not None:
            far = np.minimum(far, self.caps)
        return far if self.weights is None else far * self.weights


def as_points(
    metric: Metric, items: Items, weights: Array | None, caps: Array | None
) -> Points | None:
    """The items as points, if they are fit for the pruned sweep."""
    if not compiled.AVAILABLE:
        return None
    if weights is not None and not 1e-80 < weights.min() <= weights.max() < 1e80:
        return None
    if isinstance(metric, Formula) and items.shape[1] <= MOST_FEATURES:
        X, single = items.astype(np.float64), items.dtype == np.float32
        return Points(X, FORMULAS[metric.metric], single, weights, caps, *_sites(X))
    if metric.metric == "haversine" and is_moderate(places := items.astype(np.float64)):
        φ, λ = places.T
        X = np.column_stack([np.cos(φ) * np.cos(λ), np.cos(φ) * np.sin(λ), np.sin(φ)])
        # The relative error allows for float32, and for antipodes, where half the digits are lost.
        errors = 2.0**-22, 2.0**-44 * (1 + np.abs(λ).max())
        return Points(X, FORMULAS["arc"], False, weights, caps, *_sites(places), *errors)
    return None


def _sites(X: Array) -> tuple[Array, Array]:
    """Sorts by a mix of the features, which brings equal rows together. If another row comes
    between them they get two sites, which costs only time."""
    mix = sum(x * np.pi**-c for c, x in enumerate(X.T))
    order = np.argsort(mix)
    is_new = np.append(True, np.diff(X[order], axis=0).any(axis=1))
    sites = np.empty(len(X), np.intp)
    sites[order] = is_new.cumsum() - 1
    return order[is_new], sites
