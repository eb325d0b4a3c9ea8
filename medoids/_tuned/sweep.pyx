"""Runs the vectorised kernels over a queue of rows, with the columns split among threads."""

import numpy as np

from cpython.mem cimport PyMem_Calloc, PyMem_Free, PyMem_Malloc
from cython.parallel cimport prange
from libc.math cimport INFINITY

from .._base.openmp cimport team_size
from .._base.platform cimport Watch, interrupted, raise_if_interrupted, start_watch


cdef extern from "_tuned/kernels.h" nogil:
    bint choose_kernels()
    void sweep_four(Kernel, bint, const Share *, const Share *, Index, Index, double *, double *)


cdef enum:
    COLUMNS_PER_THREAD = 32  # With less work than these, a second thread costs more than it saves.
    ENTRIES_PER_THREAD = 8192

AVX2 = choose_kernels()


cdef class Sweep:
    """A queue of shares, with room for two a row, that belong to k slots.

    This class reads the rows from a matrix. Its subclasses compute them.
    """

    def __cinit__(self, D, Index k, int threads):
        self.D, self.threads, self.k = D, threads, k
        self.n = self.width = len(D)
        self.ends = np.empty(k, dtype=np.intp)
        self.queue = <Share *>PyMem_Malloc((4 * self.n + 3 * k) * sizeof(Share))
        self.zeros = PyMem_Calloc(self.n, sizeof(double))  # A row to fill up groups with.
        if not self.queue or not self.zeros:
            raise MemoryError()
        self.groups = self.queue + 2 * self.n

    def __init__(self, D, Index k, int threads):
        self.read_from(D)

    def __dealloc__(self):
        PyMem_Free(self.queue)
        PyMem_Free(self.zeros)

    cdef int read_from(self, rows) except -1:
        """Point `data` at an array of rows, which the caller keeps alive."""
        cdef const unsigned char[::1] raw = rows.reshape(-1).view(np.uint8)
        self.data, self.single = <const char *>&raw[0], rows.itemsize == 4
        self.row_bytes = rows.shape[1] * rows.itemsize
        return 0

    cdef object new_R(self):
        return np.empty((self.k, self.width))

    cdef int clear(self, Index lo, Index hi, double[::1] G, double[:, ::1] R) except -1:
        """Make the sums 0 for these candidates, which the next sweeps will be for."""
        G[lo:hi] = 0
        if R is not None:
            R[:, lo:hi] = 0
        return 0

    cdef Index group(self, Index first, Index last) noexcept nogil:
        """Sort this part of the queue into `groups`, by slot and in fours. Returns their length."""
        cdef Index[::1] place = self.ends
        cdef Index i, q, size, end = 0
        place[:] = 0
        for q in range(first, last):
            place[self.queue[q].slot] += 1
        for i in range(place.shape[0]):
            size, place[i] = place[i], end
            end += (size + 3) // 4 * 4
        for q in range(first, last):
            i = self.queue[q].slot
            self.groups[place[i]] = self.queue[q]
            place[i] += 1
        for i in range(place.shape[0]):
            for q in range(place[i], (place[i] + 3) // 4 * 4):  # Shares that add nothing.
                self.groups[q] = Share(self.zeros, 0, i, Cache(0, 0), Cache(0, 0))
        return end

    cdef Index run(
        self, Kernel kernel, Index lo, Index hi, double[::1] G, double[:, ::1] R
    ) except -1:
        """Sweep and empty the queue. Returns the number of groups."""
        cdef Index count = self.group(0, self.count)
        self.count = 0
        self.add(kernel, count, lo, hi, G, R)
        return count // 4

    cdef int add(
        self, Kernel kernel, Index count, Index lo, Index hi, double[::1] G, double[:, ::1] R
    ) except -1:
        """Add so many shares of `groups` to the sums."""
        cdef Index width = hi - lo, entries = width * count, part, start, stop, q
        cdef int parts = team_size(
            min(self.threads, width // COLUMNS_PER_THREAD, entries // ENTRIES_PER_THREAD), entries
        )
        cdef const Share *four
        cdef const Share *following
        cdef double *R_i
        cdef Watch watch = start_watch()
        for part in prange(parts, nogil=True, num_threads=parts, schedule="static"):
            start, stop = lo + width * part // parts, lo + width * (part + 1) // parts
            for q in range(0, count, 4):
                if q % 256 == 0 and interrupted(&watch):
                    break
                four, following = &self.groups[q], &self.groups[min(q + 4, count - 4)]
                R_i = NULL if kernel == GAINS else &R[four.slot, 0]
                sweep_four(kernel, self.single, four, following, start, stop, &G[0], R_i)
        return raise_if_interrupted(&watch)

    cdef void lowest(
        self, const double[::1] G, const double[:, ::1] R, double[::1] T, Index lo, Index hi
    ) noexcept nogil:
        """T[j] = the least of G[j] + R[i, j], for these columns."""
        cdef Index k = self.k, i, j, b, c, d
        for j in range(lo, hi):
            T[j] = INFINITY
        for i in range(0, k, 4):  # Four slots at a time. Past the last one, it counts again.
            b, c, d = min(i + 1, k - 1), min(i + 2, k - 1), min(i + 3, k - 1)
            for j in range(lo, hi):
                T[j] = min(T[j], min(min(R[i, j], R[b, j]), min(R[c, j], R[d, j])))
        for j in range(lo, hi):
            T[j] += G[j]

    cdef object entries(self, G, R, J):
        """G[j] + R[i, j] for the candidates J."""
        T = np.take(R, J, axis=1)
        T += np.take(G, J)
        return T

    cdef tuple scan(self):
        """One read of D: its column sums, added as Algorithm 1 adds them, and min(0, D.min())."""
        cdef Index o
        sums, lows = np.zeros(self.n), np.zeros((1, self.n))
        for o in range(self.n):
            self.put(o, 0, Cache(0, 0), Cache(0, 0))
        self.run(SCAN, 0, self.n, sums, lows)
        return sums, lows.min()


def scan(D, int threads):
    """The input check's read of a matrix."""
    return Sweep(D, 1, threads).scan()
