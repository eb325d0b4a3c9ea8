"""`alternating` with no matrix, as the map-reduce of Yang and Lian (2014).

The map gives each block of points its dissimilarities to the medoids. The reduce is one task for
each cluster, which finds the cluster's best medoid. The moves are `reference.alternating`'s.
"""

from typing import Any

import numpy as np

from .._base.annotations import Store
from .._base.arrays import Array, spans
from .._base.progress import bar
from .._data.clusters import members_by_label
from .._data.features import Features
from .._data.group import Group
from .._data.problem import Assigned, Problem
from .._data.workers import gather, rows_of, submit
from .._result import Result
from ..reference import Log
from ..reference._draws import subsample
from ..reference._state import noise
from .catalogue import STARTS
from .mend_start import without_copies
from .run_on_matrix import only_fixed, start
from .settings import Settings, TickingLog
from .storage import dissimilarities

_PARK_JUN_POINTS = 2048  # In one task.


def run_map_reduce(p: Problem, data: Features, how: Settings, store_matrix: Store) -> Result:
    given = p.given(how.init)
    if p.k == 0:
        return only_fixed(p, how)
    p.require_cache(copies=4)

    def run() -> Result:
        M = given or without_copies(p, _first_medoids(p, data, how, store_matrix))
        with bar(p.progress, "Search", "swaps") as tick:
            log = TickingLog(how.max_iter, tick)
            M = _alternate(p, data, M, log)
        return p.result(M, _assign(data, p.medoids(M)), log, how.impl)

    runs = 1 if given or not STARTS[how.init].random else how.n_init
    return min((run() for _ in range(runs)), key=lambda result: result.loss)


def _alternate(p: Problem, data: Features, M: list[int], log: Log) -> list[int]:
    M, d_medoid = list(M), _map(p, data, M)
    while log._another_pass():
        C = d_medoid.argmin(axis=0)
        C[M] = range(p.k)
        clusters = members_by_label(C)
        tasks = (submit(data, Group.column_sums, _group(p, data, C_i)) for C_i in clusters)
        costs = gather(data, tasks)
        best = [int(C_i[cost.argmin()]) for C_i, cost in zip(clusters, costs, strict=True)]
        d_best, swaps_before = _map(p, data, best), len(log.swaps)

        # Each point's cost without slot i is the lesser of those with the slots before and after.
        before = np.full(p.n, np.inf)
        after = np.minimum.accumulate(np.vstack([before, d_medoid[:0:-1]]))[::-1]
        for i, (C_i, cost, j) in enumerate(zip(clusters, costs, best, strict=True)):
            d_without = np.minimum(before, after[i])
            d_nearest = np.minimum(d_without, d_medoid[i])
            if cost.min() - cost[C_i.searchsorted(M[i])] < -noise(p.n, d_nearest.cumsum()[-1]):
                terms = np.minimum(d_best[i], d_without) - d_nearest
                ΔTD = np.concatenate([terms[[j]], terms[:j], terms[j + 1 :]]).cumsum()[-1]
                log._record(i, M[i], j, float(ΔTD))
                M[i], d_medoid[i] = j, d_best[i]
            before = np.minimum(before, d_medoid[i])
        if len(log.swaps) == swaps_before:
            break
    return M


def _map(p: Problem, data: Features, M: list[int]) -> Array:
    """Row i is column M[i] of the algorithms' matrix."""
    d = _cross(data, p.active[M])
    return np.array([p.as_seen(column) for column in d.T])


def _cross(data: Features, medoids: Array) -> Array:
    d = data.cross(data.fetch(medoids))
    d[medoids, range(len(medoids))] = 0
    return d


def _assign(data: Features, medoids: Array) -> Assigned:
    d = _cross(data, medoids)
    C = d.argmin(axis=1)
    C[medoids] = range(len(medoids))
    return C, d.min(axis=1)


def _group(p: Problem, data: Features, members: Array) -> Any:
    points = p.active[members]
    weights, cap = (None if each is None else each[points] for each in (p.weights, p.cap))
    return submit(data, Group, data.metric, rows_of(data, points), points, weights, cap)


def _first_medoids(p: Problem, data: Features, how: Settings, store_matrix: Store) -> list[int]:
    if how.init == "random":
        return subsample(p.n, p.k, how.rng)
    if how.init != "park-jun":
        alone = Settings(how.init, "auto", how.init, random_state=how.rng)
        store = store_matrix if alone.impl == "python" else False  # The reference needs a matrix.
        return start(dissimilarities(p, alone, store), p.k, alone)
    everyone, parts = _group(p, data, np.arange(p.n)), list(spans(p.n, _PARK_JUN_POINTS))
    sums = np.concatenate(gather(data, (submit(data, Group.row_sums, everyone, s) for s in parts)))
    v = gather(data, (submit(data, Group.column_sums, everyone, s, sums) for s in parts))
    return np.argsort(np.concatenate(v), kind="stable")[: p.k].tolist()
