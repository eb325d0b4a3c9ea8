"""Which method runs on which data, at which k, and how often."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

# Methods on the matrix: a start, then a swap method or none, with its options.
ON_MATRIX = {
    "PAM": ("build", "pam", {}),
    "Reynolds": ("build", "reynolds", {}),
    "FastPAM1": ("build", "fastpam1", {}),
    "FastPAM1 tuned": ("build", "fastpam1", {"impl": "tuned"}),
    "FastPAM2": ("build", "fastpam2", {}),
    "FastPAM2 strict": ("build", "fastpam2", {"tau": 1}),
    "FastPAM": ("lab", "fastpam2", {}),
    "FastPAM1 from LAB": ("lab", "fastpam1", {}),
    "PAM from k-means++": ("kmeanspp", "pam", {}),
    "FastPAM1 from k-means++": ("kmeanspp", "fastpam1", {}),
    "FastPAM2 from k-means++": ("kmeanspp", "fastpam2", {}),
    "FasterPAM from k-means++": ("kmeanspp", "fasterpam", {}),
    "Park and Jun": ("park_jun", "alternating", {}),
    "Alternating from k-means++": ("kmeanspp", "alternating", {}),
    "BUILD alone": ("build", None, {}),
    "LAB alone": ("lab", None, {}),
    "k-means++ alone": ("kmeanspp", None, {}),
    "Park and Jun's start alone": ("park_jun", None, {}),
}
ON_FEATURES = ["CLARA", "CLARA x2", "FastCLARA", "CLARANS", "FastCLARANS"]
SEEDED_STARTS = ["lab", "kmeanspp"]
MATRIX = "The matrix"

SWAP_METHODS = ["PAM", "Reynolds", "FastPAM1", "FastPAM2", "FastPAM2 strict", "FastPAM1 tuned"]
GROWTH_METHODS = ["PAM", "FastPAM1", "FastPAM", "FastPAM1 tuned", "CLARA", "FastCLARA"]


class Job(NamedTuple):
    data: str
    k: int
    method: str
    seed: int
    capped: bool  # Time one pass of PAM or Reynolds, and take the number of passes from FastPAM1.


def _jobs(
    data: str, ks: Sequence[int], methods: Sequence[str], seeds: int, capped: bool = False
) -> Iterator[Job]:
    for k in ks:
        for method in [MATRIX, *methods]:
            seeded = method != MATRIX and (
                method in ON_FEATURES or ON_MATRIX[method][0] in SEEDED_STARTS
            )
            for seed in range(seeds if seeded else 1):
                yield Job(data, k, method, seed, capped)


def default() -> Iterator[Job]:
    slow = ["PAM from k-means++", "CLARA", "CLARA x2", "CLARANS"]
    quick = [method for method in [*ON_MATRIX, *ON_FEATURES] if method not in slow]
    yield from _jobs("leaves", [2, 3, 5, 10, 20, 50, 100], quick, seeds=3)
    yield from _jobs("leaves", [200], quick, seeds=1, capped=True)
    yield from _jobs("leaves", [2, 3, 5, 10, 20, 50], slow[1:], seeds=3)
    yield from _jobs("leaves", [100], slow[1:], seeds=1)
    yield from _jobs("leaves", [200], ["CLARA", "CLARANS"], seeds=1)
    yield from _jobs("leaves", [2, 3, 5, 10, 20, 50, 100, 200], slow[:1], seeds=3, capped=True)
    yield from _jobs("optdigits", [2, 10, 50, 200], [*SWAP_METHODS, "FastPAM"], 1, capped=True)
    for n in [1250, 2500, 5000]:
        yield from _jobs(f"MNIST {n}", [10, 100], [*GROWTH_METHODS, "FastCLARANS"], 1, capped=True)


def full() -> Iterator[Job]:
    ks, everything = [*range(2, 10), *range(10, 201, 10)], [*ON_MATRIX, *ON_FEATURES]
    yield from _jobs("leaves", ks, everything, seeds=25)
    yield from _jobs("optdigits", ks, [*SWAP_METHODS, "FastPAM", *ON_FEATURES], seeds=25)
    for n in range(5000, 35_001, 5000):
        methods = [*GROWTH_METHODS, "Reynolds", "CLARANS", "FastCLARANS"]
        yield from _jobs(f"MNIST {n}", [10, 100], methods, seeds=1)


def tiny() -> Iterator[Job]:
    yield from _jobs("leaves", [2, 10], [*ON_MATRIX, *ON_FEATURES], seeds=1)
    yield from _jobs("optdigits", [2, 10], [*SWAP_METHODS, "FastPAM"], seeds=1, capped=True)
    for n in [120, 240]:
        yield from _jobs(f"MNIST {n}", [10, 20], [*GROWTH_METHODS, "FastCLARANS"], 1, capped=True)
