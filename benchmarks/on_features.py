"""From raw features: the matrix beside scikit-learn, and the sampling methods beside peers."""

import warnings
from functools import partial
from statistics import mean

import numpy as np
from clarans import CLARANS, FastCLARANS
from onebatch import OneBatchPAM
from scipy.spatial.distance import cdist
from sklearn.metrics import pairwise_distances

import medoids

from .datasets import Array, Sets
from .report import ms, table, times
from .timing import Timed, peak_bytes, race


def mean_loss(X: Array, run: Timed) -> float:
    """Every library's medoids are scored here, in one way."""
    return mean(cdist(X, X[M]).min(axis=1).sum() for M in run.results)


def ours(name: str, X: Array, k: int, seed: int, **options: object) -> Array:
    return getattr(medoids, name)(X, k, metric="euclidean", random_state=seed, **options).medoids


def pairwise(sets: Sets) -> str:
    """the matrix of MNIST 10,000 beside scikit-learn's pairwise_distances"""

    def row(X: Array, metric: str) -> tuple[object, ...]:
        calls = {
            "ours": lambda _: medoids.pairwise(X, metric).nbytes,
            "peer": lambda _: pairwise_distances(X, metric=metric).nbytes,
        }
        we, peer = race(calls, sets.rounds(5)).values()
        peak = peak_bytes(lambda: medoids.pairwise(X, metric)) / we.results[0]
        speed_up = f"{peer.seconds / we.seconds:.2f}×"
        return metric, X.dtype, ms(we.seconds), ms(peer.seconds), speed_up, f"{peak:.2f}"

    X = sets.features("MNIST 10,000")
    rows = [row(X.astype(t), metric) for metric in ["euclidean", "cosine"] for t in ["f4", "f8"]]
    return table(["Metric", "Type", "`pairwise`", "Peer", "Speed-up", "Peak ÷ result"], rows)


def fastclara(sets: Sets) -> str:
    """one sample of 3,000 and refinement on MNIST 35,000, beside OneBatchPAM"""
    X = sets.features("MNIST 35,000")

    def row(k: int) -> tuple[object, ...]:
        calls = {
            "ours": partial(ours, "fastclara", X, k, n_samples=1, sample_size=3000, refine=True),
            "peer": lambda seed: OneBatchPAM(k, random_state=seed).fit(X).medoid_indices_,
        }
        we, peer = race(calls, sets.rounds(5)).values()
        ratio = f"{mean_loss(X, we) / mean_loss(X, peer):.4f}"
        return k, ms(we.seconds), ms(peer.seconds), times(peer.seconds / we.seconds), ratio

    return table(["k", "`fastclara`", "Peer", "Speed-up", "Loss ratio"], map(row, [10, 100]))


def growth(sets: Sets) -> str:
    """fastclara with its defaults on 16 float64 features, k=100"""
    rows = []
    for n in [sets.size(100_000), sets.size(1_000_000)]:
        rng = np.random.default_rng(0)
        X = rng.normal(size=(n, 16)) + 3 * rng.normal(size=(100, 16))[rng.integers(100, size=n)]
        call = partial(ours, "fastclara", X, 100)
        seconds = race({"ours": call}, sets.rounds(3))["ours"].seconds
        peak = f"{peak_bytes(partial(call, 0)) / 1e6:.0f} MB"
        rows.append((f"{n:,}", ms(seconds), f"{seconds / n * 1e6:.1f} µs", peak))
    return table(["n", "Time", "Per point", "Memory beyond the input"], rows)


def fastclarans(sets: Sets) -> str:
    """fastclarans on optdigits beside scikit-clarans' two classes with their defaults"""
    X, rows = sets.features("optdigits"), []

    def peer(estimator: type, k: int, seed: int) -> Array:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return estimator(n_clusters=k, random_state=seed).fit(X).medoid_indices_

    for k in [10, 100]:
        calls = {
            "Peer's `FastCLARANS`": partial(peer, FastCLARANS, k),
            "Ours, `sample_rate=0.025`": partial(ours, "fastclarans", X, k, sample_rate=0.025),
            "Ours, defaults": partial(ours, "fastclarans", X, k),
        }
        if k == 10:  # At k=100 it takes minutes.
            calls["Peer's `CLARANS`"] = partial(peer, CLARANS, k)
        runs = race(calls, sets.rounds(5))
        first = next(iter(runs.values()))
        for name, run in runs.items():
            ratio = f"{mean_loss(X, run) / mean_loss(X, first):.4f}"
            rows.append((k, name, ms(run.seconds), times(first.seconds / run.seconds), ratio))
    return table(["k", "Call", "Time", "Speed-up", "Loss ratio"], rows)
