"""The cached distances that the pseudocode takes for granted (Section 2.2), and Equation 4."""

from collections.abc import Sequence
from math import inf

from ._basics import Matrix, argmin, points, total
from ._log import Log


def noise(n: int, TD: float) -> float:
    """More than rounding can do to a sum of n changes in the loss TD."""
    return n * 2.0**-50 * TD


class State:
    """The current medoids, with each point's nearest and second nearest among them."""

    def __init__(self, D: Matrix, M: Sequence[int], log: Log | None = None) -> None:
        self.D, self.M, self.X = D, list(M), points(D, len(M))
        if len({m for m in M if m in self.X}) != len(M):
            raise ValueError(f"M must hold distinct indices from 0 to {len(D) - 1}; got {self.M}.")
        self.log = log or Log()
        self.is_medoid = [o in self.M for o in self.X]
        columns = [[D[o][m] for o in self.X] for m in self.M]
        self.d_medoid = [list(row) for row in zip(*columns, strict=True)]  # [o][i] is D[o][M[i]].
        self.nearest = [0] * len(D)
        self.d_nearest = [0.0] * len(D)
        self.d_second = [0.0] * len(D)
        self.assign()

    def assign(self) -> None:
        """Compute the cache of every point."""
        for o in self.X:
            self.rank(o)
        self.TD = total(self.d_nearest)

    def rank(self, o: int) -> None:
        """Find the nearest and the second nearest medoid of point o."""
        d = list(self.d_medoid[o])
        self.nearest[o] = argmin(d)
        self.d_nearest[o] = d.pop(self.nearest[o])
        # Departure (k=1): with one medoid, the second nearest is infinitely far.
        self.d_second[o] = min(d, default=inf)

    def swap(self, i: int, j: int, ΔTD: float) -> None:
        """Put point j in slot i, and bring the cache up to date."""
        self.log._record(i, self.M[i], j, ΔTD)
        self.is_medoid[self.M[i]], self.is_medoid[j] = False, True
        self.M[i] = j
        for o in self.X:
            d_old, d_new = self.d_medoid[o][i], self.D[o][j]
            self.d_medoid[o][i] = d_new
            if min(d_old, d_new) <= self.d_second[o]:  # Otherwise neither is among o's two nearest.
                self.rank(o)
        self.TD = total(self.d_nearest)

    def improves(self, ΔTD: float) -> bool:
        """The pseudocode's "ΔTD < 0"."""
        # Departure (noise): a gain must exceed the rounding error of the sum that gave it.
        # Then the true loss falls with every swap, and no search can go round in circles.
        return ΔTD < -noise(len(self.X), self.TD)

    def another_pass(self) -> bool:
        """The pseudocode's "repeat": true unless a cap on the passes is reached."""
        return self.log._another_pass()

    def non_medoids(self) -> list[int]:
        """The candidates x_j, ascending."""
        return [j for j in self.X if not self.is_medoid[j]]

    def labels(self) -> list[int]:
        """C: each point's nearest slot. A medoid keeps its own, even beside a duplicate."""
        C = list(self.nearest)
        for i, m in enumerate(self.M):
            C[m] = i
        return C

    def Δ(self, o: int, i: int, j: int) -> float:
        """Equation 4: the change in point o's cost when point j takes slot i."""
        if i == self.nearest[o]:
            return min(self.D[o][j], self.d_second[o]) - self.d_nearest[o]
        return min(self.D[o][j] - self.d_nearest[o], 0.0)

    def change(self, i: int, j: int) -> float:
        """Equation 3: ΔTD when point j takes slot i. Algorithm 2, lines 5 and 6."""
        ΔTD = -self.d_nearest[j]
        for o in self.X:
            if o != j:
                ΔTD += self.Δ(o, i, j)
        return ΔTD

    def changes(self, j: int) -> list[float]:
        """ΔTD for point j in each slot, at the cost of one. Algorithm 3, lines 4 to 12."""
        ΔTD = [-self.d_nearest[j]] * len(self.M)
        for o in self.X:
            if o != j:
                d_oj, n, d_n = self.D[o][j], self.nearest[o], self.d_nearest[o]
                if d_oj < d_n:
                    ΔTD = [ΔTD_i + (d_oj - d_n) for ΔTD_i in ΔTD]
                else:
                    ΔTD[n] += min(d_oj, self.d_second[o]) - d_n
        return ΔTD
