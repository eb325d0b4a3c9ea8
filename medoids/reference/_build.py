"""Algorithm 1: PAM BUILD."""

from math import inf

from ._basics import NULL, Matrix, Start, points


def build(D: Matrix, k: int) -> Start:
    """Algorithm 1: k times, add the point that lowers the loss most. O(kn²).

    Departs from the paper in counting the candidate's own gain.
    """
    X = points(D, k)
    TD, m_1 = inf, NULL  # L1
    for j in X:  # L2
        TD_j = 0.0  # L3
        for o in X:  # L4
            if o != j:  # L4
                TD_j += D[o][j]  # L4
        if TD_j < TD:  # L5
            TD, m_1 = TD_j, j  # L5
    M = [m_1]
    d_nearest = [inf for o in X]
    for _ in range(1, k):  # L6
        d_nearest = [min(d_nearest[o], D[o][M[-1]]) for o in X]  # The min of line 11, cached.
        non_medoids = [o for o in X if o not in M]
        ΔTD_best, x_best = inf, NULL  # L7
        for j in non_medoids:  # L8
            # Departure (own gain): the paper starts at 0, but x_j's own cost drops to nothing.
            ΔTD = -d_nearest[j]  # L9
            for o in non_medoids:  # L10
                if o != j:  # L10
                    δ = D[o][j] - d_nearest[o]  # L11
                    if δ < 0:  # L12
                        ΔTD += δ  # L12
            if ΔTD < ΔTD_best:  # L13
                ΔTD_best, x_best = ΔTD, j  # L13
        TD, M = TD + ΔTD_best, [*M, x_best]  # L14
    return TD, M  # L15
