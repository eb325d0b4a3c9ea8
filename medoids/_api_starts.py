"""The public starts, each on its own."""

from typing import Any

from numpy.typing import ArrayLike

from ._dispatch import start
from ._docstrings import MetricLike, Params, Seed, documented
from ._problem import Problem
from ._result import Result
from .reference import Log


@documented
def build(
    D: Any,
    k: int,
    *,
    impl: str = "auto",
    metric: MetricLike = "precomputed",
    metric_params: Params = None,
    sample_weight: ArrayLike | None = None,
    n_threads: int | None = None,
    progress: bool = False,
) -> Result:
    """BUILD (Algorithm 1): k times, add the point that lowers the loss most.

    The best of the starts, and often usable as it is.
    """
    return _start_alone("build", **locals())


@documented
def lab(
    D: Any,
    k: int,
    *,
    impl: str = "auto",
    metric: MetricLike = "precomputed",
    metric_params: Params = None,
    sample_weight: ArrayLike | None = None,
    random_state: Seed = None,
    n_threads: int | None = None,
    progress: bool = False,
) -> Result:
    """LAB (Algorithm 5): BUILD on a fresh sample of 10 + √n points for each medoid, in O(kn)."""
    return _start_alone("lab", **locals())


@documented
def kmeanspp(
    D: Any,
    k: int,
    *,
    impl: str = "auto",
    metric: MetricLike = "precomputed",
    metric_params: Params = None,
    sample_weight: ArrayLike | None = None,
    random_state: Seed = None,
    n_threads: int | None = None,
    progress: bool = False,
) -> Result:
    """k-means++: draw each medoid in proportion to its dissimilarity from those so far. O(kn)."""
    return _start_alone("k-means++", **locals())


@documented
def park_jun(
    D: Any,
    k: int,
    *,
    impl: str = "auto",
    metric: MetricLike = "precomputed",
    metric_params: Params = None,
    sample_weight: ArrayLike | None = None,
    n_threads: int | None = None,
    progress: bool = False,
) -> Result:
    """Park and Jun's start: the k most central points. A baseline, and a poor one."""
    return _start_alone("park-jun", **locals())


def _start_alone(init: str, **arguments: Any) -> Result:
    p = Problem(init, init=init, **arguments)
    M = start(p, p.matrix(), init)
    return p.result(M, p.assign(M), Log())
