"""The tuned path: the table shortlists, the exact sums decide, the twin's State makes the swap.

D is the matrix as an array, or a `Computed` of _data/computed.py.
"""

import numpy as np

from libc.math cimport INFINITY

from .._twin.best_swap cimport Best, blank
from .._core cimport swap_all
from .batches cimport BatchSweep
from .exact_by_column cimport ExactByColumn
from .exact_sums cimport Exact
from .floors cimport Floors, steps_with_floors
from .pruned cimport PrunedSweep
from .._twin.state cimport NULL_INDEX, Index, State, argmin
from .sweep cimport Sweep
from .table cimport Gains, Table


cdef enum:
    NARROWEST = 64  # FasterPAM's window, in columns.


cdef Sweep new_sweep(D, Index k, int threads):
    """The sweep for this source of rows: an array, or a `Computed` matrix."""
    if isinstance(D, np.ndarray):
        return Sweep(D, k, threads)
    return BatchSweep(D, k, threads) if D.points is None else PrunedSweep(D, k, threads)


cdef Exact new_exact(Sweep sweep, Index capacity):
    return (Exact if isinstance(sweep.D, np.ndarray) else ExactByColumn)(sweep, capacity)


cdef Index first_medoid(Sweep sweep, Exact exact) except -1:
    """Algorithm 1, lines 1 to 5, where no input check has summed the columns."""
    if not isinstance(sweep, PrunedSweep):
        return sweep.scan()[0].argmin()
    # Beside a medoid that is farther than any point, the best gain is the least column sum.
    cdef Floors floors = Floors(sweep, sweep.D.points.farthest())
    J = floors.shortlist(np.zeros(sweep.n, dtype=np.uint8))
    return J[(<ExactByColumn>exact).sums(J).argmin()]


def build(D, Index k, int threads, column_sums):
    """BUILD's medoids. A matrix's input check has line 4's column sums, which give the first."""
    cdef Sweep sweep = new_sweep(D, 1, threads)
    cdef Exact exact = new_exact(sweep, 1)
    M = [first_medoid(sweep, exact) if column_sums is None else int(column_sums.argmin())]
    if k == 1:
        return M
    cdef Index lazy = steps_with_floors(sweep)
    cdef Gains gains = (Floors if lazy > 1 else Gains)(sweep, exact[M[0]])
    cdef unsigned char[::1] is_medoid = np.zeros(sweep.n, dtype=np.uint8)
    # A point's ΔTD only ever rises, rounding included. So its last exact value is a floor, and
    # ties that a new medoid did not touch need not be summed again.
    floor = np.full(len(D), -INFINITY)
    while True:
        is_medoid[<Index>M[len(M) - 1]] = True
        J = gains.shortlist(is_medoid)
        if len(J) > 1:
            lead = J[[floor[J].argmin()]]
            floor[lead] = exact.gains(gains.d_nearest, lead)
            rivals = J[(floor[J] < floor[lead]) | (floor[J] == floor[lead]) & (J < lead)]
            floor[rivals] = exact.gains(gains.d_nearest, rivals)
        M.append(int(J[floor[J].argmin()]))
        if len(M) == k:
            return M
        gains.serve(exact[M[len(M) - 1]])
        if 1 < lazy == len(M) and k > 2 * lazy:
            gains = Gains(sweep, gains.d_nearest)


cdef Table new_table(D, M, log, int threads):
    """An empty table, with a State whose columns come through an Exact."""
    cdef Sweep sweep = new_sweep(D, len(M), threads)
    d_medoid = D.take(M, axis=1).astype(np.float64, copy=False)
    return Table(sweep, State(new_exact(sweep, len(M)), M, log, d_medoid))


def fastpam1(D, M, log, int threads):
    """FastPAM1."""
    cdef Table table = new_table(D, M, log, threads)
    cdef State s = table.s
    cdef Exact exact = s.DT
    while s.another_pass() and s.TD > 0:
        table.refresh()
        J = table.near_best()
        if len(J) == 0:
            break
        ΔTD = exact.swaps(s, J).T
        i, c = divmod(ΔTD.argmin(), len(J))  # On a tie the first: smallest i, then smallest j.
        if not s.improves(ΔTD[i, c]):
            break
        s.swap(i, J[c], ΔTD[i, c])
    return s.clustering(s.TD)


def fastpam2(D, M, log, int threads, double tau):
    """FastPAM2. The table stands in for lines 2 to 15."""
    cdef Table table = new_table(D, M, log, threads)
    cdef State s = table.s
    cdef Exact exact = s.DT
    cdef Best[::1] best
    cdef Index i, c
    while s.another_pass() and s.TD > 0:
        table.refresh()
        J = table.near_best_of_each_slot()
        if len(J) == 0:
            break
        ΔTD = exact.swaps(s, J).T
        if not s.improves(ΔTD.min()):
            break
        best = blank(s.k, 0)
        for i, c in enumerate(ΔTD.argmin(axis=1)):
            if s.improves(ΔTD[i, c]):
                best[i] = Best(ΔTD[i, c], i, J[c])
        swap_all(s, best, tau, s.TD, table.sweep.threads)
    return s.clustering(s.TD)


def fasterpam(D, M, log, int threads):
    """FasterPAM. At first it swaps too often to keep a whole table up to date, so the table is a
    window that moves along the candidates, and widens as swaps grow rare."""
    cdef Table table = new_table(D, M, log, threads)
    cdef State s = table.s
    cdef Index width = NARROWEST, x_last = NULL_INDEX, end, start, stop, j
    cdef bint swapped
    while s.another_pass():
        swapped, start = False, 0
        end = s.n if x_last == NULL_INDEX else x_last
        while start < end and s.TD > 0:
            if width < s.n:
                table.cover(start, min(start + width, end))
            elif table.hi - table.lo < s.n:
                table.cover(0, s.n)  # From now on it stays whole.
            table.redone, stop = 0, min(table.hi, end)
            j = swap_eagerly(table, start, stop)
            if j != NULL_INDEX:
                x_last, end, swapped = j, s.n, True
            start = stop
            if width < s.n and table.redone * 2 > s.n * width:
                width = max(width // 2, NARROWEST)
            elif width < s.n and table.redone * 4 < s.n * width:
                width *= 2
        if not swapped:
            break
    return s.clustering(s.TD)


cdef Index swap_eagerly(Table table, Index start, Index stop) except -2:
    """Make FasterPAM's swaps for these candidates. Returns the last point swapped in."""
    cdef State s = table.s
    cdef Exact exact = s.DT
    cdef Index x_last = NULL_INDEX, c, i
    cdef double[:, ::1] ΔTD
    while J := table.hopefuls(start, stop):
        ΔTD, start = exact.swaps(s, np.array(J, dtype=np.intp)), J[len(J) - 1] + 1
        for c in range(len(J)):
            i = argmin(&ΔTD[c, 0], s.k)
            if s.improves(ΔTD[c, i]):
                s.swap(i, J[c], ΔTD[c, i])
                x_last, start = J[c], J[c] + 1
                if table.hi - table.lo < s.n:
                    table.lo = start  # A window never looks back.
                if table.lo < table.hi:
                    table.update()
                break
    return x_last
