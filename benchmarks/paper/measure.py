"""One job's figures. Unless a method says otherwise, it runs the Cython twin on one thread."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

import medoids

from ..datasets import Array, Sets
from ..timing import timed
from .grid import MATRIX, ON_MATRIX, SEEDED_STARTS, Job

Figures = dict[str, float]


class Disagreement(RuntimeError):
    """Two methods that must make the same swaps did not."""


def measure(sets: Sets, job: Job) -> Figures:
    """`seconds` is the whole run from the features; `swap_seconds` is the swap phase alone."""
    if job.method == MATRIX:
        return {"seconds": _matrix_seconds(sets, job.data)}
    if job.method in ON_MATRIX:
        return _on_matrix(sets, job)
    return _on_features(sets.features(job.data), job)


def _best_time(call: Callable[[], Any]) -> tuple[float, Any]:
    """The best of as many runs as it takes to fill a quarter of a second, 25 at the most."""
    runs = [timed(call)]
    while len(runs) < 25 and sum(seconds for seconds, _ in runs) < 0.25:
        runs.append(timed(call))
    return min(runs, key=lambda run: run[0])


@functools.lru_cache(maxsize=1)
def _matrix_seconds(sets: Sets, data: str) -> float:
    return _best_time(lambda: medoids.pairwise(sets.features(data)).shape)[0]


@functools.cache
def _start(sets: Sets, data: str, k: int, name: str, impl: str, seed: int) -> tuple[float, Any]:
    options = {"random_state": seed} if name in SEEDED_STARTS else {}
    D, start = sets.matrix(data), getattr(medoids, name)
    return _best_time(lambda: start(D, k, impl=impl, n_threads=1, **options))


def _on_matrix(sets: Sets, job: Job) -> Figures:
    start_name, name, options = ON_MATRIX[job.method]
    options = {"impl": "cython", "n_threads": 1, **options}
    seconds, start = _start(sets, job.data, job.k, start_name, options["impl"], job.seed)
    seconds += _matrix_seconds(sets, job.data)
    if name is None:
        return {"seconds": seconds, "loss": start.loss}

    D = sets.matrix(job.data)
    search = functools.partial(getattr(medoids, name), D, job.k, init=start.medoids, **options)
    capped = job.capped and name in ("pam", "reynolds")
    checking, _ = _best_time(lambda: search(max_iter=0))
    both, result = _best_time(lambda: search(max_iter=1 if capped else None))
    swap_seconds, figures = max(both - checking, 1e-6), {}
    if name in ("pam", "reynolds", "fastpam1"):
        whole = medoids.fastpam1(D, job.k, init=start.medoids, impl="tuned")
        if result.swaps != whole.swaps[: 1 if capped else None]:
            raise Disagreement(f"{job.method} and tuned FastPAM1 made different swaps in {job}")
        swap_seconds *= whole.n_iter / result.n_iter
        result = whole
        if options["impl"] == "cython":
            figures["terms"] = terms(name, D, start.medoids, result)
    figures |= {"swap_seconds": swap_seconds, "seconds": seconds + swap_seconds}
    return figures | {"loss": result.loss, "passes": result.n_iter}


def terms(name: str, D: Array, start: Array, result: medoids.Result) -> int:
    """How many terms the search adds to a ΔTD: Algorithm 2's line 6, or Algorithm 3's 9 and 12."""
    n, k, M = len(D), len(start), np.array(start)
    if name != "fastpam1":
        return result.n_iter * k * (n - k) * (n - k if name == "pam" else n - 1)
    count = 0
    for swap in [*result.swaps, None]:
        d_nearest = D[:, M].min(axis=1)
        nearer = np.count_nonzero(d_nearest[:, None] > D) - np.count_nonzero(d_nearest)
        count += (n - k) * (n - 1) + (k - 1) * int(nearer)
        if swap:
            M[swap.slot] = swap.added
    return count


class _CountingGenerator(np.random.Generator):
    draws = 0

    def random(self, *arguments: Any) -> Any:
        self.draws += 1
        return super().random(*arguments)


def _on_features(X: Array, job: Job) -> Figures:
    name, _, doubled = job.method.lower().partition(" ")
    options = {"n_samples": 10, "sample_size": 80 + 4 * job.k} if doubled else {}
    options |= {"metric": "euclidean", "impl": "cython", "n_threads": 1}
    rng = _CountingGenerator(np.random.PCG64(job.seed))
    seconds, result = timed(lambda: getattr(medoids, name)(X, job.k, random_state=rng, **options))
    figures = {"seconds": seconds, "loss": result.loss}
    if name.endswith("clarans"):  # Two starts of k draws. Then each try costs n distances.
        figures["tries"] = (rng.draws - 2 * job.k) / (2 if name == "clarans" else 1)
    return figures
