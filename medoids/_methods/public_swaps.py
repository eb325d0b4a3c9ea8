"""The public methods that work on the whole matrix."""

from typing import Any

from numpy.typing import ArrayLike

from .._base import arguments
from .._base.annotations import Indices, Init, MetricLike, Params, Seed, Store
from .._base.memory import require_room
from .._data.dask_features import DaskFeatures
from .._data.features import Features
from .._data.problem import Problem
from .._result import Result
from .by_name import method
from .run_map_reduce import run_map_reduce
from .run_on_matrix import run_search
from .settings import Settings


@method
def pam(
    D: Any,
    k: int,
    *,
    init: Init = "build",
    impl: str = "auto",
    metric: MetricLike = "precomputed",
    metric_params: Params = None,
    sample_weight: ArrayLike | None = None,
    n_init: int = 1,
    max_iter: int | None = None,
    random_state: Seed = None,
    n_threads: int | None = None,
    progress: bool = False,
    store_matrix: Store = "auto",
    fixed: Indices | None = None,
) -> Result:
    """PAM (Algorithm 2): make the best of all k(n-k) swaps until none helps.

    This is the slow baseline, O(kn²) a pass. :func:`fastpam1` makes the same swaps far sooner.
    """
    how = Settings("pam", impl, init, n_init, max_iter, random_state)
    p = Problem(D, k, metric, metric_params, sample_weight, n_threads, progress, fixed)
    return run_search(p, how, store_matrix)


@method
def reynolds(
    D: Any,
    k: int,
    *,
    init: Init = "build",
    impl: str = "auto",
    metric: MetricLike = "precomputed",
    metric_params: Params = None,
    sample_weight: ArrayLike | None = None,
    n_init: int = 1,
    max_iter: int | None = None,
    random_state: Seed = None,
    n_threads: int | None = None,
    progress: bool = False,
    store_matrix: Store = "auto",
    fixed: Indices | None = None,
) -> Result:
    """PAM with the shortcut of Reynolds et al., still O(kn²) a pass.

    This is a slow baseline. :func:`fastpam1` makes the same swaps far sooner.
    """
    how = Settings("reynolds", impl, init, n_init, max_iter, random_state)
    p = Problem(D, k, metric, metric_params, sample_weight, n_threads, progress, fixed)
    return run_search(p, how, store_matrix)


@method
def fastpam1(
    D: Any,
    k: int,
    *,
    init: Init = "build",
    impl: str = "auto",
    metric: MetricLike = "precomputed",
    metric_params: Params = None,
    sample_weight: ArrayLike | None = None,
    n_init: int = 1,
    max_iter: int | None = None,
    random_state: Seed = None,
    n_threads: int | None = None,
    progress: bool = False,
    store_matrix: Store = "auto",
    fixed: Indices | None = None,
) -> Result:
    """FastPAM1 (Algorithm 3): exactly PAM's swaps and answer, for about a k-th of the work."""
    how = Settings("fastpam1", impl, init, n_init, max_iter, random_state)
    p = Problem(D, k, metric, metric_params, sample_weight, n_threads, progress, fixed)
    return run_search(p, how, store_matrix)


@method
def fastpam2(
    D: Any,
    k: int,
    *,
    tau: float = 0.0,
    init: Init = "build",
    impl: str = "auto",
    metric: MetricLike = "precomputed",
    metric_params: Params = None,
    sample_weight: ArrayLike | None = None,
    n_init: int = 1,
    max_iter: int | None = None,
    random_state: Seed = None,
    n_threads: int | None = None,
    progress: bool = False,
    store_matrix: Store = "auto",
    fixed: Indices | None = None,
) -> Result:
    """FastPAM2 (Algorithm 4): up to k swaps in each pass.

    It ends where PAM would find no swap, though not always where PAM ends.
    """
    how = Settings("fastpam2", impl, init, n_init, max_iter, random_state)
    how.tau = arguments.fraction("tau", tau)
    p = Problem(D, k, metric, metric_params, sample_weight, n_threads, progress, fixed)
    return run_search(p, how, store_matrix)


