"""Every ΔTD, kept from one swap to the next, with a bound on its rounding error.

The idea is from Resende and Werneck, "A fast swap-based local search procedure for location
problems" (2007). With d_n and d_s the two cached distances of point o,

    ΔTD(i, j) = G[j] + R[i, j]
    G[j]      = Σ over all o                of  min(D[o, j], d_n) - d_n
    R[i, j]   = Σ over o with nearest(o)=i  of  clamp(D[o, j], d_n, d_s) - d_n

Each point adds its share along its own row of D, and only a point whose cache changed has to be
redone. These sums round differently from the reference's, so they only name the columns that may
hold the best swap. `_exact` decides among those.
"""

import numpy as np

from libc.math cimport INFINITY

from ._state cimport Index, State, total
from ._sweep cimport GAINS, SHARES, Sweep

# A group of four shares rounds at most 16 times in G and R together, each time by at most 2⁻⁵³ of
# a number no larger than the `mass` in play. This is twice that, for the terms of second order.
cdef double PER_GROUP = 2.0**-48
# Start afresh when the bound is this much looser than a fresh table's: an outlier has passed.
cdef double TOO_LOOSE = 1024


cdef class Gains:
    """BUILD's table: G alone."""

    def __init__(self, D, Index first, int threads):
        self.sweep = Sweep(D, 1, threads)
        self.G = np.empty(len(D))
        self.d_nearest = np.array(D[:, first], dtype=np.float64)
        self.TD = total(self.d_nearest)
        self.rebuild()

    cdef int rebuild(self) except -1:
        cdef Index n = self.sweep.n, o
        self.G[:] = 0
        for o in range(n):
            if self.d_nearest[o] > 0:
                self.sweep.put(o, 0, self.d_nearest[o], 1, 0)
        self.drift = self.sweep.run(GAINS, 0, n, self.G, None) * PER_GROUP * self.TD
        return 0

    cdef int serve(self, Index m) except -1:
        """Make m a medoid: the points that move to it give back part of their share."""
        cdef Index n = self.sweep.n, o
        cdef const double[::1] d_m = np.ascontiguousarray(self.sweep.D[:, m], dtype=np.float64)
        for o in range(n):
            if d_m[o] < self.d_nearest[o]:
                self.sweep.put(o, d_m[o], self.d_nearest[o], -1, 0)
                self.d_nearest[o] = d_m[o]
        self.drift += self.sweep.run(GAINS, 0, n, self.G, None) * PER_GROUP * self.TD
        self.TD = total(self.d_nearest)
        if self.drift > TOO_LOOSE * n * PER_GROUP * self.TD:
            self.rebuild()
        return 0

    cdef object shortlist(self, M):
        """The points that may be BUILD's next medoid."""
        G = np.array(self.G)
        G[M] = INFINITY
        error = self.drift + self.sweep.n * 2.0**-50 * self.TD
        return np.flatnonzero(G <= G.min() + 2 * error)


