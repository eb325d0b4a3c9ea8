"""FastCLARANS."""

from collections.abc import Sequence
from math import ceil

from ._basics import Clustering, Matrix, argmin
from ._clarans import patience
from ._draws import Random, draw
from ._log import Log
from ._state import State


def fastclarans(
    D: Matrix, M: Sequence[int], rng: Random, sample_rate: float = 0.0125, log: Log | None = None
) -> Clustering:
    """Section 3.6: draw only the candidate, and try it in all k slots with the same n distances.

    One try covers k swaps, so a k-th of CLARANS's tries cover as many.
    """
    s = State(D, M, log)
    n, k = len(D), len(M)
    while s.another_pass():
        non_medoids = s.non_medoids()
        for _ in range(ceil(patience(n, k, sample_rate) / k)):
            j = non_medoids[draw(n - k, rng)]
            ΔTD = s.changes(j)
            i = argmin(ΔTD)
            if s.improves(ΔTD[i]):
                s.swap(i, j, ΔTD[i])
                break
        else:
            break
    return s.TD, s.M, s.labels()
