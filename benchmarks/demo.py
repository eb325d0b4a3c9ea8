"""`make demo`: PAM and FastPAM1 give one answer in every implementation, some far sooner."""

import functools
import sys

from sklearn.datasets import load_digits

import medoids

from .report import ms, table, times
from .timing import timed

K, SUBSET = 10, 200
COMPILED = [("pam", "cython"), ("fastpam1", "cython"), ("fastpam1", "tuned")]


def compare(D: object, runs: list[tuple[str, str]]) -> None:
    found = [timed(functools.partial(getattr(medoids, f), D, K, impl=impl)) for f, impl in runs]
    slowest, first = found[0]
    rows = [
        (f'{f}(D, {K}, impl="{impl}")', f"{r.loss:.4f}", r.n_swap, ms(t), times(slowest / t))
        for (f, impl), (t, r) in zip(runs, found, strict=True)
    ]
    print(table(["Call", "Loss", "Swaps", "Time", "Speed-up"], rows))
    if any((r.swaps, list(r.medoids)) != (first.swaps, list(first.medoids)) for _, r in found):
        sys.exit("The answers differ. This is a bug.")
    print(f"The same swaps in the same order, and the same medoids: {first.medoids.tolist()}\n")


if __name__ == "__main__":
    D = medoids.pairwise(load_digits().data)
    print(f"The first {SUBSET} handwritten digits only, because pure Python is slow:\n")
    compare(D[:SUBSET, :SUBSET].copy(), [("pam", "python"), ("fastpam1", "python"), *COMPILED])
    print(f"All {len(D):,} digits, compiled code only:\n")
    compare(D, COMPILED)
