"""The k-means++ start of Arthur and Vassilvitskii (2007)."""

from bisect import bisect_right
from itertools import accumulate

from ._basics import Matrix, Start, points, total
from ._draws import Random, draw, subsample


def kmeanspp(D: Matrix, k: int, rng: Random) -> Start:
    """Section 3.4: draw each medoid in proportion to its distance from those so far. O(kn).

    The distance is not squared, because the loss is not.
    """
    X = points(D, k)
    M = [draw(len(X), rng)]
    d_nearest = [D[o][M[0]] for o in X]
    for _ in range(1, k):
        running = list(accumulate(d_nearest))
        if running[-1] > 0:
            j = bisect_right([mass / running[-1] for mass in running], rng.random())
        else:  # Only duplicates of medoids are left.
            [j] = subsample(len(X), 1, rng, without=M)
        M.append(j)
        d_nearest = [min(d_nearest[o], D[o][j]) for o in X]
    return total(d_nearest), M
