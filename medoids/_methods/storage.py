"""Whether a call holds its matrix, or computes the rows as they are needed."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from .._base import arguments
from .._base.annotations import Store
from .._base.memory import require_room
from .._base.progress import bar
from .._data.computed import Computed, computed
from .._data.features import Features
from .._data.problem import Problem
from .._input.containers import n_columns
from .._input.matrix import Matrix
from .._metrics.direct import DIRECT
from .catalogue import OFFERED, STARTS
from .settings import Settings

# The rule for "auto", as docs/large-data.md states it.
FASTER_FROM = 2000  # Points. From here on the pruned sweep beats the matrix,
FEW_FEATURES = 4  # on this many features at most (on exactly so many, from 5 times the points),
FEWEST_MEDOIDS = 8  # with this many medoids for each run,
POINTS_PER_MEDOID = 25  # and this many points for each medoid.
MOST_POINTS = 500_000  # On so few features, this many points are a matter of minutes.
MOST_WORK = 5e11  # On other data, so is this much of n² × (features + 20).


def dissimilarities(
    p: Problem, how: Settings, store_matrix: Store, S: Sequence[int] | None = None
) -> Matrix | Computed:
    """What the starts and searches read: of the sample S, or of all points."""
    store, data = arguments.store(store_matrix), p.data
    if not isinstance(data, Features):  # The caller has stored it already.
        return p.matrix(S)
    obstacle = _why_it_needs_the_matrix(how)
    if store is False:
        if obstacle:
            raise ValueError(f"store_matrix=False cannot be honoured: {obstacle}")
        return computed(p, data, S)
    n = p.n if S is None else len(S)
    if n < FASTER_FROM:
        return p.matrix(S)
    if obstacle:
        _require_room(p, data, n, _remedy(how))
        return p.matrix(S)

    try:
        _require_room(p, data, n, _remedy(how))
        refusal = None
    except MemoryError as error:
        refusal = error
    if store is None:
        if pruning_pays(data) and n <= MOST_POINTS and (refusal or _suits_pruning(p, how, n)):
            if (D := computed(p, data, S)).points is not None:
                return D
            p.data = data
        work = n * n * (n_columns(data.rows) + 20)
        if refusal and work <= MOST_WORK and not callable(data.metric.metric):
            return computed(p, data, S)
    if refusal:
        raise refusal
    return p.matrix(S)


def pruning_pays(data: Features) -> bool:
    """Whether such data is clustered sooner without its matrix, and with the very same answer."""
    features = n_columns(data.rows)
    enough = FASTER_FROM * (5 if features == FEW_FEATURES else 1)
    return _may_prune(data) and features <= FEW_FEATURES and data.n >= enough


@contextmanager
def counting(p: Problem, D: Matrix | Computed) -> Iterator[None]:
    """With progress=True, a bar of the dissimilarities that are computed meanwhile."""
    with bar(p.progress and isinstance(D, Computed), "Dissimilarities", "pairs") as tick:
        if isinstance(D, Computed):
            D.tick = tick
        yield


def _why_it_needs_the_matrix(how: Settings) -> str:
    """The cause and the remedy, or nothing if this call can do without."""
    if "tuned" not in OFFERED[how.method] and how.method not in STARTS:
        return (
            f"{how.method} reads the whole matrix in every pass. Use fastpam1, which needs no "
            "matrix and gives PAM's answer, or leave store_matrix out."
        )
    if how.impl != OFFERED[how.method][-1]:
        return (
            f"impl={how.impl!r} reads a stored matrix. Leave store_matrix out, or use "
            f"impl={OFFERED[how.method][-1]!r}, which needs the compiled modules."
        )
    return ""


def _remedy(how: Settings) -> str:
    """For a matrix that does not fit."""
    if how.method in ("clara", "fastclara"):
        return "Lower sample_size."
    has_a_way = how.method == "alternating" or not _why_it_needs_the_matrix(how)
    return (
        f"To do without it, {'pass' if has_a_way else 'use fastpam1 with'} store_matrix=False: "
        "the time still grows as n². "
        "For a close answer in linear time, give the feature rows to fastclara(X, k, metric=...)."
    )


def _may_prune(data: Features) -> bool:
    name = data.metric.metric
    return isinstance(name, str) and name in (*DIRECT, "haversine") and not data.metric.params


def _suits_pruning(p: Problem, how: Settings, n: int) -> bool:
    """Few medoids leave little to skip, and restarts share a matrix. Very many medoids, or Park and
    Jun's start, read much of the matrix whatever is skipped."""
    if how.method in STARTS:
        return how.method != "park-jun" and p.k * POINTS_PER_MEDOID <= n
    start = how.init if isinstance(how.init, str) else None
    runs = how.n_init if start and STARTS[start].random else 1
    return start != "park-jun" and FEWEST_MEDOIDS * runs <= p.k <= n / POINTS_PER_MEDOID


def _require_room(p: Problem, data: Features, n: int, remedy: str) -> None:
    """Refuse unless `p.matrix` has room for the matrix of n points, and for its copies."""
    itemsize = data.metric.dtype(data.fetch(p.active[:1])).itemsize
    side = data.n if n == p.n else n
    copies = itemsize * (side > n) + 8 * (p.weights is not None)
    what = f"The {side:,} × {side:,} matrix of dissimilarities"
    if copies:
        what += ", with its copy,"
    require_room(side**2 * itemsize + n**2 * copies, what, remedy)
