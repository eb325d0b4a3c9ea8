"""CLARA on disjoint parts: each is a small problem of its own, which any worker can solve."""

from typing import Any

import numpy as np

from .._base.annotations import Store
from .._base.arrays import Array
from .._data.features import Features
from .._data.load import Data
from .._data.precomputed import Precomputed
from .._data.problem import Problem
from .._data.workers import gather, rows_of, submit
from .._input.containers import Rows
from .._input.matrix import Matrix
from .._metrics.base import Metric
from .._result import Result
from ..reference import Log, Swap
from ..reference._draws import draw
from ..reference._partition import disjoint_samples
from .run_on_matrix import run_search
from .settings import Settings


def solve_parts(
    p: Problem, how: Settings, n_samples: int, size: int, store_matrix: Store
) -> list[tuple[list[int], Log]]:
    """Each part's medoids, and the log of the search that found them."""
    given = p.given(how.init)
    samples = disjoint_samples(
        p.n, n_samples, size, lambda count, without: p.sample(count, how.rng, without), given
    )
    parts = [np.union1d(p.active[S], p.fixed).astype(np.intp) for S in samples]
    tasks = []
    for S, points in zip(samples, parts, strict=True):
        init = points.searchsorted(p.active[given]).tolist() if given else how.init
        own = Settings(how.method, how.impl, init, 1, how.max_iter, draw(2**53, how.rng))
        data = _part(p.data, points, p.n_threads)
        weights, fixed = _weights(p, S, points), points.searchsorted(p.fixed).tolist()
        tasks.append(
            submit(p.data, _solve, data, p.k, weights, fixed, p.n_threads, own, store_matrix)
        )
    found = gather(p.data, tasks)
    return [_in_all(p, points, result) for points, result in zip(parts, found, strict=True)]


def _part(data: Data, points: Array, n_threads: int | None) -> Any:
    if isinstance(data, Precomputed):
        return Precomputed(Matrix(data.square(points), n_threads))
    return submit(data, _load, data.metric, rows_of(data, points), points)


def _load(metric: Metric, rows: Rows, points: Array) -> Features:
    metric.encode(rows, points)  # Here, a bad row is named by its number in all the data.
    return Features(rows, metric, None)


def _weights(p: Problem, S: list[int], points: Array) -> Array | None:
    """Of a part's points, which are the sample S and the fixed medoids."""
    if p.weights is None:
        return None
    weights = p.weights[points]
    weights[points.searchsorted(p.active[S])] = p.weights_of(S)
    return weights


def _solve(
    data: Data,
    k: int,
    weights: Array | None,
    fixed: list[int],
    n_threads: int | None,
    how: Settings,
    store_matrix: Store,
) -> Result:
    part = Problem(data, k + len(fixed), "precomputed", None, weights, n_threads, False, fixed)
    return run_search(part, how, store_matrix)


def _in_all(p: Problem, points: Array, result: Result) -> tuple[list[int], Log]:
    """From the indices of a part to those of the whole problem."""
    index, first, log = p.active.searchsorted(points).tolist(), len(p.fixed), Log()
    log.n_iter, log.converged = result.n_iter, result.converged
    log.swaps = [Swap(i - first, index[m], index[j], delta) for i, m, j, delta in result.swaps]
    return [index[m] for m in result.medoids[first:]], log
