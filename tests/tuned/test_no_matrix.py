"""`store_matrix=False` gives the matrix's answer, bit for bit, in O(kn) memory."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from inputs import INITS, STARTS, answer, run
from points import METHODS, SHAPES, check

import medoids


def same_both_ways(name, X, k, **options):
    stored, computed = (run(name, X, k, store_matrix=store, **options) for store in (True, False))
    assert answer(computed) == answer(stored)
    assert np.array_equal(computed.distances, stored.distances)
    return computed


def blobs(n, width, seed=0):
    return SHAPES["blobs"](np.random.default_rng(seed), n, width)


@pytest.mark.parametrize("shape", SHAPES)
def test_awkward_points(shape):
    for seed in range(12):
        check(shape, seed)


def test_fasterpam_swaps_in_the_last_candidate_of_a_window():
    check("blobs", 5_000_078, 79)


@pytest.mark.parametrize("shape", ["blobs", "duplicates", "grid", "outliers"])
@pytest.mark.parametrize("name", ["fastpam1", "fasterpam"])
def test_enough_points_for_threads_and_for_many_steps_by_floors(shape, name):
    X = SHAPES[shape](np.random.default_rng(1), 2100, 3)
    same_both_ways(name, X, 15, metric="euclidean", n_threads=2)


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize("metric", ["euclidean", "haversine", "chebyshev"])
@pytest.mark.parametrize("k", [1, 69, 70])
def test_the_extremes_of_k(name, metric, k):
    X = np.random.default_rng(0).integers(0, 9, (70, 2)) / 10
    same_both_ways(name, X, k, metric=metric)


def test_places_closer_than_the_fast_haversine_can_tell():
    """The swept entries are off in the tenth digit, and differently for long and short arcs."""
    for seed in range(12):
        rng = np.random.default_rng(seed)
        X = (
            np.column_stack([np.zeros(96), np.arange(96) * np.pi / 48])
            + rng.random((96, 2)) * 1e-11
        )
        same_both_ways("fastpam1", X, 2 + seed % 3, metric="haversine")


@pytest.mark.parametrize(
    ("name", "metric", "params"),
    [
        ("build", "hamming", None),
        ("fastpam1", "manhattan", None),
        ("fastpam2", "chebyshev", None),
        ("fastpam", "sqeuclidean", None),
        ("fasterpam", "euclidean", {"w": np.arange(10) / 10}),
    ],
)
def test_other_metrics_in_several_blocks(name, metric, params):
    X = np.round(blobs(1100, 10) / 4).astype(np.float32)
    weights = np.random.default_rng(0).integers(0, 4, 1100) / 10
    options = {"sample_weight": weights, "fixed": [5]} if name in ("build", "fastpam") else {}
    same_both_ways(name, X, 4, metric=metric, metric_params=params, **options)


def uphill(a, b):
    return 0.1 * (len(a) - len(b)) if len(a) > len(b) else 0.3 * (len(b) - len(a)) + (a != b)


@pytest.mark.parametrize("init", INITS)
@pytest.mark.parametrize("name", ["fastpam1", "fastpam2", "fasterpam"])
def test_an_asymmetric_function_from_every_start(name, init):
    rng = np.random.default_rng(0)
    words = [letter * rng.integers(1, 30) for letter in "abc" * 25]
    same_both_ways(name, words, 5, metric=uphill, init=init, sample_weight=1 + rng.random(75))


@pytest.mark.parametrize("name", STARTS)
@pytest.mark.parametrize("metric", ["euclidean", "canberra"])
def test_the_starts_on_their_own(name, metric):
    same_both_ways(name, blobs(300, 3).astype(np.float32), 9, metric=metric)


def test_a_table_and_sparse_rows():
    rng = np.random.default_rng(0)
    table = pd.DataFrame({"age": rng.random(200), "city": rng.choice(list("abcd"), 200)})
    table.loc[::7, "age"] = np.nan
    same_both_ways("fastpam1", table, 6, metric="gower")
    counts = scipy.sparse.csr_array(rng.poisson(0.4, (200, 30)).astype(float))
    same_both_ways("fastpam1", counts, 6, metric="manhattan")


@pytest.mark.parametrize("scale", [1e-170, 1e150])
def test_squares_beyond_the_range_of_floats(scale):
    X = blobs(200, 2)
    result = run("fastpam1", X * scale, 5, metric="euclidean", store_matrix=False)
    assert result.loss == pytest.approx(
        run("fastpam1", X, 5, metric="euclidean").loss * scale, rel=1e-12, abs=0
    )


@pytest.mark.parametrize("metric", ["euclidean", "cosine"])
def test_by_matrix_products_only_the_last_bits_differ(metric):
    stored, computed = (
        medoids.fastpam1(blobs(1200, 40), 12, metric=metric, store_matrix=store)
        for store in (True, False)
    )
    assert [swap[:3] for swap in computed.swaps] == [swap[:3] for swap in stored.swaps] != []
    assert computed.loss == pytest.approx(stored.loss, rel=1e-10)


@pytest.mark.parametrize("name", ["clara", "fastclara"])
@pytest.mark.parametrize("size", [90, 400])
@pytest.mark.parametrize("weights", [None, np.arange(400) % 7])
def test_the_samples_of_clara(name, size, weights):
    options = {"sample_size": size, "n_samples": 3, "sample_weight": weights, "refine": True}
    same_both_ways(name, blobs(400, 3).astype(np.float32), 6, metric="euclidean", **options)


@pytest.mark.parametrize("name", ["fastpam1", "fastpam", "fasterpam"])
@pytest.mark.parametrize("width", [2, 12])
def test_memory_in_kn(name, width):
    n, k = 3000, 5
    X = blobs(n, width)
    tracemalloc.start()
    run(name, X, k, metric="manhattan", store_matrix=False)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    blocks = 9e6 * (width > 8)
    assert peak < 8 * n * (6 * k + 130) + blocks < 8 * n * n / 5
