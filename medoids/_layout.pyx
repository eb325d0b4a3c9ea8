"""What the input check and the twins need to know about a matrix and about this build."""

from cython cimport floating
from cython.parallel cimport prange

from ._platform cimport (
    HAS_OPENMP,
    Watch,
    interrupted,
    omp_get_max_threads,
    raise_if_interrupted,
    start_watch,
)
from ._state cimport Index


cdef enum:
    TILE = 64

OPENMP = HAS_OPENMP


def max_threads():
    """OpenMP's own default, which OMP_NUM_THREADS and threadpoolctl set."""
    return omp_get_max_threads()


def is_symmetric(const floating[:, ::1] D, int threads):
    """Whether D equals its transpose. Compared tile by tile, to stay in the cache."""
    cdef Index tiles = (D.shape[0] + TILE - 1) // TILE, row, column, differences = 0
    cdef Watch watch = start_watch()
    for row in prange(tiles, nogil=True, num_threads=threads, schedule="dynamic"):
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
