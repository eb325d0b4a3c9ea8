import random

import pytest
from checker import oracle
from checker.cases import scatter
from checker.examples import read_case
from checker.swaps import Lines, check_pam_swaps, expect_swaps, wrong_changes
from checker.work import check_growth, counted, expect_lookups

from medoids import reference

LINES = Lines(
    own_gain="Algorithm 2, line 6, the term of x_j itself",
    sum="Algorithm 2, line 6, and Equation 4",
    choose="Algorithm 2, line 7",
    stop="Algorithm 2, line 8",
    swap="Algorithm 2, line 9",
)
CACHE = f"With the cache, a point needs only D[o][j], and no loop over the medoids ({LINES.sum})."


@pytest.mark.task1
def test_assign(student, cases):
    for D, M in cases:
        nearest, d_nearest, d_second = map(list, oracle.cache(D, M))
        highest = [len(M) - 1 - i for i in oracle.cache(D, M[::-1])[0]]
        points = [M[i] for i in nearest]
        student.call("assign", D, M).expect(
            [nearest, d_nearest, d_second],
            "When a nearer medoid turns up, the old nearest becomes the second nearest. The two "
            "may be equally far, and for k=1 the second is `inf` (the end of Section 2.2).",
            [
                ([points, d_nearest, d_second], "`nearest` holds slots, not points (Equation 4)."),
                ([highest, d_nearest, d_second], "On a tie the lowest slot is the nearest."),
            ],
        )


@pytest.mark.task2
def test_change(student, cases):
    for D, M in cases:
        cache = oracle.cache(D, M)
        for i in range(len(M)):
            for j in oracle.others(D, M)[:6]:
                student.call("change", D, cache, i, j).expect(
                    oracle.change(D, M, i, j),
                    f"The medoids are {M}. Does nearest[o] == i choose the case ({LINES.sum})?",
                    wrong_changes(D, M, i, j, LINES),
                )


@pytest.mark.task2
def test_change_budget(student, seed):
    D, M = scatter(60, seed), range(10)
    call = student.call("change", counted(D), oracle.cache(D, M), 0, 30)
    expect_lookups(call, 3 * len(D), CACHE)


@pytest.mark.task3
def test_pam(student, cases):
    for D, M in cases:
        check_pam_swaps(student, "pam", D, M, LINES)


@pytest.mark.task3
def test_pam_budget(student, seed):
    D, M, log = scatter(40, seed), list(range(10)), reference.Log()
    reference.fastpam1(D, M, log)
    call = student.call("pam", counted(D), M)
    expect_lookups(call, 3 * len(M) * len(D) ** 2 * log.n_iter, CACHE)
    expect_swaps(call, list(map(list, log.swaps)), f"Is the cache stale ({LINES.swap})?")
    check_growth(student, "pam", seed, CACHE, n=60, ks=(2, 20), factor=15)


@pytest.mark.task4
def test_pam_with_rent(student, cases, seed):
    rng = random.Random(seed)
    for D, M in cases:
        rent = [rng.randrange(8) for _ in D]
        for fixed, hint in [
            ([], "ΔTD gains the new medoid's rent and loses the old one's (Algorithm 2, line 5)."),
            (
                rng.sample(M, rng.randint(1, len(M))),
                "`fixed` lists points, not slots. A fixed medoid is never removed (Algorithm 2, "
                "line 3), but it still serves points.",
            ),
        ]:

            def cost(N, D=D, rent=rent, fixed=fixed):
                allowed = set(fixed) <= set(N)
                return oracle.loss(D, N) + sum(rent[m] for m in N) if allowed else float("inf")

            call = student.call("pam_with_rent", D, M, rent, fixed)
            expect_swaps(call, oracle.descend(cost, M, range(len(D))), hint)


@pytest.mark.task5
def test_stuck(student):
    call = student.call("stuck")
    D, M = read_case(call)
    hint = "PAM changes one medoid at a time (Algorithm 2, line 9). Make it need two at once."
    if swaps := oracle.pam(D, M):
        call.fail(f"PAM is not stuck: its first swap is {tuple(swaps[0])}.", hint)
    if oracle.loss(D, M) == oracle.optimum(D, len(M)):
        call.fail(f"No medoids beat {M}, whose loss is {oracle.loss(D, M)}.", hint)
