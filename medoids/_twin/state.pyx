"""The typed twin of reference/_state.py: the cached distances, and Equations 3 and 4."""

import numpy as np

from cpython.exc cimport PyErr_CheckSignals
from cython cimport floating
from cython.parallel cimport prange
from libc.math cimport INFINITY

from .._base.openmp cimport team_size
from .._base.platform cimport PREFETCH


cdef class State:
    """The current medoids, with each point's nearest and second nearest among them.

    `DT[j]` gives column j of D. It may be an array, or compute the column when asked.
    `d_medoid` is D[:, M]; a caller that has D itself can take it out sooner than DT gives it.
    """

    def __init__(self, DT, M, log, d_medoid=None):
        self.DT, self.log = DT, log
        self.threads = 1  # For a swap. Only the tuned path spends enough time there to want more.
        self.n, self.k = len(DT), len(M)
        self.M = np.array(M, dtype=np.intp)
        self.is_medoid = np.zeros(self.n, dtype=np.uint8)
        self.touched = np.zeros(self.n, dtype=np.uint8)  # By a swap. The tuned path asks.
        for m in M:
            self.is_medoid[<Index>m] = True
        if d_medoid is None:
            d_medoid = np.empty((self.n, self.k))
            for i, m in enumerate(M):
                d_medoid[:, i] = DT[m]
                PyErr_CheckSignals()
        self.d_medoid = d_medoid
        self.d_old = np.empty(self.n)
        self.nearest = np.empty(self.n, dtype=np.intp)
        self.d_nearest = np.empty(self.n)
        self.d_second = np.empty(self.n)
        with nogil:
            self.assign()

    cdef void assign(self) noexcept nogil:
        cdef Index o
        for o in range(self.n):
            self.rank(o)
        self.TD = total(self.d_nearest)

    cdef void rank(self, Index o) noexcept nogil:
        cdef const double *d = &self.d_medoid[o, 0]
        cdef Index i, n = 0
        # Departure (k=1): with one medoid, the second nearest is infinitely far.
        cdef double d_n = INFINITY, d_s = INFINITY
        for i in range(self.k):
            n = i if d[i] < d_n else n
            d_s = min(d_s, max(d_n, d[i]))
            d_n = min(d_n, d[i])
        self.nearest[o], self.d_nearest[o], self.d_second[o] = n, d_n, d_s

    cdef int swap(self, Index i, Index j, double ΔTD) except -1:
        cdef const double[::1] d_j = self.column(j)
        cdef double[::1] d_nearest = self.d_nearest, d_second = self.d_second
        cdef double[:, ::1] d_medoid = self.d_medoid
        cdef double[::1] d_old = self.d_old
        cdef Index o
        cdef int team = team_size(self.threads, self.n)
        self.log._record(i, self.M[i], j, ΔTD)
        self.is_medoid[self.M[i]], self.is_medoid[j] = False, True
        self.M[i] = j
        with nogil:
            # In a loop of their own, these scattered reads overlap.
            for o in prange(self.n, num_threads=team, schedule="static"):
                PREFETCH(&d_medoid[min(o + 32, self.n - 1), i])
                d_old[o], d_medoid[o, i] = d_medoid[o, i], d_j[o]
            for o in prange(self.n, num_threads=team, schedule="static"):
                if min(d_old[o], d_j[o]) > d_second[o]:  # Neither is among o's two nearest.
                    continue
                self.touched[o] = True
                if d_j[o] >= d_second[o]:
                    self.rank(o)
                elif self.nearest[o] == i:  # From here on, the two nearest are known already.
                    d_nearest[o] = d_j[o]
                elif d_j[o] < d_nearest[o] or d_j[o] == d_nearest[o] and i < self.nearest[o]:
                    self.nearest[o], d_nearest[o], d_second[o] = i, d_j[o], d_nearest[o]
                else:
                    d_second[o] = d_j[o]
            self.TD = total(self.d_nearest)
        return 0

    cdef bint improves(self, double ΔTD) noexcept nogil:
        # Departure (noise): a gain must exceed the rounding error of the sum that gave it.
        return ΔTD < -self.noise()

    cdef double noise(self) noexcept nogil:
        return self.n * 2.0**-50 * self.TD

    cdef bint another_pass(self) except -1:
        return self.log._another_pass()

    cdef object column(self, Index j):
        return np.ascontiguousarray(self.DT[j], dtype=np.float64)

    cdef object non_medoids(self):
        return np.flatnonzero(np.asarray(self.is_medoid) == 0)

    cdef object labels(self):
        cdef Index i
        C = self.nearest.base.copy()
        for i in range(self.k):
            C[self.M[i]] = i
        return C

    cdef tuple clustering(self, double TD):
        """What every swap method returns: TD, M, C."""
        return TD, self.M.base.tolist(), self.labels()


cdef double change(State s, const floating[::1] d_j, Index i, Index j) noexcept nogil:
    """Equation 3: ΔTD when point j, whose column of D is d_j, takes slot i."""
    cdef Index o
    cdef double ΔTD = -s.d_nearest[j]
    for o in range(s.n):
        if o != j:
            ΔTD += delta(i, d_j[o], s.nearest[o], s.d_nearest[o], s.d_second[o])
    return ΔTD


cdef void changes(State s, const floating[::1] d_j, Index j, double[::1] ΔTD) noexcept nogil:
    """Fill in ΔTD for point j in each slot. Algorithm 3, lines 4 to 12."""
    cdef Index i, o
    cdef double d_oj, d_n
    for i in range(s.k):
        ΔTD[i] = -s.d_nearest[j]
    for o in range(s.n):
        if o != j:
            d_oj, d_n = d_j[o], s.d_nearest[o]
            if d_oj < d_n:
                for i in range(s.k):
                    ΔTD[i] += d_oj - d_n
            else:
                ΔTD[s.nearest[o]] += min(d_oj, s.d_second[o]) - d_n
