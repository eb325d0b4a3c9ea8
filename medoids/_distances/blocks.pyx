"""Fills blocks of the matrix by the direct formula, tile by tile, with threads."""

import numpy as np

from cython cimport floating
from cython.parallel cimport prange

from .._base.openmp cimport team_size
from .._base.platform cimport Watch, interrupted, raise_if_interrupted, start_watch
from .formulas cimport ARC, EUCLIDEAN, MANHATTAN, PANEL, SQUARED, Formula, choose_kernels, to_panels

ctypedef Py_ssize_t Index

cdef enum:
    HEIGHT = 32  # A tile's rows. A multiple of PANEL.
    WIDTH = 256  # Its columns, at most.
    CACHED = 4096  # The coordinates of a tile's columns, to fit in the fastest cache.

FORMULAS = {"euclidean": EUCLIDEAN, "sqeuclidean": SQUARED, "cityblock": MANHATTAN, "arc": ARC}

choose_kernels()


def as_panels(X):
    """The rows of X as [panel, feature, lane], in float64. The last row fills any spare lanes."""
    cdef Index count = (len(X) + PANEL - 1) // PANEL
    padded = X.take(np.arange(count * PANEL), axis=0, mode="clip")
    room = np.empty(padded.size + 8)  # To start at a cache line.
    panels = room[-room.ctypes.data % 64 // 8 :][: padded.size].reshape(count, -1, PANEL)
    panels[...] = padded.reshape(count, PANEL, -1).transpose(0, 2, 1)
    return panels


def fill(
    floating[:, ::1] D,
    Formula formula,
    const double[:, ::1] A,
    const double[:, :, ::1] panels,
    int threads,
    Index mirrored_from=-1,
):
    """D[o, j] = the distance from A[o] to point j of the panels.

    With `mirrored_from`, D is the whole square, and A its points from that one on, a multiple of
    32. Then only their pairs with later points are computed, and each is written twice.
    """
    cdef Index bands = (A.shape[0] + HEIGHT - 1) // HEIGHT, band
    cdef Watch watch = start_watch()
    cdef int team = team_size(threads, D.shape[1] * A.shape[0] * A.shape[1])
    for band in prange(bands, nogil=True, num_threads=team, schedule="dynamic"):
        fill_band(D, formula, A, panels, band * HEIGHT, mirrored_from, &watch)
    raise_if_interrupted(&watch)


cdef void fill_band(
    floating[:, ::1] D,
    Formula formula,
    const double[:, ::1] A,
    const double[:, :, ::1] panels,
    Index first,
    Index mirrored_from,
    Watch *watch,
) noexcept nogil:
    cdef double tile[HEIGHT][WIDTH + 8]  # Rows a power of two apart would thrash the cache.
    cdef Index features = A.shape[1], height = min(HEIGHT, A.shape[0] - first)
    cdef Index step = PANEL * max(1, min(WIDTH, CACHED // features) // PANEL)
    cdef Index top = first + max(mirrored_from, 0), left = 0 if mirrored_from < 0 else top
    cdef Index width, count, o, j
    while left < D.shape[1] and not interrupted(watch):
        width = min(step, D.shape[1] - left)
        count = (width + PANEL - 1) // PANEL
        for o in range(height):
            to_panels(
                formula, features, &A[first + o, 0], &panels[left // PANEL, 0, 0], count, tile[o]
            )
            for j in range(width):
                D[top + o, left + j] = <floating>tile[o][j]
        if mirrored_from >= 0:
            for j in range(width):
                for o in range(height):
                    D[left + j, top + o] = <floating>tile[o][j]
        left += step
