"""The typed twin of the genetic method. Threads share the losses of a generation."""

import numpy as np

from cython cimport floating
from cython.parallel cimport prange, threadid
from libc.math cimport INFINITY

from .._base.openmp cimport team_size
from .._base.platform cimport Watch, interrupted, raise_if_interrupted, start_watch
from .draws cimport draw, subsample
from .state cimport Index, State, argmin

from ..reference._genetic import CROSSOVER, MUTATION, STRANGER


def genetic(
    const floating[:, ::1] DT, M, rng, Index population, Index generations, log, int threads
):
    """The genetic method. Row p of `sets` is one set of medoids."""
    cdef State s = State(np.asarray(DT), M, log)
    cdef Index n = s.n, k = s.k, p, best
    cdef Index[:, ::1] sets = np.empty((population + 1, k), dtype=np.intp)  # One spare child.
    cdef Index[:, ::1] children = np.empty((population + 1, k), dtype=np.intp)
    cdef double[::1] TD = np.empty(population)
    cdef double[:, ::1] d_nearest = np.empty((threads, n))  # Thread t has row t.
    cdef double TD_best = s.TD
    cdef int team
    cdef Watch watch = start_watch()

    M_best = list(M)
    sets[0] = s.M
    for p in range(1, population):
        sets[p] = subsample(n, k, rng, s.M[:0])
    for _ in range(generations):
        if not s.another_pass():
            break
        team = team_size(threads, population * k * n)
        for p in prange(population, nogil=True, num_threads=team, schedule="guided"):
            if not interrupted(&watch):
                TD[p] = loss(DT, &sets[p, 0], k, &d_nearest[threadid(), 0])
        raise_if_interrupted(&watch)
        best = argmin(&TD[0], population)
        if TD[best] < TD_best:
            TD_best, M_best = TD[best], np.asarray(sets[best]).tolist()
        if TD_best == 0:
            break
        fitness = np.cumsum(TD[best] / np.asarray(TD))
        breed(sets, fitness / fitness[population - 1], children, n, rng)
        sets, children = children, sets
    return TD_best, M_best, State(np.asarray(DT), M_best, log).labels()


cdef double loss(
    const floating[:, ::1] DT, const Index *M, Index k, double *d_nearest
) noexcept nogil:
    cdef Index n = DT.shape[0], i, o
    cdef const floating *column
    cdef double TD = 0
    for o in range(n):
        d_nearest[o] = INFINITY
    for i in range(k):
        column = &DT[M[i], 0]
        for o in range(n):
            d_nearest[o] = min(d_nearest[o], column[o])
    for o in range(n):
        TD += d_nearest[o]
    return TD


cdef int breed(
    const Index[:, ::1] sets, const double[::1] shares, Index[:, ::1] children, Index n, rng
) except -1:
    cdef Index k = sets.shape[1], p, a, b, i, j
    cdef Index[::1] pool = np.empty(2 * k, dtype=np.intp)
    cdef unsigned char[::1] taken = np.zeros(n, dtype=np.uint8)
    cdef const double[::1] uniform
    for p in range(0, shares.shape[0], 2):
        a = first_above(shares, rng.random())
        b = first_above(shares, rng.random())
        if rng.random() < CROSSOVER:
            pool[:k] = sets[a]
            pool[k:] = sets[b]
            uniform = rng.random(4 * k - 1)  # The shuffle's draws, then one for each place.
            for i in range(1, 2 * k):
                j = <Index>(uniform[i - 1] * (i + 1))
                pool[i], pool[j] = pool[j], pool[i]
            for i in range(2 * k):
                if uniform[2 * k - 1 + i] < <double>STRANGER:
                    pool[i] = draw(n, rng)
            take_distinct(pool, sets[a], children[p], taken)
            take_distinct(pool[::-1], sets[b], children[p + 1], taken)
        else:
            children[p] = sets[a]
            children[p + 1] = sets[b]
        mutate(children[p], n, rng)
        mutate(children[p + 1], n, rng)
    return 0


cdef Index first_above(const double[::1] shares, double uniform) noexcept nogil:
    cdef Index p = 0
    while shares[p] <= uniform:  # The last share is 1.
        p += 1
    return p


cdef void take_distinct(
    const Index[:] pool, const Index[::1] parent, Index[::1] child, unsigned char[::1] taken
) noexcept nogil:
    """The first k distinct points of the pool, and then of the parent."""
    cdef Index size = pool.shape[0], place = 0, i = 0, j
    while i < child.shape[0]:
        j = pool[place] if place < size else parent[place - size]
        if not taken[j]:
            child[i], taken[j] = j, True
            i += 1
        place += 1
    for i in range(child.shape[0]):
        taken[child[i]] = False


cdef int mutate(Index[::1] M, Index n, rng) except -1:
    cdef Index i, j
    if M.shape[0] < n and rng.random() < MUTATION:
        i = draw(M.shape[0], rng)
        j = draw(n, rng)
        while holds(M, j):
            j = draw(n, rng)
        M[i] = j
    return 0


cdef bint holds(const Index[::1] M, Index j) noexcept nogil:
    cdef Index i
    for i in range(M.shape[0]):
        if M[i] == j:
            return True
    return False
