"""Algorithm 5: LAB, the linear approximation of BUILD."""

from math import ceil, inf, sqrt

from ._basics import NULL, Matrix, Start, loss, points
from ._draws import Random, subsample


def lab(D: Matrix, k: int, rng: Random) -> Start:
    """Algorithm 5: BUILD, with each medoid chosen on a fresh sample of about √n points. O(kn).

    Departs from the paper in counting the candidate's own gain, and in reporting the true loss.
    """
    n = len(points(D, k))
    TD, m_1 = inf, NULL  # L1
    # Departure (samples): a sample is capped at the points that are left, here and in line 9.
    S = subsample(n, 10 + ceil(sqrt(n)), rng)  # L2
    for j in S:  # L3
        TD_j = 0.0  # L4
        for o in S:  # L5
            if o != j:  # L5
                TD_j += D[o][j]  # L5
        if TD_j < TD:  # L6
            TD, m_1 = TD_j, j  # L6
    M = [m_1]
    d_nearest = [inf] * n
    for _ in range(1, k):  # L7
        ΔTD_best, x_best = inf, NULL  # L8
        S = subsample(n, 10 + ceil(sqrt(n)), rng, without=M)  # L9
        d_nearest = [min(d_nearest[o], D[o][M[-1]]) for o in range(n)]  # Line 13's min, cached.
        for j in S:  # L10
            # Departure (own gain): the paper starts at 0, but x_j's own cost drops to nothing.
            ΔTD = -d_nearest[j]  # L11
            for o in S:  # L12
                if o != j:  # L12
                    δ = D[o][j] - d_nearest[o]  # L13
                    if δ < 0:  # L14
                        ΔTD += δ  # L14
            if ΔTD < ΔTD_best:  # L15
                ΔTD_best, x_best = ΔTD, j  # L15
        TD, M = TD + ΔTD_best, [*M, x_best]  # L16
    # Departure (samples): TD mixes sums over k different samples, so report the loss on all of X.
    return loss(D, M), M  # L17
