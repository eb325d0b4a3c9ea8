"""Runs CLARA's loop from the reference around any implementation of the search inside it."""

from typing import Any

import numpy as np

from . import _arguments
from ._dispatch import search, start
from ._problem import Problem
from ._progress import bar
from ._refine import refine as refined
from ._result import Result
from .reference import Log, Swap
from .reference._clara import best_of_samples


def run_clara(
    method: str, n_samples: int, sample_size: int | None, refine: bool, **arguments: Any
) -> Result:
    n_samples = _arguments.integer("n_samples", n_samples, 1)
    refine = _arguments.flag("refine", refine)
    p = Problem(method, **arguments)
    if sample_size is None:
        sample_size = 40 + 2 * p.k if method == "clara" else 80 + 4 * p.k
    size = _arguments.integer("sample_size", sample_size, p.k, note=", which is k")
    runs = (_one_run(p, method, n_samples, size, refine) for _ in range(p.n_init))
    return min(runs, key=lambda result: result.loss)


def _one_run(p: Problem, method: str, n_samples: int, size: int, refine: bool) -> Result:
    if method == "fastclara":
        inner, options = "fastpam2", {"tau": 0.0}
    else:  # PAM has no tuned form of its own, but FastPAM1's makes the same swaps.
        inner, options = "fastpam1" if p.impl == "tuned" else "pam", {}
    given = [] if isinstance(p.init, str) else p.init
    log = Log()
    best: tuple[float, Any, Log] = (np.inf, None, log)  # Loss, assignment, and the search's log.
    M_best = given

    def solve(S: list[int]) -> list[int]:
        nonlocal log
        D, log = p.matrix(S), Log(p.max_iter)
        init = np.searchsorted(S, M_best).tolist() if given else p.init
        M, _ = search(inner, p.impl, D, start(p, D, init), log, **options)
        log.swaps = [Swap(i, S[m], S[j], delta) for i, m, j, delta in log.swaps]
        return [S[m] for m in M]

    def score(M: list[int]) -> float:
        nonlocal best, M_best
        assigned = p.assign(M)
        TD = p.loss(assigned[1])
        if TD < best[0]:
            best, M_best = (TD, assigned, log), M
        tick(1)
        return TD

    with bar(p.progress, "Search", "samples", n_samples if size < p.n else 1) as tick:
        _, M = best_of_samples(p.n, n_samples, size, p.sample, solve, score, given)
    _, assigned, log = best
    if refine and size < p.n:
        M, assigned = refined(p, M, assigned)
    return p.result(M, assigned, log, on_sample=size < p.n)
