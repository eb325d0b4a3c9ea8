"""Runs CLARA's loop from the reference around any implementation of the search inside it."""

from typing import NamedTuple

import numpy as np

from .._base import arguments
from .._base.annotations import Store
from .._base.memory import require_room
from .._base.progress import Tick, bar
from .._data.problem import Assigned, Problem
from .._result import Result
from ..reference import Log, Swap
from ..reference._clara import best_of_samples
from .catalogue import SEARCHES
from .mend_start import within_reach
from .refine import refine as refined
from .run_on_matrix import only_fixed, start
from .run_partition import solve_parts
from .settings import Settings
from .storage import dissimilarities


class Scored(NamedTuple):
    """A sample's medoids, judged on all the points, with the log of the sample's search."""

    TD: float
    M: list[int]
    assigned: Assigned
    log: Log


def run_clara(
    p: Problem,
    how: Settings,
    n_samples: int,
    sample_size: int | None,
    refine: bool,
    store_matrix: Store,
    partition: bool,
) -> Result:
    n_samples = arguments.integer("n_samples", n_samples, 1)
    refine, partition = arguments.flag("refine", refine), arguments.flag("partition", partition)
    if sample_size is None:
        sample_size = 40 + 2 * p.k if how.method == "clara" else 80 + 4 * p.k
    size = arguments.integer("sample_size", sample_size, p.k, note=", which is k")
    if not p.given(how.init) and p.k == 0:
        return only_fixed(p, how)
    require_room(40 * p.k * min(size, p.n), "The search's cache", "Lower k or sample_size.")
    sampled = size < p.n
    best_of = _best_of_parts if partition and sampled else _best_of_samples

    def run() -> Result:
        with bar(p.progress, "Search", "samples", n_samples if sampled else 1) as tick:
            _, M, assigned, log = best_of(p, how, n_samples, size, store_matrix, tick)
        if refine and sampled:
            M, assigned = refined(p, M, assigned)
        return p.result(M, assigned, log, how.impl, on_sample=sampled)

    return min((run() for _ in range(how.n_init)), key=lambda result: result.loss)


def _best_of_samples(
    p: Problem, how: Settings, n_samples: int, size: int, store_matrix: Store, tick: Tick
) -> Scored:
    search, given = SEARCHES[how.method].pick(how.impl), p.given(how.init)
    log = Log()
    best: Scored | None = None

    def draw(count: int, without: list[int]) -> list[int]:
        return p.sample(count, how.rng, without)

    def solve(S: list[int]) -> list[int]:
        nonlocal log
        D, log = dissimilarities(p, how, store_matrix, S), Log(how.max_iter)
        M = np.searchsorted(S, best.M if best else given).tolist() if given else start(D, p.k, how)
        _, found, _ = search(D, M, log, how)
        log.swaps = [Swap(i, S[m], S[j], delta) for i, m, j, delta in log.swaps]
        return within_reach(p, [S[m] for m in found], how)

    def score(M: list[int]) -> float:
        nonlocal best
        scored = _score(p, M, log, tick)
        if best is None or scored.TD < best.TD:
            best = scored
        return scored.TD

    best_of_samples(p.n, n_samples, size, draw, solve, score, given)
    assert best is not None
    return best


def _best_of_parts(
    p: Problem, how: Settings, n_samples: int, size: int, store_matrix: Store, tick: Tick
) -> Scored:
    found = solve_parts(p, how, n_samples, size, store_matrix)
    scored = (_score(p, within_reach(p, M, how), log, tick) for M, log in found)
    return min(scored, key=lambda part: part.TD)


def _score(p: Problem, M: list[int], log: Log, tick: Tick) -> Scored:
    assigned = p.assign(M)
    tick(1)
    return Scored(p.loss(assigned[1]), M, assigned, log)