@method
def fastpam(
    D: Any,
    k: int,
    *,
    tau: float = 0.0,
    init: Init = "lab",
    impl: str = "auto",
    metric: MetricLike = "precomputed",
    metric_params: Params = None,
    sample_weight: ArrayLike | None = None,
    n_init: int = 1,
    max_iter: int | None = None,
    random_state: Seed = None,
    n_threads: int | None = None,
    progress: bool = False,
    store_matrix: Store = "auto",
    fixed: Indices | None = None,
) -> Result:
    """FastPAM: :func:`fastpam2` from the cheap start :func:`lab`."""
    how = Settings("fastpam2", impl, init, n_init, max_iter, random_state)
    how.tau = arguments.fraction("tau", tau)
    p = Problem(D, k, metric, metric_params, sample_weight, n_threads, progress, fixed)
    return run_search(p, how, store_matrix)


@method
def fasterpam(
    D: Any,
    k: int,
    *,
    init: Init = "random",
    impl: str = "auto",
    metric: MetricLike = "precomputed",
    metric_params: Params = None,
    sample_weight: ArrayLike | None = None,
    n_init: int = 1,
    max_iter: int | None = None,
    random_state: Seed = None,
    n_threads: int | None = None,
    progress: bool = False,
    store_matrix: Store = "auto",
    fixed: Indices | None = None,
) -> Result:
    """FasterPAM (Schubert and Rousseeuw, 2021): make each candidate's best swap at once.

    It ends where PAM would find no swap, even from a random start.
    """
    how = Settings("fasterpam", impl, init, n_init, max_iter, random_state)
    p = Problem(D, k, metric, metric_params, sample_weight, n_threads, progress, fixed)
    return run_search(p, how, store_matrix)


@method
def alternating(
    D: Any,
    k: int,
    *,
    init: Init = "park-jun",
    impl: str = "auto",
    metric: MetricLike = "precomputed",
    metric_params: Params = None,
    sample_weight: ArrayLike | None = None,
    n_init: int = 1,
    max_iter: int | None = None,
    random_state: Seed = None,
    n_threads: int | None = None,
    progress: bool = False,
    store_matrix: Store = "auto",
    fixed: Indices | None = None,
) -> Result:
    """Park and Jun's k-means-like method: move each medoid within its cluster, reassign, repeat.

    One of the paper's baselines. It often stops at a loss that PAM would lower a good deal.
    On a Dask array, or with ``store_matrix=False``, it runs as a map-reduce with no n×n matrix.
    """
    how = Settings("alternating", impl, init, n_init, max_iter, random_state)
    p = Problem(D, k, metric, metric_params, sample_weight, n_threads, progress, fixed)
    store = arguments.store(store_matrix)
    on_workers = store is None and isinstance(p.data, DaskFeatures)
    if isinstance(p.data, Features) and (on_workers or store is False):
        return run_map_reduce(p, p.data, how, store_matrix)
    return run_search(p, how, store_matrix)


@method
def genetic(
    D: Any,
    k: int,
    *,
    population: int = 200,
    generations: int = 200,
    init: Init = "random",
    impl: str = "auto",
    metric: MetricLike = "precomputed",
    metric_params: Params = None,
    sample_weight: ArrayLike | None = None,
    n_init: int = 1,
    max_iter: int | None = None,
    random_state: Seed = None,
    n_threads: int | None = None,
    progress: bool = False,
    fixed: Indices | None = None,
) -> Result:
    """The genetic method of Lucasius et al.: breed sets of medoids, and keep the best ever seen.

    It is here to be studied: :func:`fastclarans` finds a lower loss sooner. `init` gives one set
    of the first generation. A pass is a generation, and the result lists no swaps.
    """
    how = Settings("genetic", impl, init, n_init, max_iter, random_state)
    how.population = arguments.integer("population", population, 2)
    how.generations = arguments.integer("generations", generations, 1)
    p = Problem(D, k, metric, metric_params, sample_weight, n_threads, progress, fixed)
    require_room(16 * how.population * (p.k + 1), "The population", "Lower population.")
    return run_search(p, how, store_matrix=True)
