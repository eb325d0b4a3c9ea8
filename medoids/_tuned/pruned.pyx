"""The sweep for few features. It computes only the entries of D that can matter.

A column at least d_s from point o gets nothing from it in G, and d_s - d_n in R. That is the same
for all such columns, so this sweep keeps it out of R, and adds it up once for each slot:

    ΔTD(i, j)  = G[j] + R[i, j] + removal[i]
    removal[i] = Σ over o with nearest(o)=i  of  d_s - d_n

Then a point adds nothing to a leaf of columns whose box is out of its reach, and the leaf is
skipped. Copies of a point are one site, and a site has one column.
"""

import numpy as np

from cython.parallel cimport prange
from libc.math cimport INFINITY

from .._base.openmp cimport team_size
from .._base.platform cimport Watch, interrupted, raise_if_interrupted, start_watch
from .._distances.formulas cimport PANEL, choose_kernels
from .._twin.state cimport Index
from .balls cimport Ball, Balls, Space, far_share
from .leaves cimport Leaves, kd_order
from .sweep cimport GAINS, Kernel, Sweep


cdef extern from "_tuned/pruned.h" nogil:
    int sweep_bundle(
        Kernel, const Space *, const Ball *, int count,
        const double *lo, const double *hi, const double *box, double *G, double *R,
    )


cdef enum:
    BRANCH = 8  # Leaves in a thread's task, at most.
    MOST_FEATURES = 8
    VISITS_PER_THREAD = 2000  # Pairs of a ball and a leaf. With fewer, one thread is faster.

choose_kernels()


