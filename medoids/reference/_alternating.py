"""The k-means-like method of Park and Jun (2009)."""

from collections.abc import Sequence

from ._basics import Clustering, Matrix, argmin, total
from ._log import Log
from ._state import State


def alternating(D: Matrix, M: Sequence[int], log: Log | None = None) -> Clustering:
    """Section 2.3: move each medoid to the centre of its cluster, reassign, repeat.

    A medoid never leaves its cluster, so this stops at solutions that PAM would improve.
    """
    s = State(D, M, log)
    while s.another_pass():
        C, moved = s.labels(), False
        for i in range(len(M)):
            C_i = [o for o in s.X if C[o] == i]
            cost = [total(D[o][j] for o in C_i) for j in C_i]
            best = argmin(cost)
            if s.improves(cost[best] - cost[C_i.index(s.M[i])]):
                s.swap(i, C_i[best], s.change(i, C_i[best]))
                moved = True
        if not moved:
            break
    return s.TD, s.M, s.labels()
