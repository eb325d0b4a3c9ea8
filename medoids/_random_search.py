"""Runs CLARANS and FastCLARANS on a matrix whose columns are computed as they are needed."""

from typing import Any

from . import _arguments, _compiled, reference
from ._data import Precomputed
from ._dispatch import TickingLog, start
from ._problem import Problem
from ._progress import bar
from ._result import Result
from ._rows import Array
from .reference._draws import subsample


def run_clarans(method: str, sample_rate: float, **arguments: Any) -> Result:
    sample_rate = _arguments.fraction("sample_rate", sample_rate)
    p = Problem(method, **arguments)
    p.require_cache(copies=1 if p.impl == "cython" else 4)
    DT = _Columns(p)

    def run() -> Result:
        M = _first_medoids(p)
        with bar(p.progress, "Search", "swaps") as tick:
            log = TickingLog(p.max_iter, tick)
            if p.impl == "python":
                D = [_Row(DT, o) for o in range(p.n)]
                _, M, _ = getattr(reference, method)(D, M, p.rng, sample_rate, log)
            else:
                _, M, _ = getattr(_compiled._clarans, method)(DT, M, p.rng, sample_rate, log)
        return p.result(M, p.assign(M), log)

    return min((run() for _ in range(p.n_init)), key=lambda result: result.loss)


def _first_medoids(p: Problem) -> list[int]:
    if not isinstance(p.init, str):
        return p.init
    if p.init == "random":
        return subsample(p.n, p.k, p.rng)
    # The other starts want a matrix. If there is none, they get a sample's.
    size = 1000 + 2 * p.k
    whole = isinstance(p.data, Precomputed) or size >= p.n
    S = range(p.n) if whole else p.sample(size)
    return [S[m] for m in start(p, p.matrix(S), p.init)]


class _Columns:
    """`DT[j]` for the twins. The last column is kept, because a swap asks for it again."""

    def __init__(self, p: Problem) -> None:
        self.p, self.j = p, -1

    def __len__(self) -> int:
        return self.p.n

    def __getitem__(self, j: int) -> Array:
        if j != self.j:
            self.column, self.j = self.p.column(j), j
        return self.column


class _Row:
    """`D[o]` for the reference, which also reads one column after another."""

    def __init__(self, DT: _Columns, o: int) -> None:
        self.DT, self.o = DT, o

    def __getitem__(self, j: int) -> float:
        return self.DT[j].item(self.o)
