"""The public methods that work on the whole matrix."""

from typing import Any

from numpy.typing import ArrayLike

from ._arguments import fraction
from ._dispatch import RANDOM_STARTS, TickingLog, search, start
from ._docstrings import Init, MetricLike, Params, Seed, documented
from ._problem import Problem
from ._progress import bar
from ._result import Result


@documented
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
) -> Result:
    """PAM (Algorithm 2): make the best of all k(n-k) swaps until none helps.

    This is the slow baseline, O(kn²) a pass. :func:`fastpam1` makes the same swaps far sooner.
    """
    return _solve("pam", **locals())


@documented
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
) -> Result:
    """PAM with the shortcut of Reynolds et al., still O(kn²) a pass.

    This is a slow baseline. :func:`fastpam1` makes the same swaps far sooner.
    """
    return _solve("reynolds", **locals())


@documented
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
) -> Result:
    """FastPAM1 (Algorithm 3): exactly PAM's swaps and answer, for about a k-th of the work."""
    return _solve("fastpam1", **locals())


@documented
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
) -> Result:
    """FastPAM2 (Algorithm 4): up to k swaps in each pass.

    It ends where PAM would find no swap, though not always where PAM ends.
    """
    return _solve("fastpam2", **locals())


@documented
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
) -> Result:
    """FastPAM: :func:`fastpam2` from the cheap start :func:`lab`."""
    return _solve("fastpam2", **locals())


@documented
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
) -> Result:
    """FasterPAM (Schubert and Rousseeuw, 2021): make each candidate's best swap at once.

    It ends where PAM would find no swap, even from a random start.
    """
    return _solve("fasterpam", **locals())


@documented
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
) -> Result:
    """Park and Jun's k-means-like method: move each medoid within its cluster, reassign, repeat.

    One of the paper's baselines. It often stops at a loss that PAM would lower a good deal.
    """
    return _solve("alternating", **locals())


def _solve(method: str, **arguments: Any) -> Result:
    """Checked input, start, swaps, result."""
    options = {"tau": fraction("tau", arguments.pop("tau"))} if "tau" in arguments else {}
    p = Problem(method, **arguments)
    D = p.matrix()
    p.require_cache(copies=5)

    def run() -> Result:
        with bar(p.progress, "Search", "swaps") as tick:
            log = TickingLog(p.max_iter, tick)
            M = start(p, D, p.init)
            M, C = search(method, p.impl, D, M, log, **options)
        return p.result(M, p.assign(M, C), log)

    runs = p.n_init if p.init in RANDOM_STARTS else 1
    return min((run() for _ in range(runs)), key=lambda result: result.loss)
