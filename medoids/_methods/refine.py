"""Refinement on all the data, after PAMAE (Song, Lee and Han, 2017).

It is `reference.alternating` with one change that makes it linear in n: only the members nearest
a medoid may replace it.
"""

import numpy as np

from .._base.arrays import Array
from .._base.progress import bar
from .._data.clusters import members_by_label
from .._data.problem import Assigned, Problem

CANDIDATES = 200  # In each cluster.
ROUNDS = 10
WORTHWHILE = 0.01  # A round that gains less than this share is the last, as gains fall fast.


def refine(p: Problem, M: list[int], assigned: Assigned) -> tuple[list[int], Assigned]:
    """Medoids that are no worse than M, and their assignment."""
    weights = np.ones(p.data.n) if p.weights is None else p.weights
    TD = p.loss(assigned[1])
    with bar(p.progress, "Refinement", "rounds") as tick:
        for _ in range(ROUNDS):
            C, d = assigned
            candidates = _nearest_members(p, M, C, d)
            stay = [np.array([m]) for m in p.fixed]
            costs = p.data.costs(C, weights, stay + [p.active[J] for J in candidates])[len(stay) :]
            M_new = [int(J[cost.argmin()]) for J, cost in zip(candidates, costs, strict=True)]
            tick(1)
            if M_new == M:
                break
            assigned_new = p.assign(M_new)
            TD_new = p.loss(assigned_new[1])
            if (gain := TD - TD_new) > 0:
                M, assigned, TD = M_new, assigned_new, TD_new
            if gain <= WORTHWHILE * TD:
                break
    return M, assigned


def _nearest_members(p: Problem, M: list[int], C: Array, d: Array) -> list[Array]:
    """For each slot: its medoid first, so that it wins a tie, then the members nearest to it."""
    found, C, d = [], C[p.active], d[p.active]
    for m, members in zip(M, members_by_label(C)[len(p.fixed) :], strict=True):
        others = members[members != m]
        if len(others) > CANDIDATES:
            others = others[d[others] <= np.partition(d[others], CANDIDATES)[CANDIDATES]]
        found.append(np.append(m, others[np.argsort(d[others], kind="stable")[:CANDIDATES]]))
    return found
