from ._state cimport Index


cdef extern from "_kernels.h" nogil:
    ctypedef struct Share:
        const void *row
        double low, high, sign
        Index slot

    enum Kernel:
        SCAN, GAINS, SHARES


cimport cython

@cython.final
cdef class Sweep:
    cdef object D
    cdef const char *data
    cdef Index n, row_bytes, count
    cdef bint single
    cdef int threads
    cdef Share *queue
    cdef Share *groups
    cdef Index[::1] place

    cdef Index group(self) noexcept nogil
    cdef Index run(self, Kernel kernel, Index lo, Index hi, double[::1] G, double[:, ::1] R) except -1

    cdef inline void put(self, Index o, double low, double high, double sign, Index slot) noexcept nogil:
        cdef Share *share = &self.queue[self.count]
        share.row = self.data + o * self.row_bytes
        share.low, share.high, share.sign, share.slot = low, high, sign, slot
        self.count += 1
