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
    AHEAD = 32  # Entries between asking for one and needing it.


cdef class Exact:
    """It also serves the State as `DT`. Reading down a column of D is slow, and a swap needs the
    very column that was just summed, so the last few are kept."""

    def __init__(self, D, Index capacity, int threads):
        self.D, self.threads = D, threads
        self.kept, self.place = np.empty((capacity, len(D))), {}

    def __len__(self):
        return len(self.D)

    def __getitem__(self, j):
        return self.kept[self.place[j]] if j in self.place else self.D[:, j]

    cdef object gains(self, d_nearest, J):
        """BUILD's ΔTD for each candidate in J."""
        return _gains(self.D, d_nearest, J, self.threads)

    cdef object changes(self, State s, J):
        """ΔTD[c, i] for candidate J[c] in slot i."""
        kept = self.kept if len(J) <= len(self.kept) else None
        ΔTD = _changes(self.D, s, J, kept, self.threads)
        if kept is not None:
            self.place = {j: c for c, j in enumerate(J.tolist())}
        return ΔTD


def _gains(const floating[:, ::1] D, const double[::1] d_nearest, const Index[::1] J, int threads):
    """Algorithm 1, lines 9 to 12."""
    cdef Index n = D.shape[0], batches = (J.shape[0] + BATCH - 1) // BATCH, b, first, size, c, o
    cdef Index ahead = 1 + AHEAD // max(1, min(BATCH, J.shape[0]))
    cdef int team = max(1, min(threads, batches))
    cdef double d_n
    cdef double[::1] ΔTD = -np.take(d_nearest, J)
    cdef Watch watch = start_watch()
    for b in prange(batches, nogil=True, num_threads=team, schedule="guided"):
        if interrupted(&watch):
            continue
        first, size = b * BATCH, min(BATCH, J.shape[0] - b * BATCH)
        for o in range(n):
            d_n = d_nearest[o]
            if d_n > 0:
                for c in range(first, first + size):
                    PREFETCH(&D[min(o + ahead, n - 1), J[c]])
                    if D[o, J[c]] < d_n and o != J[c]:
                        ΔTD[c] += D[o, J[c]] - d_n
    raise_if_interrupted(&watch)
    return np.asarray(ΔTD)


def _changes(
    const floating[:, ::1] D, State s, const Index[::1] J, double[:, ::1] kept, int threads
):
    """Algorithm 3, lines 4 to 12. The columns are copied to `kept`, unless that is None."""
    cdef Index batches = (J.shape[0] + BATCH - 1) // BATCH, b, first, size, c, i, o, n
    cdef Index ahead = 1 + AHEAD // max(1, min(BATCH, J.shape[0])), k = s.k, last = s.n - 1
    cdef int team = max(1, min(threads, batches))
    cdef bint keep = kept is not None
    cdef double d_oj, d_n, d_s
    cdef double[:, ::1] ΔTD = np.empty((J.shape[0], k))
    cdef Watch watch = start_watch()
    for b in prange(batches, nogil=True, num_threads=team, schedule="guided"):
        if interrupted(&watch):
            continue
        first, size = b * BATCH, min(BATCH, J.shape[0] - b * BATCH)
        for c in range(first, first + size):
            for i in range(k):
                ΔTD[c, i] = -s.d_nearest[J[c]]
        for o in range(last + 1):
            n, d_n, d_s = s.nearest[o], s.d_nearest[o], s.d_second[o]
            for c in range(first, first + size):
                PREFETCH(&D[min(o + ahead, last), J[c]])
                d_oj = D[o, J[c]]
                if keep:
                    kept[c, o] = d_oj
                if d_oj >= d_n:
                    ΔTD[c, n] += min(d_oj, d_s) - d_n
                elif o != J[c]:
                    for i in range(k):
                        ΔTD[c, i] += d_oj - d_n
    raise_if_interrupted(&watch)
    return np.asarray(ΔTD)
