"""Compare three starts and three searches. Run it once your tasks pass: python experiment.py"""

from collections import defaultdict
from statistics import mean

from a4_fastpam2 import fastpam2, lab
from checker.cases import Sampler, scatter
from checker.oracle import after, loss

from medoids import reference
from medoids.testing import CountingMatrix

N, K, SEEDS = 200, 20, range(5)


def fastpam1(D, M):
    log = reference.Log()
    reference.fastpam1(D, M, log)
    return log.swaps


STARTS = {
    "BUILD": lambda D, sample: reference.build(D, K)[1],
    "LAB": lambda D, sample: lab(D, K, sample)[1],
    "random": lambda D, sample: sample(range(N), K),
}
SEARCHES = {
    "FastPAM1": fastpam1,
    "FastPAM2, tau=1": lambda D, M: fastpam2(D, M, 1),
    "FastPAM2, tau=0": lambda D, M: fastpam2(D, M, 0),
}

rows = defaultdict(list)
for seed in SEEDS:
    D = scatter(N, seed)
    for start, choose in STARTS.items():
        first = CountingMatrix(D)
        M = choose(first, Sampler(seed))
        for search, improve in SEARCHES.items():
            second = CountingMatrix(D)
            swaps = improve(second, M)
            work = first.lookups / N**2, second.lookups / N**2
            rows[start, search].append((*work, len(swaps), loss(D, M), loss(D, after(M, swaps))))

print(f"n={N}, k={K}, means over {len(SEEDS)} inputs. Look-ups are in units of n^2.\n")
print("| Start | Search | Start's look-ups | Search's look-ups | Swaps | First loss | Last loss |")
print("|---|---|---|---|---|---|---|")
for names, runs in rows.items():
    means = (f"{mean(column):.1f}" for column in zip(*runs, strict=True))
    print("|", " | ".join([*names, *means]), "|")
