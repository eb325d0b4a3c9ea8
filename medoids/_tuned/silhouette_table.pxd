cimport cython

from .._twin.silhouette_state cimport Near, SilhouetteState
from .._twin.state cimport Index


cdef extern from "_tuned/silhouette_kernel.h" nogil:
    ctypedef struct Point:
        const void *row
        double unit
        float w, w_d1, w_over_d1, over_d3
        int n1, n2, sign


cdef enum:
    BLOCK = 32  # The kernel is fastest on a multiple of so many columns.


@cython.final
cdef class Table:
    cdef SilhouetteState s
    cdef const char *data
    cdef bint single, avx2
    cdef int threads
    cdef Index row_bytes, lo, hi, changes
    cdef int[::1] A, lowest
    cdef int[:, ::1] G
    cdef Near[::1] known
    cdef Point *points
    cdef Point *queue

    cdef Point point(self, Index o) noexcept
    cdef void list_changes(self) noexcept
    cdef int apply_changes(self) except -1
    cdef int cover(self, Index lo, Index hi) except -1
    cdef int sweep(self, const Point *points, Index count) except -1
    cdef void drop(self, Index i) noexcept

    cdef inline bint whole(self) noexcept:
        return self.hi - self.lo == self.s.n

    cdef inline double ceiling(self, Index j) noexcept:
        """No swap of candidate j gains more than this."""
        return self.s.lack - self.lowest[j] * (2.0**-30 * (1 - 2.0**-20)) + self.s.noise
