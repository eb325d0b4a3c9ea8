"""The best medoids, with a proof, by branch and bound. Not in the paper."""

from collections.abc import Callable, Sequence
from math import ceil, inf

from ._basics import Matrix, loss, total
from ._log import Log
from ._lower_bound import ascend, first_prices, relax

LEAST_GAP = 5e-10  # A bound is a rounded sum, so it can only come within this share of the loss.
EXACT_BELOW = 1e10  # With whole costs and a loss below this, rounding up closes that gap.


def optimal(
    D: Matrix,
    M: Sequence[int],
    fixed: Sequence[int] = (),
    gap: float = 0.0,
    stop: Callable[[], bool] = lambda: False,
    log: Log | None = None,
) -> tuple[float, list[int], float]:
    """The lowest loss TD of len(M) medoids, those medoids, and a lower bound that proves it.

    The search starts from M, which includes `fixed`. It ends when the bound is within the share
    `gap` of TD, or when `stop()` is true. D may be rectangular and may hold inf. The bound is inf
    if no medoids reach every point. A `log` counts the branches, which may be exponentially many.
    """
    k, TD, M, log = len(M), loss(D, M), list(M), log or Log()
    whole = all(d == inf or d % 1 == 0 for row in D for d in row)
    too_much = 2 * total(max((d for d in row if d < inf), default=0.0) for row in D) or 1.0

    def goal() -> float:
        """A branch whose bound is this high holds nothing that we need."""
        if TD == inf:
            return too_much
        if whole and gap == 0 and TD < EXACT_BELOW:
            return TD
        return TD * (1 - max(gap - 1e-12, LEAST_GAP))  # Just inside `gap`, for the rounding.

    def rounded(value: float) -> float:
        """With whole costs the loss is whole, so a bound of 6.2 is a bound of 7."""
        return float(ceil(value)) if whole else value

    free = [j for j in range(len(D[0])) if j not in fixed]
    branches = [(0.0, list(fixed), free, first_prices(D, M))]
    steps = 300  # The first branch starts from poor prices; the others from their parent's.
    while branches and not stop() and log._another_pass():
        bound, opened, free, λ = branches.pop()
        if bound >= goal():
            continue
        r = ascend(D, relax(D, k, λ, opened, free), opened, min(TD, too_much), steps, stop)
        bound, steps = max(bound, rounded(r.value)), 40
        if loss(D, r.M) < TD:
            TD, M = loss(D, r.M), r.M
        if len(opened) == k or len(opened) + len(free) == k:
            continue  # r.M was the only choice.
        # Another candidate must replace a chosen one. Drop it if that lifts the bound to the goal.
        chosen, last = r.M[len(opened) :], r.ρ[r.M[-1]]
        others = [j for j in free if j not in chosen]
        others = [j for j in others if rounded(r.value + r.ρ[j] - last) < goal()]
        # Split on the chosen candidate that saves most: either it is a medoid, or it is not.
        j, rest = chosen[0], chosen[1:] + others
        if others:
            branches.append((bound, opened, rest, r.λ))
            branches.append((bound, [*opened, j], rest, r.λ))
    bound = min([goal()] + [branch[0] for branch in branches])
    return TD, M, inf if TD == inf and bound == too_much else bound
