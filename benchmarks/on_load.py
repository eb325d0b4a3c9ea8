"""Calls on a machine whose cores are all taken by other programs."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

import numpy as np

import medoids

from .datasets import Sets
from .report import table, times
from .timing import race

# It ends by itself if the benchmark is killed.
SPIN = "import os\nparent = os.getppid()\nwhile os.getppid() == parent: sum(range(10**5))"


@contextmanager
def every_core_taken() -> Iterator[None]:
    others = [subprocess.Popen([sys.executable, "-c", SPIN]) for _ in range(os.cpu_count() or 1)]
    try:
        yield
    finally:
        for other in others:
            other.kill()
            other.wait()


def slow_down(call: Callable[..., object], rounds: int) -> str:
    """The time with the default threads, over the time with one."""

    def thrice(n_threads: int | None, seed: int) -> None:
        for _ in range(3):
            call(n_threads=n_threads)

    default, one = race({f"{t}": partial(thrice, t) for t in (None, 1)}, rounds).values()
    return times(default.seconds / one.seconds)


def busy(sets: Sets) -> str:
    """the time with the default threads over the time with one, idle and with every core taken"""
    D, seeded = sets.matrix("leaves"), {"random_state": 0}
    few = D[:500, :500].copy()
    points = np.random.default_rng(0).normal(size=(sets.size(4000), 2))
    calls = {
        "`fastpam1`, 500 leaves, k=10": partial(medoids.fastpam1, few, 10),
        "`fastpam1`, leaves, k=100": partial(medoids.fastpam1, D, 100),
        "`fasterpam`, leaves, k=100": partial(medoids.fasterpam, D, 100, **seeded),
        "`fastermsc`, leaves, k=10": partial(medoids.fastermsc, D, 10, **seeded),
        "`fastpam1`, 4,000 points, no matrix, k=20": partial(
            medoids.fastpam1, points, 20, metric="euclidean", store_matrix=False
        ),
        "The twin of `pam`, 500 leaves, k=10": partial(medoids.pam, few, 10, impl="cython"),
        "The twin of `fastpam`, leaves, k=100": partial(
            medoids.fastpam, D, 100, impl="cython", **seeded
        ),
        "`genetic`, 500 leaves, k=10": partial(medoids.genetic, few, 10, generations=50, **seeded),
    }
    idle = [slow_down(call, sets.rounds(5)) for call in calls.values()]
    with every_core_taken():
        taken = [slow_down(call, sets.rounds(5)) for call in calls.values()]
    return table(["Call", "Idle", "Busy"], zip(calls, idle, taken, strict=True))
