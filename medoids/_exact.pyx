"""The reference's own sums, for the few columns that the table has shortlisted.

These are the twins' loops with the outer two exchanged, so that they walk along the rows of D
itself. Every sum still has the reference's terms in the reference's order, and so its bits.
"""

import numpy as np

from cython cimport floating
from cython.parallel cimport prange

from ._platform cimport Watch, interrupted, raise_if_interrupted, start_watch
from ._state cimport Index, State


cdef extern from "_kernels.h" nogil:
    void PREFETCH(const void *)


cdef enum:
    BATCH = 32  # Columns that go down the rows together.
    AHEAD = 16  # Rows between asking for an entry and needing it.


cdef inline int team(Index columns, int threads) noexcept nogil:
    return max(1, min(threads, columns // BATCH))


def exact_gains(const floating[:, ::1] D, const double[::1] d_nearest, const Index[::1] J, int threads):
    """BUILD's ΔTD for each candidate in J. Algorithm 1, lines 9 to 12."""
    cdef Index first
    cdef double[::1] ΔTD = np.empty(J.shape[0])
    cdef Watch watch = start_watch()
    for first in prange(0, J.shape[0], <Index>BATCH, nogil=True, num_threads=team(J.shape[0], threads), schedule="static"):
        if not interrupted(&watch):
            gains_of_batch(D, d_nearest, &J[first], min(BATCH, J.shape[0] - first), &ΔTD[first])
    raise_if_interrupted(&watch)
    return np.asarray(ΔTD)


cdef void gains_of_batch(
    const floating[:, ::1] D, const double[::1] d_nearest, const Index *J, Index size, double *ΔTD
) noexcept nogil:
    cdef Index n = D.shape[0], c, o
    cdef double d_n
    for c in range(size):
        ΔTD[c] = -d_nearest[J[c]]
    for o in range(n):
        d_n = d_nearest[o]
        if d_n > 0:
            for c in range(size):
                PREFETCH(&D[min(o + AHEAD, n - 1), J[c]])
                if o != J[c]:
                    ΔTD[c] += min(D[o, J[c]] - d_n, 0.0)


def exact_changes(const floating[:, ::1] D, State s, const Index[::1] J, int threads):
    """ΔTD[c, i] for candidate J[c] in slot i. Algorithm 3, lines 4 to 12."""
    cdef Index first
    cdef double[:, ::1] ΔTD = np.empty((J.shape[0], s.k))
    cdef Watch watch = start_watch()
    for first in prange(0, J.shape[0], <Index>BATCH, nogil=True, num_threads=team(J.shape[0], threads), schedule="static"):
        if not interrupted(&watch):
            changes_of_batch(D, s, &J[first], min(BATCH, J.shape[0] - first), &ΔTD[first, 0])
    raise_if_interrupted(&watch)
    return np.asarray(ΔTD)


cdef void changes_of_batch(
    const floating[:, ::1] D, State s, const Index *J, Index size, double *ΔTD
) noexcept nogil:
    cdef Index n = s.n, k = s.k, c, i, o, nearest
    cdef double d_oj, d_n, d_s
    for c in range(size):
        for i in range(k):
            ΔTD[c * k + i] = -s.d_nearest[J[c]]
    for o in range(n):
        nearest, d_n, d_s = s.nearest[o], s.d_nearest[o], s.d_second[o]
        for c in range(size):
            PREFETCH(&D[min(o + AHEAD, n - 1), J[c]])
            d_oj = D[o, J[c]]
            if d_oj >= d_n:
                ΔTD[c * k + nearest] += min(d_oj, d_s) - d_n
            elif o != J[c]:
                for i in range(k):
                    ΔTD[c * k + i] += d_oj - d_n
