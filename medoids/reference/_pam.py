"""Algorithm 2: PAM SWAP."""

from collections.abc import Sequence

from ._basics import NULL, Clustering, Matrix
from ._log import Log
from ._state import State


def pam(D: Matrix, M: Sequence[int], log: Log | None = None) -> Clustering:
    """Algorithm 2: try all k(n - k) swaps, make the best, repeat. O(kn²) a pass.

    Departs from the paper in the order of the sum, and in ignoring gains that are rounding noise.
    """
    s = State(D, M, log)
    X, M, TD, k = s.X, s.M, s.TD, len(M)
    while s.another_pass():  # L1
        ΔTD_best, m_best, x_best = 0.0, NULL, NULL  # L2
        for i in range(k):  # L3
            for j in s.non_medoids():  # L4
                # Departure (order): x_j's own term comes first, so we round as Algorithm 3 does.
                ΔTD = -s.d_nearest[j]  # L5
                for o in X:  # L6
                    if o != j and (o == M[i] or not s.is_medoid[o]):  # L6
                        ΔTD += s.Δ(o, i, j)  # L6
                if ΔTD < ΔTD_best:  # L7
                    ΔTD_best, m_best, x_best = ΔTD, i, j  # L7
        # Departure (noise): the paper tests ΔTD* ≥ 0, which can loop for ever.
        if not s.improves(ΔTD_best):  # L8
            break  # L8
        s.swap(m_best, x_best, ΔTD_best)  # L9
        TD += ΔTD_best  # L10
    return TD, s.M, s.labels()  # L11
