"""One answer, bit for bit, whatever the implementation, threads, layout or CPU."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from agreement import check
from inputs import ALGORITHMS, KINDS, LOCAL_SEARCHES, TUNED, answer, awkward, impls, run
from real_data import real

from medoids.testing import assert_same_swaps

pytestmark = pytest.mark.filterwarnings("ignore:One triangle")  # Some random matrices have one.


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", ALGORITHMS)
def test_small_awkward_inputs(name, kind):
    for seed in range(15 if name in TUNED else 6):
        check(name, kind, seed)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", ["build", "fastpam1", "fastpam2", "fasterpam"])
def test_tuned_on_inputs_that_fill_windows_and_threads(name, kind):
    for seed, n in enumerate([33, 70, 131, 257]):
        check(name, kind, seed, n)


def test_weights_that_leave_nothing_are_refused_by_all():
    assert check("fastpam1", "subnormal", 1_400_043, 8) == "underflow"


@pytest.mark.parametrize("name", ALGORITHMS)
def test_any_thread_count(name):
    D = real("digits")[:400, :400]
    expected = answer(run(name, D, 6, impl="cython", n_threads=1))
    for impl in impls(name)[1:]:
        for n_threads in (2, 3, 7, 10**6):
            assert answer(run(name, D, 6, impl=impl, n_threads=n_threads)) == expected


@pytest.mark.parametrize("name", LOCAL_SEARCHES)
def test_reference_and_compiled_on_real_data(name):
    D = real("iris")[::2, ::2]
    expected = run(name, D, 4, init="random", impl="python")
    assert expected.n_swap >= 3
    for impl in impls(name)[1:]:
        assert_same_swaps(run(name, D, 4, init="random", impl=impl), expected, rtol=0)


@pytest.mark.parametrize("kind", ["decimals", "asymmetric"])
@pytest.mark.parametrize("name", ALGORITHMS)
def test_any_layout(name, kind):
    D = awkward(kind, np.random.default_rng(0), 70)[0].astype(np.float32)
    unaligned = np.frombuffer(b"." + D.tobytes(), np.float32, offset=1).reshape(D.shape)
    layouts = [D.astype(float), np.asfortranarray(D), D.astype(">f4"), unaligned]
    layouts.append(D[::-1, ::-1].copy()[::-1, ::-1])
    for impl in impls(name)[1:]:
        expected = answer(run(name, D, 4, impl=impl))
        assert all(answer(run(name, same, 4, impl=impl)) == expected for same in layouts)


def test_without_avx2():
    code = """
from agreement import KINDS, check
from medoids._tuned import sweep
assert not sweep.AVX2
for kind in KINDS:
    for name in ("build", "fastpam1", "fasterpam"):
        check(name, kind, seed=1, n=90)
"""
    environment = {**os.environ, "MEDOIDS_NO_AVX2": "1"}
    done = subprocess.run(
        [sys.executable, "-c", code], env=environment, cwd=Path(__file__).parents[1]
    )
    assert done.returncode == 0
