from math import ceil, sqrt

import pytest
from checker import oracle
from checker.cases import Sampler, line, scatter
from checker.draws import expect_requests
from checker.examples import read_case
from checker.swaps import expect_swaps
from checker.work import check_growth, counted, expect_lookups

from medoids import reference

ONCE = "Use each D[o][j] for all k slots at once, as FastPAM1 does (Algorithm 4, lines 8 to 13)."


def fastpam2(D, M, tau):
    log = reference.Log()
    reference.fastpam2(D, M, tau, log)
    return list(map(list, log.swaps))


@pytest.mark.task1
def test_best_swaps(student, cases):
    for D, M in cases:
        options = [
            [[0, -1]] + [[oracle.change(D, M, i, j), j] for j in oracle.others(D, M)]
            for i in range(len(M))
        ]
        highest = [min(slot[::-1], key=lambda option: option[0]) for slot in options]
        student.call("best_swaps", D, M).expect(
            [min(slot) for slot in options],
            "Offer every candidate to every slot, not only to its best one. A slot that no swap "
            "helps keeps (0, -1) (Algorithm 4, lines 3, 14 and 15).",
            [(highest, "On a tie the lowest point wins, and 0 is no gain (Algorithm 4, line 14).")],
        )


@pytest.mark.task1
def test_best_swaps_budget(student, seed):
    check_growth(student, "best_swaps", seed, ONCE)


def check_fastpam2(student, D, M, tau):
    call, right = student.call("fastpam2", D, M, tau), fastpam2(D, M, tau)

    def hint(same):
        now = oracle.after(M, right[:same])
        for i, _, j, delta in call.result[same : same + 1]:
            possible = i in range(len(M)) and j in range(len(D))
            if possible and delta != oracle.change(D, now, int(i), int(j)):
                return (
                    f"That is not the swap's ΔTD from {now}. After each swap, update the cache and "
                    "recompute every waiting swap (Algorithm 4, lines 18 to 24)."
                )
        if call.result == fastpam2(D, M, 1 - tau):
            return (
                "Your tau may run backwards: 0 accepts any gain, and 1 only a gain that has not "
                "shrunk. Both sides of the test are negative (Algorithm 4, line 24)."
            )
        if call.result == oracle.pam(D, M):
            return (
                "These are PAM's swaps. Before the next pass, make every waiting swap that passes "
                "the tolerance check (Algorithm 4, lines 17 and 24). With tau=1, an unchanged gain "
                "passes."
            )
        if same == len(call.result):
            return (
                "The search stops early. When no swap is waiting, start a new pass, and stop only "
                "when a pass finds none (Algorithm 4, line 16)."
            )
        return (
            "Choose the best waiting swap anew after each swap, the lowest slot on a tie "
            "(Algorithm 4, line 17). Line 24 compares with the latest ΔTD, and ΔTD = 0 is no gain."
        )

    expect_swaps(call, right, hint)


@pytest.mark.task2
def test_fastpam2(student, cases):
    shrinking_gain = line([0, 10, 11, 14, 15, 16]), [1, 2]  # Here tau makes a difference.
    for D, M in [shrinking_gain, *cases]:
        for tau in (0, 1, 0.5):
            check_fastpam2(student, D, M, tau)


@pytest.mark.task2
def test_fastpam2_with_a_gain_that_changes_twice(student):
    D, M = scatter(30, 1), list(range(12))
    expect_swaps(
        student.call("fastpam2", D, M, 1),
        fastpam2(D, M, 1),
        "Compare a waiting swap with its latest ΔTD, not its first (Algorithm 4, line 24). Then "
        "choose the best one anew (line 17).",
    )


@pytest.mark.task2
def test_fastpam2_with_many_waiting_swaps(student, seed):
    for tau in (0, 1, 0.5):
        check_fastpam2(student, scatter(50, seed), list(range(12)), tau)


@pytest.mark.task2
def test_fastpam2_budget(student, seed):
    check_growth(student, "fastpam2", seed, ONCE, lambda D, M: [(M, 0)])


def check_lab(student, D, k, seed):
    actual, sample, M = Sampler(seed), Sampler(seed), []
    call = student.call("lab", D, k, actual)
    for _ in range(k):
        S = sample(oracle.others(D, M), 10 + ceil(sqrt(len(D))))
        M.append(min((oracle.loss(D, [*M, j], S), j) for j in S)[1])
    hint = (
        "Both the candidates and the points that they serve come from the sample (Algorithm 5, "
        "lines 10 and 12). Count the candidate's own gain (line 11); the lowest point wins a tie."
    )
    if [(len(pool), size) for pool, size in actual.requests] != [
        (len(pool), size) for pool, size in sample.requests
    ]:
        fresh = "Draw a fresh sample of non-medoids for each medoid (Algorithm 5, lines 2 and 9)."
        expect_requests(call, actual, sample, fresh)
    if isinstance(call.result, list) and call.result[1:] == [M]:
        hint = "Return the loss on all points. The TD of Algorithm 5, line 16, covers samples only."
    call.expect([oracle.loss(D, M), M], hint)


@pytest.mark.task3
def test_lab(student, cases, seed):
    for D, M in cases:
        check_lab(student, D, len(M), seed)


@pytest.mark.task3
def test_lab_with_small_samples(student, seed):
    check_lab(student, scatter(60, seed), 8, seed)


@pytest.mark.task3
def test_lab_budget(student, seed):
    n, k = 400, 30
    expect_lookups(
        student.call("lab", counted(scatter(n, seed)), k, Sampler(seed)),
        10 * k * n,
        "Sum over the sample alone (Algorithm 5, line 12), and find the minimum of line 13 once "
        "for each point, not once for each pair.",
    )


@pytest.mark.task4
def test_worse_than_pam(student):
    call = student.call("worse_than_pam")
    D, M = read_case(call)
    slow, fast = reference.pam(D, M)[0], reference.fastpam2(D, M)[0]
    if fast <= slow:
        call.fail(
            f"PAM ends with loss {slow:g}, and FastPAM2 with {fast:g}.",
            "A waiting swap (Algorithm 4, line 17) must lead to a worse local optimum. That is "
            "rare: let a script try many random inputs, with about 12 points and 4 medoids.",
        )
