"""Real data sets by name: scikit-learn's bundled ones, leaves and optdigits."""

import functools

from sklearn import datasets as bundled

import medoids
from benchmarks import datasets


def load(name):
    """The unscaled features."""
    if name in ("leaves", "optdigits"):
        return getattr(datasets, name)()
    return getattr(bundled, f"load_{name}")().data


@functools.cache
def real(name):
    """The Euclidean matrix."""
    return medoids.pairwise(load(name))
