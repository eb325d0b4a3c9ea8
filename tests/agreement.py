"""Sets the implementations against each other on awkward inputs.

The test suite runs a few thousand cases. tests/fuzz.py runs more.
"""

import numpy as np
from inputs import ALGORITHMS, EXACT, INITS, KINDS, SEARCHES, answer, awkward, impls, run


def check(name, kind, seed, n=None):
    """One input. Up to 16 points, the reference takes part; with a given n, only compiled code."""
    rng = np.random.default_rng([seed, ALGORITHMS.index(name), list(KINDS).index(kind)])
    D, k = awkward(kind, rng, n or rng.integers(1, 17))
    options = {"random_state": seed}
    if name in SEARCHES:
        options["init"] = str(rng.choice(INITS))
        options["max_iter"] = int(rng.integers(0, 4)) if rng.random() < 0.15 else None
    if name in ("fastpam2", "fastpam"):
        options["tau"] = rng.choice([0, 0, 0.5, 1])
    if name in ("clara", "fastclara"):
        options |= {"sample_size": k + int(rng.integers(0, 6)), "n_samples": 2}
        options["refine"], options["partition"] = rng.random(2) < 0.5
    if name in ("clarans", "fastclarans"):
        options["n_init"] = 1
    if rng.random() < 0.15:
        options["sample_weight"] = rng.integers(1, 9, len(D)) / 10
    if rng.random() < 0.15:
        options["fixed"] = rng.permutation(len(D))[: rng.integers(1, k + 1)]

    # PAM and Reynolds are held to FastPAM1's answer, and so to each other's.
    expected = outcome("fastpam1" if name in EXACT else name, D, k, impl="cython", **options)
    for impl in [*impls(name), "auto"][1 if n else 0 :]:
        found = outcome(name, D, k, impl=impl, n_threads=1 + seed % 3, **options)
        assert found == expected, f"{name}, {impl}, {kind}, seed {seed}, n {n}"
    return expected


def outcome(name, D, k, **options):
    """The answer. Only a matrix of subnormal numbers may be refused, if weights turn it into 0."""
    try:
        result = run(name, D, k, **options)
    except ValueError as error:
        if "underflow" not in str(error) or D.max() > 1e-308:
            raise
        return "underflow"
    assert len(set(result.medoids)) == k
    return answer(result)
