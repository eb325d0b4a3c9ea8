"""Types and small steps that the algorithms share."""

from collections.abc import Iterable, Sequence

Matrix = Sequence[Sequence[float]]
Start = tuple[float, list[int]]  # TD, M
Clustering = tuple[float, list[int], list[int]]  # TD, M, C

NULL = -1  # The pseudocode's "null", where an index belongs.


def points(D: Matrix, k: int) -> range:
    """X, the indices of all points, provided that k medoids can be found among them."""
    if not 1 <= k <= len(D):
        raise ValueError(f"k must be from 1 to the number of points, {len(D)}; got {k}.")
    return range(len(D))


def total(terms: Iterable[float]) -> float:
    """Add from left to right. From Python 3.12 on, `sum` rounds differently."""
    result = 0.0
    for term in terms:
        result += term
    return result


def argmin(values: Sequence[float]) -> int:
    """The position of the smallest value, the first on a tie."""
    return values.index(min(values))


def loss(D: Matrix, M: Sequence[int]) -> float:
    """Equation 2: the total deviation TD of all points from their nearest medoids."""
    return total(min(D[o][m] for m in M) for o in range(len(D)))
