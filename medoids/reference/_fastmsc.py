"""The ideas of FastPAM, for the medoid silhouette, by Lenssen and Schubert: FastMSC and FasterMSC
(2022), and DynMSC ("Medoid silhouette clustering with automatic cluster number selection", 2024).
"""

from collections.abc import Mapping, Sequence

from ._basics import NULL, Matrix
from ._log import Log
from ._silhouette_state import Scored, SilhouetteState, Weights


def fastmsc(
    D: Matrix, M: Sequence[int], log: Log | None = None, w: Weights = None, fixed: int = 0
) -> Scored:
    """The swaps of :func:`pammedsil`, with a candidate tried in all slots at once. O(n²) a pass."""
    s = SilhouetteState(D, M, log, w, fixed)
    while s.another_pass():
        gains = {}
        for j in s.non_medoids():
            gains_j = s.gains(j)
            for i in s.slots:
                gains[i, j] = gains_j[i]
        if not s.swap_best(gains):
            break
    return s.medoid_silhouette(s.M), s.M, s.labels()


def fastermsc(
    D: Matrix, M: Sequence[int], log: Log | None = None, w: Weights = None, fixed: int = 0
) -> Scored:
    """Go round the candidates, and make each one's best swap at once. About O(n²) a pass."""
    s = SilhouetteState(D, M, log, w, fixed)
    x_last = NULL
    while s.another_pass():
        swapped = False
        for j in s.X:
            if j == x_last:  # Full circle since the last swap.
                break
            if not s.is_medoid[j]:
                gains_j = s.gains(j)
                if s.swap_best({(i, j): gains_j[i] for i in s.slots}):
                    x_last, swapped = j, True
        if not swapped:
            break
    return s.medoid_silhouette(s.M), s.M, s.labels()


def dynmsc(
    D: Matrix,
    M: Sequence[int],
    k_min: int = 2,
    logs: Mapping[int, Log] | None = None,
    w: Weights = None,
    fixed: int = 0,
) -> dict[int, Scored]:
    """Run :func:`fastermsc`, drop the medoid that is missed least, and repeat down to `k_min`.

    It returns the clustering for each k. `logs` may hold a log for each k.
    """
    found = {}
    for k in range(len(M), k_min - 1, -1):
        found[k] = fastermsc(D, M, logs[k] if logs else None, w, fixed)
        if k > k_min:
            s = SilhouetteState(D, found[k][1], None, w, fixed)
            i = fixed + s.best(s.R[fixed:])
            M = s.M[:i] + s.M[i + 1 :]
    return found