cdef class PrunedSweep(Sweep):
    """`reached[leaf, i]` says whether R[i] has anything but zeros in that leaf."""

    def __init__(self, D, Index k, int threads):
        points = D.points
        X = points.X[points.distinct]
        assert X.shape[1] <= MOST_FEATURES
        order = kd_order(X)
        rank = np.empty_like(order)
        rank[order] = np.arange(len(order))
        X, sites = X[order], rank[points.sites]
        self.reorders, self.sites, self.places = True, sites, sites.copy()
        self.balls, self.leaves = Balls(points, X, sites, k), Leaves(X)
        self.all_leaves, self.width = self.leaves, self.leaves.count * PANEL
        self.removal, self.reached = np.zeros(k), np.zeros((self.leaves.count, k), dtype=np.uint8)
        weight = self.n if points.weights is None else points.weights.sum()
        self.relative_slack = 2 * points.relative_error
        self.absolute_slack = 2 * points.absolute_error * weight

    cdef PrunedSweep of_boxes(self):
        """A sweep for BUILD with a column for each leaf. Its entries are the least that the leaf's
        box allows, and so are its sums."""
        cdef PrunedSweep boxes = PrunedSweep.__new__(PrunedSweep, self.D, 1, self.threads)
        corners = np.asarray(self.all_leaves.box)
        boxes.balls, boxes.leaves = self.balls, Leaves(corners[:, 0], corners[:, 1])
        boxes.width, boxes.removal = boxes.leaves.count * PANEL, self.removal
        boxes.relative_slack, boxes.absolute_slack = self.relative_slack, self.absolute_slack
        return boxes

    cdef object new_R(self):
        return np.zeros((self.k, self.width))

    cdef int clear(self, Index lo, Index hi, double[::1] G, double[:, ::1] R) except -1:
        """A window of candidates gets leaves of its own."""
        cdef Index leaf, i, c
        G[:] = 0
        if R is None:
            return 0
        self.removal[:] = 0
        for leaf in range(self.leaves.count):
            for i in range(self.k):
                if self.reached[leaf, i]:
                    self.reached[leaf, i] = False
                    for c in range(leaf * PANEL, (leaf + 1) * PANEL):
                        R[i, c] = 0
        if hi - lo == self.n:
            self.leaves, self.places[:] = self.all_leaves, self.sites
        else:
            sites, within = np.unique(self.sites[lo:hi], return_inverse=True)
            X = np.asarray(self.balls.X)[sites]
            order = kd_order(X)
            self.leaves, np.asarray(self.places)[lo:hi] = Leaves(X[order]), order.argsort()[within]
        return 0

    cdef Index run(
        self, Kernel kernel, Index lo, Index hi, double[::1] G, double[:, ::1] R
    ) except -1:
        cdef Index groups = self.gather(), q
        if kernel != GAINS:
            for q in range(self.balls.count):
                self.removal[self.balls.balls[q].slot] += far_share(&self.balls.balls[q])
        self.visit(kernel, np.arange(self.leaves.count, dtype=np.intp), G, R)
        return groups

    cdef Index gather(self) noexcept:
        """Empty the queue into `balls`. Returns the groups that a matrix's sweep would need to
        round as often: a ball may round once in each of G, R and `removal`, and 512 more roundings
        allow for those within a bundle, on numbers that its 32 d_s bound."""
        with nogil:
            self.balls.gather(self.queue, self.count)
        self.count = 0
        return 2 * self.balls.count + 256

    cdef int visit(
        self, Kernel kernel, const Index[::1] wanted, double[::1] G, double[:, ::1] R
    ) except -1:
        """Add the balls' shares to the sums of these leaves."""
        cdef Index count = wanted.shape[0], visits = 0, first
        cdef Index most = count * self.balls.count
        cdef int team = team_size(min(self.threads, count, most // VISITS_PER_THREAD), most)
        cdef Index size = max(1, min(BRANCH, count // (16 * team)))
        cdef Watch watch = start_watch()
        for first in prange(0, count, size, nogil=True, num_threads=team, schedule="dynamic"):
            if not interrupted(&watch):
                visits += self.on_branch(kernel, &wanted[first], min(size, count - first), G, R)
        raise_if_interrupted(&watch)
        self.D.tick(visits * PANEL)
        return 0

    cdef Index on_branch(
        self, Kernel kernel, const Index *wanted, Index size, double[::1] G, double[:, ::1] R
    ) noexcept nogil:
        """`visit` for a few leaves. Returns how often a ball met a leaf."""
        cdef const Space *space = &self.balls.space
        cdef Index features = space.features, visits = 0, met, b, w, leaf, c
        cdef double branch[2 * MOST_FEATURES]
        cdef const Ball *first
        cdef const double *box
        for c in range(features):
            branch[c], branch[features + c] = INFINITY, -INFINITY
            for w in range(size):
                branch[c] = min(branch[c], self.leaves.box[wanted[w], 0, c])
                branch[features + c] = max(branch[features + c], self.leaves.box[wanted[w], 1, c])
        for b in range(self.balls.bundles):
            if not self.balls.may_reach(b, branch):
                continue
            first = &self.balls.balls[self.balls.starts[b]]
            for w in range(size):
                leaf = wanted[w]
                box = &self.leaves.box[leaf, 0, 0]
                if size > 1 and not self.balls.may_reach(b, box):
                    continue
                met = sweep_bundle(
                    kernel, space, first, self.balls.starts[b + 1] - self.balls.starts[b],
                    &self.leaves.lo[leaf, 0, 0], &self.leaves.hi[leaf, 0, 0], box,
                    &G[leaf * PANEL], NULL if kernel == GAINS else &R[first.slot, leaf * PANEL],
                )
                if met and kernel != GAINS:
                    self.reached[leaf, first.slot] = True
                visits += met
        return visits

    cdef void lowest(
        self, const double[::1] G, const double[:, ::1] R, double[::1] T, Index lo, Index hi
    ) noexcept nogil:
        cdef Index leaf, first, last, i, c
        cdef double removal, far
        for leaf in range(lo // PANEL, (hi + PANEL - 1) // PANEL):
            first, last, far = max(lo, leaf * PANEL), min(hi, (leaf + 1) * PANEL), INFINITY
            for c in range(first, last):
                T[c] = INFINITY
            for i in range(self.k):
                removal = self.removal[i]
                if self.reached[leaf, i]:
                    for c in range(first, last):
                        T[c] = min(T[c], R[i, c] + removal)
                else:
                    far = min(far, removal)
            for c in range(first, last):
                T[c] = min(T[c], far) + G[c]

    cdef object entries(self, G, R, J):
        columns = np.take(self.places, J)
        T = np.take(R, columns, axis=1)
        T += np.asarray(self.removal)[:, None]
        T += np.take(G, columns)
        return T
