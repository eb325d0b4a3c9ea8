"""The twins read D by columns. If it is symmetric, they need no transposed copy."""

from cython cimport floating
from cython.parallel cimport prange

from .._base.openmp cimport team_size
from .._base.platform cimport Watch, interrupted, raise_if_interrupted, start_watch
from .state cimport Index


cdef enum:
    TILE = 64


def is_symmetric(const floating[:, ::1] D, int threads):
    """Whether D equals its transpose. Compared tile by tile, to stay in the cache."""
    cdef Index tiles = (D.shape[0] + TILE - 1) // TILE, row, column, differences = 0
    cdef Watch watch = start_watch()
    cdef int team = team_size(threads, D.shape[0] * D.shape[0])
    for row in prange(tiles, nogil=True, num_threads=team, schedule="dynamic"):
        if not interrupted(&watch):
            for column in range(row, tiles):
                differences += tile_differs(D, row * TILE, column * TILE)
    raise_if_interrupted(&watch)
    return differences == 0


cdef bint tile_differs(const floating[:, ::1] D, Index top, Index left) noexcept nogil:
    cdef Index n = D.shape[0], o, j
    cdef bint differs = False
    for o in range(top, min(top + TILE, n)):
        for j in range(left, min(left + TILE, n)):
            differs |= D[o, j] != D[j, o]
    return differs
