"""The compiled form of `by_column.in_numpy`. Each pair adds its terms in the order of the columns.

Both sets of rows come transposed, so that the inner loops run along memory and vectorise.
"""

from cython.parallel cimport prange
from libc.math cimport INFINITY, isnan, sqrt

from .._base.openmp cimport team_size


cdef extern from "_metrics/by_column_terms.h" nogil:
    bint choose_kernels()
    void add_terms(
        int rule, double a, const double *b, double range, double w,
        double *total, double *weight, Py_ssize_t width,
    )


choose_kernels()

cdef enum:  # as in by_column.py
    MEAN, SUM, ROOT

cdef enum:  # The size of one thread's tile, which stays in its cache.
    HEIGHT = 64
    WIDTH = 256

ctypedef struct Job:
    const double *A  # A[c * m + o] is column c of row o
    const double *B  # B[c * n + j]
    const int *rules
    const double *ranges
    const double *weights
    double *D
    Py_ssize_t m, n, n_columns
    int finish
    bint mirror


cdef bint share_a_column(const Job *job, Py_ssize_t o, Py_ssize_t j) noexcept nogil:
    cdef Py_ssize_t c
    for c in range(job.n_columns):
        if job.weights[c] != 0 and not isnan(job.A[c * job.m + o] - job.B[c * job.n + j]):
            return True
    return False


cdef bint fill_row(const Job *job, Py_ssize_t o, Py_ssize_t left, Py_ssize_t width) noexcept nogil:
    """D[o, left : left + width]. Says whether all of it is finite."""
    cdef double total[WIDTH]
    cdef double weight[WIDTH]
    cdef double *out = job.D + o * job.n + left
    cdef double a, all_weight = 0
    cdef Py_ssize_t c, j
    cdef bint finite = True
    for j in range(width):
        total[j] = weight[j] = 0
    for c in range(job.n_columns):
        a = job.A[c * job.m + o]
        all_weight += job.weights[c]
        if job.weights[c] != 0 and not isnan(a):
            add_terms(
                job.rules[c], a, job.B + c * job.n + left, job.ranges[c], job.weights[c],
                total, weight, width,
            )
    if job.finish == MEAN:
        for j in range(width):
            out[j] = total[j] / weight[j]
    else:
        for j in range(width):
            a = total[j] * (all_weight / weight[j])
            out[j] = sqrt(a) if job.finish == ROOT else a
    for j in range(width):
        if not out[j] < INFINITY:
            if weight[j] == 0 and share_a_column(job, o, left + j):
                out[j] = 0
            else:
                finite = False
    return finite


cdef bint fill_tile(
    const Job *job, Py_ssize_t top, Py_ssize_t bottom, Py_ssize_t left
) noexcept nogil:
    """With `mirror`, compute only from the diagonal on, and copy that to the other triangle."""
    cdef Py_ssize_t o, j, first, right = min(left + WIDTH, job.n)
    cdef bint finite = True
    for o in range(top, bottom):
        first = max(left, o) if job.mirror else left
        if first < right and not fill_row(job, o, first, right - first):
            finite = False
    if job.mirror:
        for j in range(left, right):
            for o in range(top, min(bottom, j)):
                job.D[j * job.n + o] = job.D[o * job.n + j]
    return finite


def fill(
    const double[:, ::1] AT, const double[:, ::1] BT,
    const int[::1] rules, const double[::1] ranges, const double[::1] weights, int finish,
    double[:, ::1] D, Py_ssize_t start, Py_ssize_t stop, bint mirror, int threads,
):
    """Write rows `start` to `stop` of D, and say whether they are all finite."""
    cdef Job job = Job(
        &AT[0, 0], &BT[0, 0], &rules[0], &ranges[0], &weights[0], &D[0, 0],
        AT.shape[1], BT.shape[1], AT.shape[0], finish, mirror,
    )
    cdef Py_ssize_t across = (job.n + WIDTH - 1) // WIDTH
    cdef Py_ssize_t down = (stop - start + HEIGHT - 1) // HEIGHT
    cdef Py_ssize_t tile, top, failures = 0
    cdef int team = team_size(threads, (stop - start) * job.n * AT.shape[0])
    for tile in prange(down * across, nogil=True, schedule="dynamic", num_threads=team):
        top = start + tile // across * HEIGHT
        failures += not fill_tile(&job, top, min(top + HEIGHT, stop), tile % across * WIDTH)
    return failures == 0
