"""A ceiling on every gain in the medoid silhouette, kept from one swap to the next.

With j in slot i, the mean of d1/d2 is about (A[j] + G[i, j]) · 2⁻³⁰. Each point adds its share
along its own row of D, and only a point whose three nearest medoids changed has to be redone.

A point has one term in that sum. The term is rounded down, after fewer than ten roundings in single
precision, so the sum is too high by less than 2⁻²⁰ of itself. That gives the ceiling. The table
only rules candidates out: the twin's exact sums decide among the rest.
"""

import numpy as np

from cpython.mem cimport PyMem_Free, PyMem_Malloc
from cython cimport floating
from cython.parallel cimport prange
from libc.limits cimport INT_MAX

from .._base.openmp cimport team_size
from .._base.platform cimport PREFETCH, Watch, interrupted, raise_if_interrupted, start_watch
from .._twin.silhouette_state cimport Near, SilhouetteState
from .._twin.state cimport Index

from .sweep import AVX2


cdef extern from "_tuned/silhouette_kernel.h" nogil:
    void add_shares(
        bint avx2, bint single, const Point *, Index count, Index n, Index, Index, int *A, int *G
    )


cdef enum:
    WIDEST_TILE = 1024  # Columns. Their part of the table stays in the cache.
    ENTRIES_PER_THREAD = 32768  # With less work, a second thread costs more than it saves.


class Columns:
    """`DT[j]` for the state. Reading down a column of D is slow, and a swap needs the very column
    that was just summed, so the last one is kept."""

    def __init__(self, D):
        self.D, self.j, self.column = D, -1, np.empty(len(D))

    def __len__(self):
        return len(self.D)

    def __getitem__(self, j):
        if j != self.j:
            self.j = j
            _copy_column(self.D, j, self.column)
        return self.column


def _copy_column(const floating[:, ::1] D, Index j, double[::1] column):
    cdef Index o, last = D.shape[0] - 1
    for o in range(last + 1):
        PREFETCH(&D[min(o + 32, last), j])
        column[o] = D[o, j]


cdef class Table:
    """The table for the candidates from `lo` up to `hi`.

    `points` has each point's share, made from its cache in `known`. `lowest[j]` is the smallest
    sum over the slots that may change.
    """

    def __cinit__(self, D, M, log, w, Index fixed, int threads):
        cdef const unsigned char[::1] raw = D.reshape(-1).view(np.uint8)
        cdef Index n = len(D), o
        self.s = SilhouetteState(Columns(D), M, log, w, fixed, D.take(M, axis=1))
        self.data, self.row_bytes = <const char *>&raw[0], n * D.itemsize
        self.single, self.avx2, self.threads = D.itemsize == 4, AVX2, threads
        self.A, self.lowest = np.empty((2, n), dtype=np.intc)
        self.G, self.known = np.empty((len(M), n), dtype=np.intc), self.s.near.copy()
        self.points = <Point *>PyMem_Malloc(3 * n * sizeof(Point))
        if not self.points:
            raise MemoryError()
        self.queue = self.points + n
        for o in range(n):
            self.points[o] = self.point(o)

    def __dealloc__(self):
        PyMem_Free(self.points)

    cdef Point point(self, Index o) noexcept:
        """Point o's share. If single precision cannot hold it, 0: the ceiling is then higher."""
        cdef Near p = self.known[o]
        cdef const char *row = self.data + o * self.row_bytes
        cdef double w = self.s.share[o] * 2.0**30, d1
        if not (1e-300 < p.d2 < 1e300 and w >= 1 and (p.d1 == 0 or p.d1 > 1e-12 * p.d2)):
            return Point(row, 1, 0, 0, 1, 1, p.n1, p.n2, 1)
        d1 = p.d1 / p.d2
        return Point(row, 1 / p.d2, w, w * d1, w / d1 if d1 else 1, p.d2 / p.d3, p.n1, p.n2, 1)

    cdef void list_changes(self) noexcept:
        """After a swap: queue the old and the new share of each point whose cache has changed."""
        cdef Index o
        cdef Near a, b
        self.changes = 0
        for o in range(self.s.n):
            a, b = self.known[o], self.s.near[o]
            if a.d1 != b.d1 or a.d2 != b.d2 or a.d3 != b.d3 or a.n1 != b.n1 or a.n2 != b.n2:
                self.queue[self.changes] = self.points[o]
                self.queue[self.changes].sign = -1
                self.known[o] = b
                self.queue[self.changes + 1] = self.points[o] = self.point(o)
                self.changes += 2

    cdef int apply_changes(self) except -1:
        if self.changes > self.s.n:
            return self.cover(self.lo, self.hi)
        return self.sweep(self.queue, self.changes)

    cdef int cover(self, Index lo, Index hi) except -1:
        """Build the table for these candidates."""
        self.lo, self.hi = lo, hi
        self.A[lo:hi] = 0
        self.G[:, lo:hi] = 0
        return self.sweep(self.points, self.s.n)

    cdef int sweep(self, const Point *points, Index count) except -1:
        """Add these shares. Threads take a tile of columns each."""
        cdef Index n = self.s.n, blocks = (self.hi - self.lo + BLOCK - 1) // BLOCK
        cdef Index entries = blocks * BLOCK * count
        cdef int team = team_size(min(self.threads, blocks, entries // ENTRIES_PER_THREAD), entries)
        cdef Index tiles = team * (1 + blocks * BLOCK // (team * WIDEST_TILE)), tile, lo, hi, i, j
        cdef int *A = &self.A[0]
        cdef int *G = &self.G[0, 0]
        cdef int *lowest = &self.lowest[0]
        cdef Watch watch = start_watch()
        for tile in prange(tiles, nogil=True, num_threads=team, schedule="static"):
            if interrupted(&watch):
                continue
            lo = self.lo + blocks * tile // tiles * BLOCK
            hi = min(self.lo + blocks * (tile + 1) // tiles * BLOCK, self.hi)
            add_shares(self.avx2, self.single, points, count, n, lo, hi, A, G)
            for j in range(lo, hi):
                lowest[j] = INT_MAX
            for i in range(self.s.fixed, self.s.k):
                for j in range(lo, hi):
                    lowest[j] = min(lowest[j], A[j] + G[i * n + j])
        return raise_if_interrupted(&watch)

    cdef void drop(self, Index i) noexcept:
        """The state has lost slot i. It moves behind the others, until its points have left it."""
        cdef Index last = self.s.k, o, later
        cdef Near *p
        for later in range(i, last):
            self.G[later, :] = self.G[later + 1, :]
        self.G[last, :] = 0
        for o in range(self.s.n):
            p = &self.known[o]
            self.points[o].n1 = p.n1 = last if p.n1 == i else p.n1 - (p.n1 > i)
            self.points[o].n2 = p.n2 = last if p.n2 == i else p.n2 - (p.n2 > i)
