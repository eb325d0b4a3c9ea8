"""The O(n²) part of the silhouette, for any number of clusterings in one read of the rows."""

import numpy as np

from cython cimport floating
from cython.parallel cimport prange, threadid
from libc.math cimport INFINITY

from .._base.openmp cimport team_size
from .._twin.state cimport PADDING, Index


cdef enum:
    ROWS = 8  # Rows that are read side by side, so that no sum waits for the one before it.


def own_and_other(
    const floating[:, ::1] rows, Index first, const Index[:, ::1] C, const double[:, ::1] part,
    Index k, int threads,
):
    """out[o, t] is the mean of row o over its own cluster, and its lowest mean over another.

    The rows are those of D from `first` on. In clustering t, point p is the fraction part[t, p] of
    cluster C[t, p], which is below k. A cluster with no such point does not count.
    """
    cdef Index m = rows.shape[0], group, t, r, c, o
    cdef double *means
    cdef double[:, ::1] room = np.empty((threads, k * ROWS + PADDING))
    cdef const unsigned char[:, ::1] present = np.array(
        [np.bincount(C[t], part[t], k) > 0 for t in range(C.shape[0])], dtype=np.uint8
    )
    cdef double[:, :, ::1] out = np.full((m, C.shape[0], 2), INFINITY)
    cdef int team = team_size(threads, m * C.shape[0] * C.shape[1])
    for group in prange(0, m, ROWS, nogil=True, num_threads=team, schedule="guided"):
        means = &room[threadid(), 0]
        for t in range(C.shape[0]):
            for c in range(k * ROWS):
                means[c] = 0
            add_up(&rows[group, 0], min(ROWS, m - group), C.shape[1], &C[t, 0], &part[t, 0], means)
            for r in range(min(ROWS, m - group)):
                o = group + r
                for c in range(k):
                    if c == C[t, first + o]:
                        out[o, t, 0] = means[c * ROWS + r]
                    elif present[t, c]:
                        out[o, t, 1] = min(out[o, t, 1], means[c * ROWS + r])
    return np.asarray(out)


cdef inline void add_up(
    const floating *rows, Index height, Index n, const Index *C, const double *part, double *means
) noexcept nogil:
    cdef const floating *row[ROWS]
    cdef double x[ROWS]
    cdef double *mean
    cdef Index p, r
    for r in range(ROWS):
        row[r] = rows + min(r, height - 1) * n  # Past the last row, that one is read again.
    for p in range(n):
        if part[p] > 0:
            mean = means + C[p] * ROWS
            for r in range(ROWS):
                x[r] = part[p] * row[r][p]
            for r in range(ROWS):
                mean[r] += x[r]
