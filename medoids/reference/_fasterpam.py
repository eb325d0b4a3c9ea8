"""FasterPAM, from Schubert and Rousseeuw, "Fast and eager k-medoids clustering" (2021)."""

from collections.abc import Sequence

from ._basics import NULL, Clustering, Matrix, argmin
from ._log import Log
from ._state import State


def fasterpam(D: Matrix, M: Sequence[int], log: Log | None = None) -> Clustering:
    """Go round the candidates, and make each one's best swap at once. About O(n²) a pass.

    It stops when it has come full circle without a swap. The sums are those of Algorithm 3, not
    the regrouped ones of the 2021 paper, so that they round like every other method's.
    """
    s = State(D, M, log)
    x_last = NULL
    while s.another_pass():
        swapped = False
        for j in s.X:
            if j == x_last:  # Full circle since the last swap.
                break
            if not s.is_medoid[j]:
                ΔTD = s.changes(j)
                i = argmin(ΔTD)
                if s.improves(ΔTD[i]):
                    s.swap(i, j, ΔTD[i])
                    x_last, swapped = j, True
        if not swapped:
            break
    return s.TD, s.M, s.labels()
