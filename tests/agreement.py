"""Sets the implementations against each other on awkward inputs.

The test suite runs a few thousand cases. tests/fuzz.py runs more.
"""

import numpy as np
from inputs import ALGORITHMS, EXACT, INITS, KINDS, SEARCHES, answer, awkward, impls, run


def check(name, kind, seed, n=None):
    """One input. Up to 16 points, all take part; with a given n, the twin and the fastest."""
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
    expected = run("fastpam1" if name in EXACT else name, D, k, impl="cython", **options)
    assert len(set(expected.medoids)) == k
    for impl in impls(name)[-1:] if n else [*impls(name), "auto"]:
        result = run(name, D, k, impl=impl, n_threads=1 + seed % 3, **options)
        assert answer(result) == answer(expected), f"{name}, {impl}, {kind}, seed {seed}, n {n}"
