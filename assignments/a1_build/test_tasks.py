import random
from functools import partial

import pytest
from checker import oracle
from checker.cases import matrix, scatter
from checker.examples import read_line
from checker.work import check_growth, counted, expect_lookups

from medoids import reference

CACHE = (
    "Keep each point's distance to its nearest medoid in a list, and update it once a round. "
    "Do not search the medoids again for every candidate (Algorithm 1, line 11)."
)


def greedy(D, k):
    M = oracle.greedy(partial(oracle.loss, D), k, range(len(D)))
    return [oracle.loss(D, M), M]


def as_printed(D, k):
    """The medoids when a candidate's own gain does not count."""

    def cost(M):
        own_gain = oracle.loss(D, M[:-1], M[-1:]) if M[:-1] else 0
        return oracle.loss(D, M) + own_gain

    return oracle.greedy(cost, k, range(len(D)))


def parts_at_a_tie(D, found, right):
    t = next((t for t in range(len(right)) if found[t : t + 1] != right[t : t + 1]), 0)
    options = ([*right[:t], j] for j in oracle.others(D, right[: t + 1]))
    best = oracle.loss(D, right[: t + 1])
    return found[: t + 1] in [M for M in options if oracle.loss(D, M) == best]


@pytest.mark.task1
def test_loss(student, cases):
    for D, M in cases:
        student.call("loss", D, M).expect(
            oracle.loss(D, M), "Each point adds its distance to its nearest medoid (Equation 2)."
        )


@pytest.mark.task2
def test_medoid(student, cases):
    for D, M in cases:
        for cluster in (list(range(len(D))), M):
            ranked = sorted((oracle.loss(D, [j], cluster), j) for j in cluster)
            ties = [j for cost, j in ranked if cost == ranked[0][0]]
            student.call("medoid", D, cluster).expect(
                ties[0],
                "Both loops run over the cluster alone (Algorithm 1, lines 2 to 5).",
                [
                    *((j, "On a tie the lowest point wins (Algorithm 1, line 5).") for j in ties),
                    (
                        cluster.index(ties[0]),
                        "Return the point, not its position in `cluster` (Algorithm 1, line 5).",
                    ),
                ],
            )


@pytest.mark.task3
def test_build(student, cases):
    for D, M in cases:
        k = len(M)
        call, (TD, right) = student.call("build", D, k), greedy(D, k)
        hint = (
            "Return (TD, M). Each round adds the non-medoid that lowers the loss most. Are the "
            "nearest distances updated after every round (Algorithm 1, lines 7 to 14)?"
        )
        if isinstance(call.result, list) and len(call.result) == 2:
            found = call.result[1]
            if not isinstance(found, list):
                hint = "Return (TD, M): first the loss, then a list of the medoids, not a set."
            elif found == right or found == as_printed(D, k):
                hint = (
                    "TD must be the true loss. Is the candidate's own gain left out? Its cost "
                    "falls to 0, which the printed lines 9 and 10 of Algorithm 1 overlook."
                )
            elif parts_at_a_tie(D, found, right):
                hint = "On a tie the lowest point wins: use < (Algorithm 1, lines 5 and 13)."
            elif found == sorted(right):
                hint = "List the medoids in the order of their choice (Algorithm 1, line 14)."
        call.expect([TD, right], hint)


@pytest.mark.task3
def test_build_budget(student, seed):
    D, k = scatter(60, seed), 20
    call = student.call("build", counted(D), k)
    expect_lookups(call, 3 * k * len(D) ** 2, CACHE)
    call.expect(list(reference.build(D, k)), "Reread Algorithm 1, lines 7 to 14.")
    check_growth(student, "build", seed, CACHE, lambda D, M: [(len(M),)], 60, (4, 24), factor=10)


@pytest.mark.task4
def test_weighted_build(student, cases, seed):
    rng = random.Random(seed)
    for D, M in cases:
        X, k = range(len(D)), len(M)
        weights = [rng.choice([0, 1, 1, 2, 3, 10]) for _ in X]
        by_point = matrix([weights[o] * D[o][j] for j in X] for o in X)
        by_medoid = matrix([weights[j] * D[o][j] for j in X] for o in X)
        student.call("weighted_build", D, weights, k).expect(
            greedy(by_point, k),
            "Every term of every sum is weighted: for the first medoid too, and the candidate's "
            "own gain (Algorithm 1, lines 4, 9 and 12).",
            [
                (
                    greedy(by_medoid, k),
                    "The weight is that of the point served, x_o, not of the medoid "
                    "(Algorithm 1, lines 4 and 12).",
                )
            ],
        )


@pytest.mark.task4
def test_weighted_build_budget(student, seed):
    D, k = scatter(60, seed), 20
    call = student.call("weighted_build", counted(D), [2] * len(D), k)
    expect_lookups(call, 3 * k * len(D) ** 2, CACHE)


@pytest.mark.task5
def test_bad_for_build(student):
    call = student.call("bad_for_build")
    D = read_line(call, call.result, range(3, 13))
    (TD, M), best = greedy(D, 2), oracle.optimum(D, 2)
    if 3 * best > TD:
        call.fail(
            f"BUILD picks the points {M} with loss {TD}. The best pair has loss {best}, so "
            f"BUILD's must be at least {3 * best}.",
            "BUILD never takes back its first medoid (Algorithm 1, lines 2 to 5). Can that one "
            "lie where no good pair has a medoid?",
        )
