"""The matrix methods beside the `kmedoids` package.

It reads down columns, so it gets `D.T`; it gets the better of its thread counts; and it gets room
to converge.
"""

import os
from functools import partial
from statistics import mean
from typing import Any

import kmedoids

import medoids

from .datasets import Array, Sets
from .report import ms, table, times
from .timing import Timed, race

ROOM = 10_000


def peer_pam(D: Array, k: int, seed: int) -> Any:
    return kmedoids.fastpam1(D, k, init="build", max_iter=ROOM)


def peer_fasterpam(D: Array, k: int, threads: int, seed: int) -> Any:
    return kmedoids.fasterpam(D.T, k, max_iter=ROOM, random_state=seed, n_cpu=threads)


def ours(name: str, D: Array, k: int, seed: int, **options: Any) -> medoids.Result:
    return getattr(medoids, name)(D, k, random_state=seed, **options)


def mean_loss(run: Timed) -> float:
    return mean(result.loss for result in run.results)


def exact(sets: Sets) -> str:
    """tuned fastpam1 beside the same algorithm in kmedoids"""
    rows = []
    for name, k in [("leaves", 100), ("optdigits", 10), ("optdigits", 100)]:
        D = sets.matrix(name)
        calls = {"ours": partial(ours, "fastpam1", D, k), "peer": partial(peer_pam, D.T, k)}
        we, peer, read = race({**calls, "read": lambda _, D=D: D.max()}, sets.rounds(5)).values()
        cells = ms(we.seconds), times(we.seconds / read.seconds), ms(peer.seconds)
        ratio = f"{mean_loss(we) / mean_loss(peer):.4f}"
        rows.append((name, k, *cells, times(peer.seconds / we.seconds), ratio))
    return table(["Data", "k", "`fastpam1`", "÷ `D.max()`", "Peer", "Speed-up", "Loss ratio"], rows)


def twin(sets: Sets) -> str:
    """the Cython twin beside kmedoids' BUILD and FastPAM1"""
    D = sets.matrix("leaves")
    calls = {
        'Ours, `impl="cython"`': partial(ours, "fastpam1", D, 100, impl="cython"),
        "The same on one thread": partial(ours, "fastpam1", D, 100, impl="cython", n_threads=1),
        "Peer on `D`": partial(peer_pam, D, 100),
        "Peer on `D.T`": partial(peer_pam, D.T, 100),
    }
    runs = race(calls, sets.rounds(3))
    first = next(iter(runs.values())).seconds
    rows = [(name, ms(run.seconds), times(run.seconds / first)) for name, run in runs.items()]
    return table(["leaves, k=100", "Time", "÷ ours"], rows)


def eager(sets: Sets) -> str:
    """our tuned methods beside kmedoids.fasterpam: speed-up (loss ratio)"""
    methods, rows = ["fasterpam", "fastpam", "fastpam1"], []
    for name in ["optdigits", "MNIST 10,000"]:
        D = sets.matrix(name)
        for k in [10, 100]:
            calls = {method: partial(ours, method, D, k) for method in methods}
            calls |= {f"{t}": partial(peer_fasterpam, D, k, t) for t in {1, os.cpu_count() or 1}}
            runs = race(calls, sets.rounds(9))
            found = [runs.pop(method) for method in methods]
            peer = min(runs.values(), key=lambda run: run.seconds)
            cells = [
                f"{times(peer.seconds / run.seconds)} ({mean_loss(run) / mean_loss(peer):.4f})"
                for run in found
            ]
            rows.append((name, k, ms(peer.seconds), *cells))
    return table(["Data", "k", "Peer", *(f"`{method}`" for method in methods)], rows)
