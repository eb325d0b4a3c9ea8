"""Runs a search for a high silhouette.

To the other searches, weights and fixed medoids are only another matrix. A ratio is not weighted by
weighting its row, nor does a capped row know its second nearest. So these are told of both.
"""

import copy
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._base import arguments
from .._base.annotations import Store
from .._base.memory import require_room
from .._base.progress import Tick, bar
from .._data.features import Features
from .._data.load import with_matrix
from .._data.problem import Problem
from .._input.matrix import Matrix
from .._result import Result
from ..reference import Log, Swap
from .catalogue import DESCENTS, SILHOUETTES, STARTS, Found
from .mend_start import within_reach
from .run_on_matrix import run_search, start
from .settings import Settings, TickingLog
from .silhouette_entries import for_ratios

_ON_A_SAMPLE = (
    "A search for a high silhouette needs all of it. Run the search on a sample of the rows, or "
    'use choose_k with method="fastclara" and criterion="medoid_silhouette".'
)


class Scored(NamedTuple):
    silhouette: float
    result: Result


def run_silhouette(p: Problem, how: Settings, store_matrix: Store) -> Result:
    """Start, swaps, result; and the best of several such runs if the start is random."""
    k = p.k + len(p.fixed)
    _require_matrix(p, how, store_matrix)
    if k == 1:
        return _ordinary_medoid(p, how, how.init)
    task, search = _Task(p, how), SILHOUETTES[how.method].pick(how.impl)

    def run(M: list[int], tick: Tick) -> dict[int, tuple[Found, Log]]:
        log = TickingLog(how.max_iter, tick)
        return {k: (search(task.D, M, log, task.w, len(p.fixed)), log)}

    return task.best_of_runs(run)[k].result


def run_descent(p: Problem, how: Settings, store_matrix: Store, k_min: int) -> dict[int, Scored]:
    """The same for every k from the problem's down to `k_min`."""
    k_max, lowest = p.k + len(p.fixed), max(k_min, len(p.fixed), 2)
    _require_matrix(p, how, store_matrix)
    task, search = _Task(p, how), DESCENTS[how.method].pick(how.impl)

    def run(M: list[int], tick: Tick) -> dict[int, tuple[Found, Log]]:
        logs = {k: TickingLog(how.max_iter, tick) for k in range(lowest, k_max + 1)}
        found = search(task.D, M, lowest, logs, task.w, len(p.fixed))
        return {k: (found[k], logs[k]) for k in logs}

    best = task.best_of_runs(run) if k_max > 1 else {}
    if max(k_min, len(p.fixed)) == 1:
        best[1] = Scored(0.0, _ordinary_medoid(p, how, "build"))
    return dict(sorted(best.items()))


def _require_matrix(p: Problem, how: Settings, store_matrix: Store) -> None:
    if arguments.store(store_matrix) is False and isinstance(p.data, Features):
        raise ValueError(
            f"store_matrix=False cannot be honoured: {how.method} reads a stored matrix. Leave "
            'store_matrix out, or use choose_k with criterion="medoid_silhouette".'
        )


def _ordinary_medoid(p: Problem, how: Settings, init: object) -> Result:
    """One cluster has a silhouette of 0 whatever its medoid, so the loss decides."""
    p, how = copy.copy(p), copy.copy(how)
    p.k, how.method, how.init = 1 - len(p.fixed), "fastpam1", init
    return run_search(p, how, True)


class _Task:
    """The points that have weight or are fixed, with their unweighted matrix."""

    def __init__(self, p: Problem, how: Settings) -> None:
        self.p, self.how, self.given = p, how, p.given(how.init)
        p.data = with_matrix(p.data, p.n_threads, p.progress, _ON_A_SAMPLE)
        self.points = np.union1d(p.active, np.array(p.fixed, dtype=np.intp))
        self.w = None if p.weights is None else p.weights[self.points]
        self.D = for_ratios(p.data.matrix)
        self.far = self.D.far
        if (n := len(self.points)) < p.data.n:
            require_room(n * n * self.D.rows.itemsize, f"The matrix of {n:,} points")
            self.D = Matrix(self.D.rows[np.ix_(self.points, self.points)], p.n_threads)
        p.require_cache(copies=5)
        p.loss(np.ones(p.data.n))  # It refuses weights whose sum overflows.

    def best_of_runs(
        self, run: Callable[[list[int], Tick], dict[int, tuple[Found, Log]]]
    ) -> dict[int, Scored]:
        """For each k, the run with the highest silhouette of those that reach every point."""
        p, how = self.p, self.how
        drawn = p.k > 0 and not self.given
        weighted = p.matrix() if drawn else None
        best: dict[int, Scored] = {}
        for _ in range(how.n_init if drawn and STARTS[how.init].random else 1):
            M = within_reach(p, start(weighted, p.k, how), how) if weighted else self.given
            with bar(p.progress, "Search", "swaps") as tick:
                runs = run(self.points.searchsorted(p.medoids(M)).tolist(), tick)
            for k, (found, log) in runs.items():
                if self.reaches_all(found) and (k not in best or found[0] > best[k].silhouette):
                    best[k] = Scored(found[0], self.result(found, log))
        if not best:
            raise ValueError(
                f"With the medoids that {how.method} found, a point can reach no medoid: D is inf "
                "between them. Raise k, or put a large number in place of inf."
            )
        return best

    def reaches_all(self, found: Found) -> bool:
        _, M, C = found
        return self.far is None or self.D.rows[range(self.D.n), np.take(M, C)].max() < self.far

    def result(self, found: Found, log: Log) -> Result:
        """A `Problem` counts only the slots and the points that are not fixed."""
        (_, M, C), p, first = found, self.p, len(self.p.fixed)
        free = p.active.searchsorted(self.points).tolist()
        log.swaps = [Swap(i - first, free[m], free[j], delta) for i, m, j, delta in log.swaps]
        M = [free[m] for m in M[first:]]
        return p.result(M, p.assign(M, C), log, self.how.impl)
