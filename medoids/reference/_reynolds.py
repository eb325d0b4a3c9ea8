"""The SWAP of Reynolds, Richards, de la Iglesia and Rayward-Smith (2006)."""

from collections.abc import Sequence

from ._basics import NULL, Clustering, Matrix
from ._log import Log
from ._state import State


def reynolds(D: Matrix, M: Sequence[int], log: Log | None = None) -> Clustering:
    """Section 3: remove a medoid once, then try each replacement. PAM's swaps, O(kn²) a pass.

    With the medoid gone, Equation 4 has one case instead of two.
    """
    s = State(D, M, log)
    X, TD, k = s.X, s.TD, len(M)
    while s.another_pass():
        ΔTD_best, m_best, x_best = 0.0, NULL, NULL
        for i in range(k):
            # Departure (order): the loss of removing m_i stays with each point. As one total it
            # would round differently from PAM's sum.
            d_without = [s.d_second[o] if s.nearest[o] == i else s.d_nearest[o] for o in X]
            for j in s.non_medoids():
                ΔTD = -s.d_nearest[j]
                for o in X:
                    if o != j:
                        ΔTD += min(D[o][j], d_without[o]) - s.d_nearest[o]
                if ΔTD < ΔTD_best:
                    ΔTD_best, m_best, x_best = ΔTD, i, j
        if not s.improves(ΔTD_best):
            break
        s.swap(m_best, x_best, ΔTD_best)
        TD += ΔTD_best
    return TD, s.M, s.labels()
