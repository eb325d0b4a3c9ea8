"""Random choices. Each costs one `rng.random()`, so every implementation sees the same ones."""

from collections.abc import Sequence
from typing import Protocol


class Random(Protocol):
    def random(self) -> float:
        """A uniform number from [0, 1)."""


def draw(n: int, rng: Random) -> int:
    """One of 0, ..., n - 1."""
    return int(rng.random() * n)


def subsample(n: int, size: int, rng: Random, without: Sequence[int] = ()) -> list[int]:
    """`size` of the points 0, ..., n - 1 that are not in `without`, or all of them; ascending.

    This is Floyd's method (Bentley and Floyd, "A sample of brilliance", 1987). It draws ranks
    among the points left, and then steps over the points in `without`.
    """
    left = n - len(without)
    ranks: set[int] = set()
    for top in range(max(left - size, 0), left):
        rank = draw(top + 1, rng)
        ranks.add(top if rank in ranks else rank)

    gaps, passed, S = sorted(without), 0, []
    for rank in sorted(ranks):
        while passed < len(gaps) and gaps[passed] <= rank + passed:
            passed += 1
        S.append(rank + passed)
    return S
