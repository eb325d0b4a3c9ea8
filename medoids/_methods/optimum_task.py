"""What `lower_bound`, `optimal` and `p_median` all come down to, and how each gets there."""

from typing import Any, NamedTuple

import numpy as np

from .._base import arguments
from .._base.annotations import MetricLike, Params
from .._base.arrays import Array
from .._base.memory import copy, require_room
from .._base.threads import choose_threads
from .._data.features import Features
from .._data.load import load, with_matrix
from .._data.problem import Problem
from .._data.weighting import HEADROOM, refuse_overflow, refuse_underflow
from .._input.matrix_costs import read_costs
from .._input.matrix_names import Named
from .._input.row_order import warn_if_reordered
from ..reference import Log
from .catalogue import SEARCHES
from .mend_start import within_reach
from .run_on_matrix import start
from .settings import Settings

_DRAWS = 3  # Clients, for each site of the start.
_FEWER_POINTS = (
    "A bound or a proof needs all of it. Use fewer points, or halve the size with float32. "
    "fastpam1 and fastclara find good medoids without a matrix."
)
_FEWER_SITES = "Give fewer sites in sites=, or merge nearby clients and add up their weights."


class Task(NamedTuple):
    """Open as many `free` columns as `start` has, besides the `fixed`, at the lowest loss."""

    costs: Array  # Clients by sites, in C order: not negative, and inf where out of reach.
    weights: Array
    floor: Array  # The least of each row, weighted.
    fixed: Array
    free: Array  # Ascending.
    start: list[int]
    threads: int
    shift: Array | None = None  # What each client pays on top, weighted: never above 0.


def clustering_task(p: Problem, impl: str) -> Task:
    """Every point is a client, and a site if it has weight. The start is PAM's answer."""
    p.data = with_matrix(p.data, p.n_threads, p.progress, _FEWER_POINTS)
    matrix = p.data.matrix
    M = _pam(p, "python" if impl == "python" else "tuned") if p.k else []
    weights = np.ones(matrix.n) if p.weights is None else np.ascontiguousarray(p.weights)
    costs, diagonal, shift = matrix.given, matrix.given.diagonal().astype(np.float64), None
    if diagonal.min() < 0:  # No entry is below its row's diagonal, so this leaves none below 0.
        costs = copy(costs, np.float64, "A copy of the matrix without its diagonal")
        costs -= diagonal[:, None]
        diagonal, shift = np.zeros(matrix.n), diagonal * weights
    fixed, start = np.array(p.fixed, np.intp), p.active[M].tolist()
    return Task(costs, weights, diagonal * weights, fixed, p.active, start, matrix.threads, shift)


def _pam(p: Problem, impl: str) -> list[int]:
    D, how = p.matrix(), Settings("fastpam1", impl, "build")
    p.require_cache(copies=5)
    M = within_reach(p, start(D, p.k, how), how)
    return list(SEARCHES["fastpam1"].pick(impl)(D, M, Log(), how)[1])


def location_costs(
    costs: Any, sites: Any, metric: MetricLike, params: Params, n_threads: Any, progress: bool
) -> Named:
    """The matrix of clients by sites: as it was given, or computed by a metric."""
    if isinstance(metric, str) and metric == "precomputed":
        if sites is not None or params:
            raise ValueError(
                "sites and metric_params have no effect on a matrix of costs. Name a metric, and "
                "pass the clients' feature rows first."
            )
        return read_costs(costs)
    clients = load(costs, metric, params)
    if sites is None:
        D = with_matrix(clients, arguments.threads(n_threads), progress, _FEWER_SITES).matrix.given
    else:
        assert isinstance(clients, Features)
        items = clients.metric.encode(sites)
        require_room(16 * clients.n * items.shape[0], "The matrix of costs", _FEWER_SITES)
        D = clients.cross(items)
    return read_costs(D)._replace(row_names=clients.row_names)


def location_task(named: Named, k: int, sample_weight: Any, fixed: Any, n_threads: Any) -> Task:
    """Rows are clients and columns are sites."""
    n_threads = arguments.threads(n_threads)
    D, (n, m) = named.values, named.values.shape
    k = arguments.integer("k", k, 1, m, ", the number of sites (columns)")
    weights = np.ones(n)
    if sample_weight is not None:
        weights = np.ascontiguousarray(arguments.weights(sample_weight, n))
        warn_if_reordered("sample_weight", sample_weight, named.row_names)
    fixed = np.array([] if fixed is None else arguments.indices("fixed", fixed, m), np.intp)
    if len(fixed) > k:
        raise ValueError(f"fixed holds {len(fixed)} sites, but they count towards k={k}. Raise k.")

    least = np.where(weights > 0, D.min(axis=1), 0).astype(np.float64)
    if len(lost := np.flatnonzero(least == np.inf)):
        name = "" if named.row_names is None else f" ({list(named.row_names)[lost[0]]!r})"
        raise ValueError(
            f"No choice of sites reaches every client: client {lost[0]}{name} has a cost of inf at "
            "every site. Drop that row, or give it a weight of 0."
        )
    _check_range(D, weights)
    free = np.setdiff1d(np.arange(m, dtype=np.intp), fixed)
    M = _first_sites(D, weights, least, fixed, k - len(fixed))
    threads = choose_threads(n_threads, int((n * m) ** 0.5))
    return Task(D, weights, least * weights, fixed, free, M, threads)


def _check_range(D: Array, weights: Array) -> None:
    most = D.max(axis=1).astype(np.float64)
    for o in np.flatnonzero(most == np.inf):
        most[o] = D[o].max(where=D[o] < np.inf, initial=0)
    with np.errstate(all="ignore"):
        worst = float((most * weights).sum())
    refuse_overflow(worst * sum(D.shape) * HEADROOM, " For a pair that is out of reach, put inf.")
    refuse_underflow(worst, most[weights > 0])


def _first_sites(D: Array, weights: Array, least: Array, fixed: Array, k: int) -> list[int]:
    """A quick start like k-means++, with a fixed seed.

    k times: draw a few clients by how much they overpay, and open the best of their nearest sites.
    """
    rng, is_free, M = np.random.default_rng(0), np.ones(D.shape[1], bool), []
    paying = np.where(weights > 0, np.inf, 0)
    for j in fixed:
        paying, is_free[j] = np.minimum(paying, D[:, j]), False
    for _ in range(k):
        unreached, free = paying == np.inf, np.flatnonzero(is_free)
        odds = (unreached if unreached.any() else (paying - least) * weights).cumsum()
        clients = odds.searchsorted(odds[-1] * rng.random(_DRAWS))
        sites = free[D[clients][:, free].argmin(axis=1)]
        after = np.minimum(D[:, sites].T, paying)
        lost = after == np.inf
        best = np.lexsort(((np.where(lost, 0, after) * weights).sum(axis=1), lost.sum(axis=1)))[0]
        M.append(int(sites[best]))
        paying, is_free[M[-1]] = after[best], False
    return M
