"""The public data of the tests and benchmarks, from the folder that MEDOIDS_DATA names.

CONTRIBUTING.md describes the folder and credits the sources.
"""

import functools
import gzip
import os
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import shortest_path

Array = NDArray[np.floating]


class DataMissing(RuntimeError):
    """A data set is not to be had."""


def _path(name: str) -> Path:
    folder = os.environ.get("MEDOIDS_DATA")
    if not folder or not Path(folder, name).exists():
        raise DataMissing(f"set MEDOIDS_DATA to a folder that holds {name} (see CONTRIBUTING.md)")
    return Path(folder, name)


@functools.cache
def leaves() -> Array:
    """The texture of 1,599 leaves of 100 species: 64 features."""
    return np.loadtxt(_path("leaves/data_Tex_64.txt"), delimiter=",", usecols=range(1, 65))


@functools.cache
def optdigits() -> Array:
    """5,620 handwritten digits: 64 features."""
    files = [_path(f"optdigits/optdigits.{part}") for part in ("tra", "tes")]
    return np.vstack([np.loadtxt(file, delimiter=",", usecols=range(64)) for file in files])


def mnist(n: int) -> Array:
    """The first n ≤ 35,000 MNIST training images: 784 float32 features."""
    with gzip.open(_path("mnist/train35k-images-idx3-ubyte.gz")) as file:
        pixels = np.frombuffer(file.read(16 + 784 * n), dtype=np.uint8, offset=16)
    return pixels.reshape(n, 784).astype(np.float32)


def pmed(number: int) -> tuple[Array, int, float]:
    """One of OR-Library's 40 p-median instances: the matrix, k and the optimal loss."""
    (n, _, k), *edges = np.loadtxt(_path(f"pmed/pmed{number}.txt"), dtype=int).tolist()
    cost = np.zeros((n, n))
    for i, j, c in edges:  # Of a repeated edge, the last cost counts.
        cost[i - 1, j - 1] = cost[j - 1, i - 1] = c
    optima = np.loadtxt(_path("pmed/pmedopt.txt"), skiprows=1, usecols=1)
    return shortest_path(cost), k, optima[number - 1]
