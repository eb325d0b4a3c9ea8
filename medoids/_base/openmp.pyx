"""What this build knows about OpenMP, and how many threads a loop can count on right now.

A parallel loop ends when its last thread does. On a busy machine that thread may wait milliseconds
for a core, and a call has thousands of loops that are shorter than that. So before a short loop we
call the roll. If threads keep answering late, the whole process uses half as many for a while.
"""

from cython.parallel cimport prange

from .platform cimport HAS_OPENMP, omp_get_max_threads, seconds

OPENMP = HAS_OPENMP

cdef double LONG = 4e6  # A thread with so many entries to read can afford one wait.
cdef double OFTEN = 0.001, SOON = 0.05, LONGEST_REST = 2  # In seconds, like the times below.

# Calls from several Python threads share these without a lock. At worst a team has the wrong size.
cdef double late = 0.001
cdef double called = 0  # When the roll was last called.
cdef double missed = 0, lost = 0  # When a thread was last late, and the recent delays in all.
cdef double rest = 0  # For so long after that, a team has at `most` so many threads.
cdef int most = 1


def max_threads():
    """OpenMP's own default, which OMP_NUM_THREADS and threadpoolctl set."""
    return omp_get_max_threads()


def set_patience(double patience):
    """For tests: forget the past, and from now on wait so many seconds for a thread."""
    global late, called, missed, rest
    late, called, missed, rest = patience, 0, 0, 0


def team_for(wanted, entries):
    """`team_size`, for tests."""
    return team_size(wanted, entries)


cdef int team_size(Py_ssize_t wanted, double entries) noexcept nogil:
    """The threads for a loop over about so many entries: from 1 up to `wanted`."""
    global called, missed, lost, rest, most
    if wanted <= 1 or entries > LONG * wanted:
        return max(wanted, 1)
    cdef double now = seconds(), taken
    cdef int team = min(wanted, most) if 0 <= now - missed < rest else wanted
    if team == 1 or 0 <= now - called < OFTEN:
        return team
    while team > 1:
        taken = roll_call(team)
        called = seconds()
        if taken < late:
            break
        if now - missed > 2 * rest + SOON:  # The last delay was long ago.
            lost = rest = 0
        missed, lost = called, lost + taken
        if lost < 10 * late:  # Even an idle machine can be slow to wake a thread.
            break
        team = most = team // 2
        rest = min(4 * rest + taken, LONGEST_REST)
    return team


cdef double roll_call(int team) noexcept nogil:
    """The seconds that so many threads take over a loop with no work in it."""
    cdef double began = seconds()
    cdef int _thread
    for _thread in prange(team, num_threads=team, schedule="static"):
        seconds()  # The compiler would drop an empty loop.
    return seconds() - began