cdef class Table:
    """SWAP's table, for the candidates from `lo` up to `hi`.

    `slot`, `low` and `high` are the share that each point has in it. `drift` bounds how far any
    G[j] + R[i, j] is from the sum of those shares.
    """

    def __init__(self, D, State s, int threads):
        self.s, self.sweep = s, Sweep(D, s.k, threads)
        self.G, self.T, self.R = np.empty(s.n), np.empty(s.n), np.empty((s.k, s.n))
        self.low, self.high = np.empty(s.n), np.empty(s.n)
        self.slot = np.empty(s.n, dtype=np.intp)

    cdef double ceiling(self, Index o) noexcept nogil:
        """d_s, or less. A swap that costs one point more than `cap` cannot lower the loss, and it
        does not matter by how much. So a far or infinite d_s stays out of the sums."""
        return min(self.s.d_second[o], self.s.d_nearest[o] + self.cap)

    cdef int cover(self, Index lo, Index hi) except -1:
        """Build the table for these candidates."""
        cdef State s = self.s
        cdef Index o
        self.lo, self.hi, self.cap, self.mass = lo, hi, 2 * s.TD, 0
        self.G[lo:hi] = 0
        self.R[:, lo:hi] = 0
        for o in range(s.n):
            self.slot[o], self.low[o], self.high[o] = s.nearest[o], s.d_nearest[o], self.ceiling(o)
            self.sweep.put(o, self.low[o], self.high[o], 1, self.slot[o])
            self.mass += self.high[o]
        self.drift = self.sweep.run(SHARES, lo, hi, self.G, self.R) * PER_GROUP * self.mass
        return 0

    cdef int update(self) except -1:
        """Catch up with the swaps made since: take out the old shares and add the new."""
        cdef State s = self.s
        cdef Sweep sweep = self.sweep
        cdef Index o
        cdef double high, mass = self.mass
        for o in range(s.n):
            high = self.ceiling(o)
            if high != self.high[o] or s.d_nearest[o] != self.low[o] or s.nearest[o] != self.slot[o]:
                sweep.put(o, self.low[o], self.high[o], -1, self.slot[o])
                self.slot[o], self.low[o], self.high[o] = s.nearest[o], s.d_nearest[o], high
                sweep.put(o, self.low[o], self.high[o], 1, self.slot[o])
        self.redone += min(sweep.count, s.n) * (self.hi - self.lo)
        if sweep.count > s.n or self.cap > TOO_LOOSE * s.TD or self.drift > TOO_LOOSE * s.n * PER_GROUP * mass:
            sweep.count = 0
            return self.cover(self.lo, self.hi)
        self.mass = total(self.high)
        self.drift += sweep.run(SHARES, self.lo, self.hi, self.G, self.R) * PER_GROUP * (mass + self.mass)
        return 0

    cdef int refresh(self) except -1:
        """Make the table whole and current."""
        return self.update() if self.hi else self.cover(0, self.s.n)

    cdef double error(self) noexcept nogil:
        """How far the table can be from the reference's ΔTD, for any swap that may help."""
        return self.drift + self.s.noise()

    cdef void lowest(self, Index lo, Index hi) noexcept nogil:
        """T[j] = the table's best ΔTD for candidate j."""
        cdef double[::1] T = self.T
        cdef const double[:, ::1] R = self.R
        cdef Index i, j
        for j in range(lo, hi):
            T[j] = INFINITY
        for i in range(self.s.k):
            for j in range(lo, hi):
                T[j] = min(T[j], R[i, j])
        for j in range(lo, hi):
            T[j] = INFINITY if self.s.is_medoid[j] else T[j] + self.G[j]

    # A swap helps if the reference's ΔTD is below -noise. Its entry here is then below
    # -noise + error, which is `drift`.

    cdef object near_best(self):
        """The candidates that may have the best of all swaps."""
        self.lowest(0, self.s.n)
        T = np.asarray(self.T)
        return np.flatnonzero((T < self.drift) & (T <= T.min() + 2 * self.error()))

    cdef object near_best_of_each_slot(self):
        """The candidates that may have the best swap of some slot."""
        T = np.add(self.R, self.G)
        T[:, self.s.M] = INFINITY
        limit = np.minimum(T.min(axis=1, keepdims=True) + 2 * self.error(), self.drift)
        return np.flatnonzero((T <= limit).any(axis=0))

    cdef Index first_hopefuls(self, Index[::1] J) noexcept nogil:
        """Fill J with the next candidates that may help, up to the first that surely does.

        Returns their number, and moves `lo` past the last candidate that it looked at.
        """
        cdef Index count = 0, j, known = self.lo
        while self.lo < self.hi and count < J.shape[0]:
            j = self.lo
            self.lo += 1
            if j == known:
                known = min(j + 32, self.hi)
                self.lowest(j, known)
            if self.T[j] < self.drift:
                J[count] = j
                count += 1
                if self.s.improves(self.T[j] + self.error()):
                    break
        return count
