"""The public methods for data too large for a matrix."""

from typing import Any

from numpy.typing import ArrayLike

from ._clara import run_clara
from ._docstrings import Init, MetricLike, Params, Seed, documented
from ._random_search import run_clarans
from ._result import Result


@documented
def clara(
    D: Any,
    k: int,
    *,
    n_samples: int = 5,
    sample_size: int | None = None,
    refine: bool = False,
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
    """CLARA: PAM on samples of 40 + 2k points, keeping the medoids that serve all n best.

    Given features or items, it builds no n×n matrix. A memmap is streamed, and a Dask array
    stays on its workers. `init` starts each sample's search; given indices join the first sample.
    """
    return run_clara("clara", **locals())


@documented
def fastclara(
    D: Any,
    k: int,
    *,
    n_samples: int = 10,
    sample_size: int | None = None,
    refine: bool = False,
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
    """FastCLARA: :func:`clara` with FastPAM inside, on twice as many samples of 80 + 4k points.

    Given features or items, it builds no n×n matrix. A memmap is streamed, and a Dask array
    stays on its workers. One large sample with ``refine=True`` beats many small ones.
    """
    return run_clara("fastclara", **locals())


@documented
def clarans(
    D: Any,
    k: int,
    *,
    sample_rate: float = 0.0125,
    init: Init = "random",
    impl: str = "auto",
    metric: MetricLike = "precomputed",
    metric_params: Params = None,
    sample_weight: ArrayLike | None = None,
    n_init: int = 2,
    max_iter: int | None = None,
    random_state: Seed = None,
    n_threads: int | None = None,
    progress: bool = False,
) -> Result:
    """CLARANS: try random swaps, and make the first that helps. Each try costs n dissimilarities.

    Given features or items, it builds no n×n matrix. A memmap is streamed. A start other than
    "random" then works on a sample of 1,000 + 2k points. :func:`fastclarans` needs far fewer tries.
    """
    return run_clarans("clarans", **locals())


@documented
def fastclarans(
    D: Any,
    k: int,
    *,
    sample_rate: float = 0.0125,
    init: Init = "random",
    impl: str = "auto",
    metric: MetricLike = "precomputed",
    metric_params: Params = None,
    sample_weight: ArrayLike | None = None,
    n_init: int = 2,
    max_iter: int | None = None,
    random_state: Seed = None,
    n_threads: int | None = None,
    progress: bool = False,
) -> Result:
    """FastCLARANS: :func:`clarans` that tries each candidate in all k slots, a k-th as often.

    Given features or items, it builds no n×n matrix. A memmap is streamed. A start other than
    "random" then works on a sample of 1,000 + 2k points.
    """
    return run_clarans("fastclarans", **locals())
