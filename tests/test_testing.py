import copy
import doctest

import numpy as np
import pytest

import medoids
from medoids import reference, testing
from medoids.testing import CountingMatrix, assert_local_optimum, assert_same_swaps

SWAPS = [(0, 1, 2, -3.0), (1, 4, 5, -1.0)]


def line(*x):
    return [[abs(a - b) for b in x] for a in x]


def test_examples_in_the_docstrings():
    failed, attempted = doctest.testmod(testing)
    assert attempted > 0
    assert failed == 0


def test_a_result_a_log_and_a_list_compare():
    D, log = line(0, 1, 2, 10, 11, 12), reference.Log()
    reference.pam(D, [0, 1], log)
    result = medoids.fastpam1(D, 2, init=[0, 1])
    assert result.swaps == ((0, 0, 4, -27),)
    assert_same_swaps(result, log, rtol=0)
    assert_same_swaps([list(swap) for swap in log.swaps], result)


@pytest.mark.parametrize(
    ("second", "shown"),
    [
        ([(0, 4, 5, -1.0)], "in slot 0"),
        ([(1, 3, 5, -1.0)], "replaces 3"),
        ([(1, 4, 6, -1.0)], "point 6"),
        ([(1, 4, 5, -1.5)], "-1.5"),
        ([(1, 4, 5, float("nan"))], "nan"),
        ([], "no further swap"),
    ],
)
def test_the_first_difference_is_shown(second, shown):
    with pytest.raises(AssertionError, match=f"Swap 2 .*\n  actual: .*{shown}"):
        assert_same_swaps(SWAPS[:1] + second, SWAPS)
    with pytest.raises(AssertionError, match=f"expected: .*{shown}"):
        assert_same_swaps(SWAPS, SWAPS[:1] + second)


def test_rtol_zero_demands_equal_deltas():
    a, b = [(0, 1, 2, -0.1 - 0.2)], [(0, 1, 2, -0.3)]
    assert_same_swaps(a, b)
    with pytest.raises(AssertionError):
        assert_same_swaps(a, b, rtol=0)


def test_medoids_are_not_swaps():
    with pytest.raises(TypeError, match="slot, removed, added, delta"):
        assert_same_swaps([1, 4], SWAPS)


@pytest.mark.parametrize("k", [1, 2, 3, 6, 7])
def test_local_optimum_agrees_with_trying_every_swap(k):
    rng, verdicts = np.random.default_rng(k), set()
    for _ in range(200):
        D = rng.integers(0, 4, (7, 7)) * (1 - np.eye(7))
        M = rng.permutation(7)[:k].tolist()
        swapped = [[*M[:i], j, *M[i + 1 :]] for i in range(k) for j in range(7)]
        change = min(D[:, N].min(axis=1).sum() for N in swapped) - D[:, M].min(axis=1).sum()
        verdicts.add(change < 0)
        if change < 0:
            with pytest.raises(AssertionError, match=f"ΔTD = {change}"):
                assert_local_optimum(D, M)
        else:
            assert_local_optimum(D, M)
    assert verdicts == ({False} if k == 7 else {False, True})


def test_local_optimum_ignores_noise_at_any_scale():
    for scale in (1e-30, 1.0, 1e30):
        D = scale * np.array([[0, 1 - 1e-13], [1, 0]])
        assert_local_optimum(D, [0])
        with pytest.raises(AssertionError, match="point 1 replaces 0"):
            assert_local_optimum(D, [0], rtol=0)


@pytest.mark.parametrize("M", [[], [1, 1], [3], [-1], [1.0], [[1]], 1])
def test_malformed_medoids_fail(M):
    with pytest.raises(AssertionError, match="distinct indices"):
        assert_local_optimum(line(0, 1, 2), M)


@pytest.mark.parametrize("D", [[[0, 1]], [0, 1], [[0, np.nan], [1, 0]]])
def test_a_malformed_matrix_is_an_error(D):
    with pytest.raises(ValueError, match="square matrix of finite"):
        assert_local_optimum(D, [0])


@pytest.mark.parametrize(
    ("read", "cost"),
    [
        (len, 0),
        (lambda D: len(D[1]), 0),
        (lambda D: D[1][2], 1),
        (lambda D: D[1, -1], 1),
        (lambda D: D[1][1:3], 2),
        (lambda D: D[:, 2], 4),
        (lambda D: D[1:3, :3], 6),
        (lambda D: D[2:][0][1], 1),
        (lambda D: next(iter(D[1])), 1),
        (lambda D: [list(row) for row in D], 16),
        (lambda D: np.asarray(D[1]), 4),
        (np.asarray, 16),
        (lambda D: copy.deepcopy(D)[1][2], 1),
    ],
)
def test_every_entry_handed_out_costs_one(read, cost):
    array = np.arange(16.0).reshape(4, 4)
    D = CountingMatrix(array)
    assert np.array_equal(read(D), read(array))
    assert D.lookups == cost


def test_a_counting_matrix_is_read_only():
    with pytest.raises(TypeError):
        CountingMatrix(line(0, 1))[0][1] = 5
