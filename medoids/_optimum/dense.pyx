"""The loops of `costs.Dense`. Client o pays weights[o] * D[o, j] at site j.

Threads share out the sites, so each sum is added in one order, however many there are.
"""

import os

import numpy as np

from cpython.mem cimport PyMem_Free, PyMem_Malloc
from cython cimport floating
from cython.parallel cimport prange

from .._base.openmp cimport team_size
from .._base.platform cimport Watch, interrupted, raise_if_interrupted, start_watch
from .lists cimport Index, rank


cdef extern from "_optimum/dense.h" nogil:
    ctypedef struct Row:
        const void *costs
        double weight, price, reach

    bint cpu_is_wide()
    void sweep_rows(bint single, bint wide, const Row *, Index lo, Index hi, double *, double *)


cdef bint WIDE = cpu_is_wide() and not os.environ.get("MEDOIDS_NO_AVX2")


def survey(
    const floating[:, ::1] D,
    const double[::1] weights,
    const double[::1] λ,
    const double[::1] reach,
    int threads,
):
    """For every site: ρ, and the number of clients that have it within reach."""
    cdef Index n = D.shape[0], m = D.shape[1], part, o, lo, hi
    cdef double[::1] ρ = np.zeros(m), sizes = np.zeros(m)
    cdef Row *rows = <Row *>PyMem_Malloc((n + 3) * sizeof(Row))
    if not rows:
        raise MemoryError()
    for o in range(n):
        rows[o] = Row(&D[o, 0], weights[o], λ[o], reach[o])
    for o in range(n, n + 3):  # Rows that add nothing, to fill the last four.
        rows[o] = Row(&D[0, 0], 0, 0, 0)
    cdef Watch watch = start_watch()
    cdef int team = team_size(threads, n * m)
    for part in prange(team, nogil=True, num_threads=team, schedule="static"):
        lo, hi = m * part // team, m * (part + 1) // team
        for o in range(0, n, 4):
            if o % 256 == 0 and interrupted(&watch):
                break
            sweep_rows(floating is float, WIDE, &rows[o], lo, hi, &ρ[0], &sizes[0])
    PyMem_Free(rows)
    raise_if_interrupted(&watch)
    return np.asarray(ρ), np.asarray(sizes).astype(np.intp)


def gather(
    const floating[:, ::1] D,
    const double[::1] weights,
    const Index[::1] sites,
    const double[::1] reach,
    const Index[::1] start,
    int[::1] client,
    double[::1] cost,
    int threads,
):
    """Fill the lists of these sites. `start` comes from a survey with the same reach."""
    cdef Index m = sites.shape[0], part, o, s
    cdef Index[::1] end = np.array(start)
    cdef double c
    cdef Watch watch = start_watch()
    cdef int team = team_size(threads, D.shape[0] * m)
    for part in prange(team, nogil=True, num_threads=team, schedule="static"):
        for o in range(D.shape[0]):
            if o % 256 == 0 and interrupted(&watch):
                break
            for s in range(m * part // team, m * (part + 1) // team):
                c = weights[o] * D[o, sites[s]]
                # The second test holds unless another thread of the caller's is changing D.
                if c < reach[o] and end[s] < start[s + 1]:
                    client[end[s]], cost[end[s]] = <int>o, c
                    end[s] += 1
    raise_if_interrupted(&watch)


def nearest(
    const floating[:, ::1] D, const double[::1] weights, const Index[::1] M, double[:, ::1] three
):
    """Lower each client's three lowest costs by those of the sites M."""
    cdef Index o, i
    with nogil:
        for o in range(D.shape[0]):
            for i in range(M.shape[0]):
                rank(&three[o, 0], weights[o] * D[o, M[i]])


def is_whole(const floating[:, ::1] D):
    """Is every finite entry a whole number?"""
    cdef Index o, j
    cdef double c, big = 2.0**52
    cdef bint whole = True
    with nogil:
        for o in range(D.shape[0]):
            for j in range(D.shape[1]):
                c = D[o, j]
                whole &= (c >= big) | ((c + big) - big == c)
            if not whole:
                break
    return whole
