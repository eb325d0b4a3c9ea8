"""Typed twins of the searches for a high silhouette. `DT[j, o]` is D[o, j], and k is at least 2."""

import numpy as np

from cython cimport floating
from cython.parallel cimport prange, threadid
from libc.math cimport INFINITY

from .._base.openmp cimport team_size
from .._base.platform cimport Watch, interrupted, raise_if_interrupted, start_watch
from .silhouette_state cimport SilhouetteState, gains_of, q
from .state cimport NULL_INDEX, PADDING, Index


def pamsil(const floating[:, ::1] D, M, log, w, Index fixed, int threads):
    """PAMSIL. A silhouette reads along rows, so this one takes D itself."""
    cdef SilhouetteState s = SilhouetteState(np.asarray(D).T, M, log, w, fixed)
    cdef Index i, j, t
    cdef double S
    cdef double[:, ::1] gains, room = np.empty((threads, s.n + 2 * s.k + PADDING))
    cdef Index[:, ::1] C = np.empty((threads, s.n + PADDING), dtype=np.intp)
    cdef int team
    cdef Watch watch = start_watch()

    while s.another_pass():
        S, gains = silhouette(s, D, 0, s.M[0], &C[0, 0], &room[0, 0]), s.no_gains()
        for i in range(fixed, s.k):
            team = team_size(threads, <double>s.n * s.n * s.n)
            for j in prange(s.n, nogil=True, num_threads=team, schedule="dynamic"):
                if not s.is_medoid[j] and not interrupted(&watch):
                    t = threadid()
                    gains[i, j] = silhouette(s, D, i, j, &C[t, 0], &room[t, 0]) - S
            raise_if_interrupted(&watch)
        if not s.swap_best(gains):
            break
    return s.clustering(silhouette(s, D, 0, s.M[0], &C[0, 0], &room[0, 0]))


cdef double silhouette(
    SilhouetteState s, const floating[:, ::1] D, Index i, Index j, Index *C, double *room
) noexcept nogil:
    """The mean silhouette with point j in slot i. `C` and `room` are scratch."""
    cdef double *size = room
    cdef double *mean = room + s.k
    cdef double *part = room + 2 * s.k
    cdef Index c, o, p
    cdef double S = 0, rest, a, b, d
    for o in range(s.n):  # The nearest of the medoids that stay, unless j is nearer.
        c = s.near[o].n2 if s.near[o].n1 == i else s.near[o].n1
        d = s.d_medoid[o, c]
        C[o] = i if D[o, j] < d or D[o, j] == d and i < c else c
    for c in range(s.k):
        C[j if c == i else s.M[c]], size[c] = c, 0
    for o in range(s.n):
        size[C[o]] += s.w[o]
    for p in range(s.n):
        part[p] = s.w[p] / size[C[p]] if s.w[p] > 0 else 0.0
    for o in range(s.n):
        for c in range(s.k):
            mean[c] = 0
        for p in range(s.n):
            mean[C[p]] += part[p] * D[o, p]
        rest, b = size[C[o]] - min(s.w[o], 1.0), INFINITY
        for c in range(s.k):
            if c != C[o] and size[c] > 0:
                b = min(b, mean[c])
        if rest > 0 and b < INFINITY:
            a = mean[C[o]] * (size[C[o]] / rest)
            S += s.share[o] * ((b - a) / max(a, b) if a != b else 0.0)
    return S


def pammedsil(const floating[:, ::1] DT, M, log, w, Index fixed, int threads):
    """PAMMEDSIL."""
    cdef SilhouetteState s = SilhouetteState(np.asarray(DT), M, log, w, fixed)
    cdef Index i, j
    cdef double S
    cdef double[:, ::1] gains
    cdef int team
    cdef Watch watch = start_watch()

    while s.another_pass():
        S, gains = 1 - s.lack, s.no_gains()
        for i in range(fixed, s.k):
            team = team_size(threads, s.k * s.n * s.n)
            for j in prange(s.n, nogil=True, num_threads=team, schedule="guided"):
                if not s.is_medoid[j] and not interrupted(&watch):
                    gains[i, j] = medoid_silhouette(s, i, &DT[j, 0]) - S
            raise_if_interrupted(&watch)
        if not s.swap_best(gains):
            break
    return s.clustering(1 - s.lack)


cdef double medoid_silhouette(SilhouetteState s, Index i, const floating *d_j) noexcept nogil:
    """The mean medoid silhouette, from scratch, with the column d_j in slot i."""
    cdef Index c, o
    cdef double lack = 0, d, d1, d2
    for o in range(s.n):
        d1 = d2 = INFINITY
        for c in range(s.k):
            d = d_j[o] if c == i else s.d_medoid[o, c]
            d1, d2 = min(d1, d), min(d2, max(d1, d))
        lack += q(s.share[o], d1, d2)
    return 1 - lack


def fastmsc(const floating[:, ::1] DT, M, log, w, Index fixed, int threads):
    """FastMSC."""
    cdef SilhouetteState s = SilhouetteState(np.asarray(DT), M, log, w, fixed)
    cdef Index i, j, t
    cdef double[:, ::1] gains, gains_j = np.empty((threads, s.k + PADDING))  # Thread t has row t.
    cdef int team
    cdef Watch watch = start_watch()

    while s.another_pass():
        gains = s.no_gains()
        team = team_size(threads, s.n * s.n)
        for j in prange(s.n, nogil=True, num_threads=team, schedule="guided"):
            if not s.is_medoid[j] and not interrupted(&watch):
                t = threadid()
                gains_of(s, DT[j], &gains_j[t, 0])
                for i in range(fixed, s.k):
                    gains[i, j] = gains_j[t, i]
        raise_if_interrupted(&watch)
        if not s.swap_best(gains):
            break
    return s.clustering(1 - s.lack)


def fastermsc(const floating[:, ::1] DT, M, log, w, Index fixed):
    """FasterMSC. Each candidate sees the swaps before it, so there is no work to share."""
    cdef SilhouetteState s = SilhouetteState(np.asarray(DT), M, log, w, fixed)
    cdef Index i, j, x_last = NULL_INDEX
    cdef bint swapped
    cdef double[::1] gains_j = np.empty(s.k)
    cdef Watch watch = start_watch()

    while s.another_pass():
        swapped = False
        with nogil:
            for j in range(s.n):
                if j == x_last or interrupted(&watch):
                    break
                if not s.is_medoid[j]:
                    gains_of(s, DT[j], &gains_j[0])
                    i = s.best_slot(&gains_j[0])
                    if i != NULL_INDEX:
                        with gil:
                            s.exchange(i, j)
                        x_last, swapped = j, True
        raise_if_interrupted(&watch)
        if not swapped:
            break
    return s.clustering(1 - s.lack)


def dynmsc(DT, M, Index k_min, logs, w, Index fixed):
    """DynMSC."""
    cdef SilhouetteState s
    found = {}
    for k in range(len(M), k_min - 1, -1):
        found[k] = fastermsc(DT, M, logs[k], w, fixed)
        if k > k_min:
            s = SilhouetteState(DT, found[k][1], None, w, fixed)
            M = np.delete(s.M, s.least_missed())
    return found
