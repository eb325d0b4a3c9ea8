"""Algorithm 4: FastPAM2, and FastPAM, which starts it from LAB."""

from collections.abc import Sequence

from ._basics import NULL, Clustering, Matrix, argmin
from ._draws import Random
from ._lab import lab
from ._log import Log
from ._state import State


def fastpam2(D: Matrix, M: Sequence[int], tau: float = 0.0, log: Log | None = None) -> Clustering:
    """Algorithm 4: find the best swap of every medoid in one pass, and make all that still help.

    A later swap must keep the share τ of its gain: 0 is greedy, 1 is strict. Departs from the
    paper in the order of the sum, in ignoring rounding noise, and in skipping a taken candidate.
    """
    s = State(D, M, log)
    X, M, TD, k, τ = s.X, s.M, s.TD, len(M), tau
    while s.another_pass():  # L1
        s.assign()  # L2
        ΔTD_best, x_best = [0.0] * k, [NULL] * k  # L3
        for j in s.non_medoids():  # L4
            d_j = s.d_nearest[j]  # L5
            ΔTD = [-d_j] * k  # L6
            for o in X:  # L7
                if o != j:  # L7
                    d_oj = D[o][j]  # L8
                    n, d_n, d_s = s.nearest[o], s.d_nearest[o], s.d_second[o]  # L9
                    ΔTD[n] += min(d_oj, d_s) - d_n  # L10
                    if d_oj < d_n:  # L11
                        for i in range(k):  # L12
                            if i != n:  # L12
                                ΔTD[i] += d_oj - d_n  # L13
            for i in range(k):  # L14
                # Departure (noise): only a gain above the rounding error counts, here and below.
                if ΔTD[i] < ΔTD_best[i] and s.improves(ΔTD[i]):  # L14
                    ΔTD_best[i], x_best[i] = ΔTD[i], j  # L15
        if min(ΔTD_best) >= 0:  # L16
            break  # L16
        while ΔTD_best[i := argmin(ΔTD_best)] < 0:  # L17
            s.swap(i, x_best[i], ΔTD_best[i])  # L18
            TD += ΔTD_best[i]  # L19
            ΔTD_best[i] = 0.0  # L20
            for j in range(k):  # L21
                if ΔTD_best[j] < 0:  # L21
                    # Departure (order): the candidate's own term comes first, as in line 6.
                    ΔTD_j = -s.d_nearest[x_best[j]]  # L22
                    for o in X:  # L23
                        if o != x_best[j] and (o == M[j] or not s.is_medoid[o]):  # L23
                            ΔTD_j += s.Δ(o, j, x_best[j])  # L23
                    # Departure (taken): the candidate may just have been given another slot.
                    free = not s.is_medoid[x_best[j]]
                    if free and s.improves(ΔTD_j) and ΔTD_j <= τ * ΔTD_best[j]:  # L24
                        ΔTD_best[j] = ΔTD_j  # L24
                    else:  # L25
                        ΔTD_best[j] = 0.0  # L25
    return TD, s.M, s.labels()  # L26


def fastpam(D: Matrix, k: int, rng: Random, tau: float = 0.0, log: Log | None = None) -> Clustering:
    """Section 3.4: LAB, then FastPAM2."""
    _, M = lab(D, k, rng)
    return fastpam2(D, M, tau, log)
