"""Algorithm 3: FastPAM1."""

from collections.abc import Sequence

from ._basics import NULL, Clustering, Matrix, argmin
from ._log import Log
from ._state import State


def fastpam1(D: Matrix, M: Sequence[int], log: Log | None = None) -> Clustering:
    """Algorithm 3: PAM's swaps, with the loop over medoids moved inside. About O(n²) a pass.

    Departs from the paper in breaking ties as PAM does, and in ignoring rounding noise.
    """
    s = State(D, M, log)
    X, TD, k = s.X, s.TD, len(M)
    while s.another_pass():  # L1
        ΔTD_best, m_best, x_best = 0.0, NULL, NULL  # L2
        for j in s.non_medoids():  # L3
            d_j = s.d_nearest[j]  # L4
            ΔTD = [-d_j] * k  # L5
            for o in X:  # L6
                if o != j:  # L6
                    d_oj = D[o][j]  # L7
                    n, d_n, d_s = s.nearest[o], s.d_nearest[o], s.d_second[o]  # L8
                    ΔTD[n] += min(d_oj, d_s) - d_n  # L9
                    if d_oj < d_n:  # L10
                        for i in range(k):  # L11
                            if i != n:  # L11
                                ΔTD[i] += d_oj - d_n  # L12
            i = argmin(ΔTD)  # L13
            # Departure (ties): of two equal swaps the lower slot wins, as in Algorithm 2.
            if (ΔTD[i], i) < (ΔTD_best, m_best):  # L14
                ΔTD_best, m_best, x_best = ΔTD[i], i, j  # L14
        # Departure (noise): the paper tests ΔTD* ≥ 0, which can loop for ever.
        if not s.improves(ΔTD_best):  # L15
            break  # L15
        s.swap(m_best, x_best, ΔTD_best)  # L16
        TD += ΔTD_best  # L17
    return TD, s.M, s.labels()  # L18
