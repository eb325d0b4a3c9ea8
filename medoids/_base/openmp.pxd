cdef int team_size(Py_ssize_t wanted, double entries) noexcept nogil
