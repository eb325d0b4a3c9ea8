"""Typed twins of the searches on a matrix that the paper gives no pseudocode for."""

import numpy as np

from cython cimport floating
from cython.parallel cimport prange, threadid
from libc.math cimport INFINITY

from .best_swap cimport Best, blank, remember, winner
from .._base.openmp cimport team_size
from .._base.platform cimport Watch, interrupted, raise_if_interrupted, start_watch
from .state cimport NULL_INDEX, Index, State, argmin, change, changes


def reynolds(const floating[:, ::1] DT, M, log, int threads):
    """Reynolds' SWAP."""
    cdef State s = State(np.asarray(DT), M, log)
    cdef Index n = s.n, i, j, o
    cdef double TD = s.TD, ΔTD
    cdef const double[::1] d_nearest = s.d_nearest
    cdef double[::1] d_without = np.empty(n)
    cdef Best[::1] found
    cdef Best best
    cdef int team
    cdef Watch watch = start_watch()

    while s.another_pass():
        found = blank(threads, 0)
        for i in range(s.k):
            # Departure (order): the loss of removing m_i stays with each point.
            for o in range(n):
                d_without[o] = s.d_second[o] if s.nearest[o] == i else d_nearest[o]
            team = team_size(threads, n * n)
            for j in prange(n, nogil=True, num_threads=team, schedule="guided"):
                if s.is_medoid[j] or interrupted(&watch):
                    continue
                ΔTD = -d_nearest[j]
                for o in range(n):
                    if o != j:
                        ΔTD = ΔTD + (min(DT[j, o], d_without[o]) - d_nearest[o])
                remember(&found[threadid()], ΔTD, i, j)
            raise_if_interrupted(&watch)
        best = winner(found)
        if not s.improves(best.ΔTD):
            break
        s.swap(best.i, best.j, best.ΔTD)
        TD += best.ΔTD
    return s.clustering(TD)


def fasterpam(const floating[:, ::1] DT, M, log, int threads):
    """FasterPAM. Each candidate sees the swaps before it, so there is no work to share."""
    cdef State s = State(np.asarray(DT), M, log)
    cdef Index i, j, x_last = NULL_INDEX
    cdef bint swapped
    cdef double[::1] ΔTD = np.empty(s.k)
    cdef Watch watch = start_watch()

    while s.another_pass():
        swapped = False
        with nogil:
            for j in range(s.n):
                if j == x_last or interrupted(&watch):
                    break
                if not s.is_medoid[j]:
                    changes(s, DT[j], j, ΔTD)
                    i = argmin(&ΔTD[0], s.k)
                    if s.improves(ΔTD[i]):
                        with gil:
                            s.swap(i, j, ΔTD[i])
                        x_last, swapped = j, True
        raise_if_interrupted(&watch)
        if not swapped:
            break
    return s.clustering(s.TD)


def alternating(const floating[:, ::1] DT, M, log, int threads):
    """Park and Jun's k-means-like method."""
    cdef State s = State(np.asarray(DT), M, log)
    cdef Index i, j, a, b, size
    cdef double cost_j
    cdef bint moved
    cdef const Index[::1] C_i
    cdef double[::1] cost = np.empty(s.n)
    cdef Best[::1] found
    cdef int team
    cdef Watch watch = start_watch()

    while s.another_pass():
        C, moved = s.labels(), False
        for i in range(s.k):
            C_i = np.flatnonzero(C == i)
            size = C_i.shape[0]  # A small cluster is not worth sharing.
            team = team_size(threads if size >= 512 else 1, size * size)
            found = blank(team, INFINITY)
            for a in prange(size, nogil=True, num_threads=team, schedule="guided"):
                if interrupted(&watch):
                    continue
                j, cost_j = C_i[a], 0
                for b in range(size):
                    cost_j = cost_j + DT[j, C_i[b]]
                cost[j] = cost_j
                remember(&found[threadid()], cost_j, i, j)
            raise_if_interrupted(&watch)
            j = winner(found).j
            if s.improves(cost[j] - cost[s.M[i]]):
                s.swap(i, j, change(s, DT[j], i, j))
                moved = True
        if not moved:
            break
    return s.clustering(s.TD)
