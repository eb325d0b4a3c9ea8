"""The types that the starter files use."""

from collections.abc import Callable, Iterable, Sequence

# D[o][j] is the cost of serving point o from medoid j.
Matrix = Sequence[Sequence[float]]

# (nearest, d_nearest, d_second): for each point, a slot and two distances.
Cache = tuple[Sequence[int], Sequence[float], Sequence[float]]

# (slot, removed point, added point, ΔTD)
Swap = tuple[int, int, int, float]

# sample(pool, size) draws `size` distinct points of the pool, or all if it has fewer; ascending.
Sample = Callable[[Iterable[int], int], list[int]]
