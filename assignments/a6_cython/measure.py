"""Time one pass of SWAP in Python and in your Cython: python measure.py [--unchecked]"""

import importlib
import sys
from functools import partial
from pathlib import Path
from timeit import repeat

import numpy as np
from checker.cases import scatter
from compile_kernels import compile_module

from medoids import reference

N = 400

source = Path(__file__).with_name("a6_cython.pyx")
compile_module(source, optimise=True, checks="--unchecked" not in sys.argv)
kernels = importlib.import_module(source.stem)


def python_pass(search, D, M):
    search(D, M, reference.Log(max_iter=1))


def cython_pass(DT, M):
    cache = np.empty(N, np.intp), np.empty(N), np.empty(N)
    kernels.assign(DT, M, *cache)
    kernels.best_swap(DT, M, *cache)


DT = np.array(scatter(N, seed=0), dtype=float).T.copy()
D = DT.T.tolist()
print(f"Milliseconds for one pass, n={N}, the best of 3 runs.\n")
print("| k | PAM in Python | FastPAM1 in Python | PAM in Cython |\n|---|---|---|---|")
for k in (2, 8, 32, 128):
    M = reference.lab(D, k, np.random.default_rng(0))[1]
    passes = (
        partial(python_pass, reference.pam, D, M),
        partial(python_pass, reference.fastpam1, D, M),
        partial(cython_pass, DT, np.array(M, dtype=np.intp)),
    )
    times = (f"{1000 * min(repeat(run, number=1, repeat=3)):.2f}" for run in passes)
    print("|", k, "|", " | ".join(times), "|", flush=True)
