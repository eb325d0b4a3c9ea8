cimport cython

from ._state cimport Index, State


@cython.final
cdef class Exact:
    cdef object D, kept
    cdef dict place
    cdef int threads

    cdef object gains(self, d_nearest, J)
    cdef object changes(self, State s, J)
