"""From a start's or a swap method's name, and an implementation, to the code that runs it."""

from collections.abc import Callable, Sequence
from typing import Any

from . import _compiled, reference
from ._matrix import Matrix
from ._problem import Problem
from ._progress import Tick
from .reference._basics import Start
from .reference._draws import subsample

RANDOM_STARTS = ("lab", "k-means++", "random")


class TickingLog(reference.Log):
    """A log that advances a progress bar with each swap, and redraws it with each pass."""

    def __init__(self, max_iter: int | None, tick: Tick) -> None:
        super().__init__(max_iter)
        self._tick = tick

    def _another_pass(self) -> bool:
        self._tick(0)
        return super()._another_pass()

    def _record(self, slot: int, removed: int, added: int, delta: float) -> None:
        super()._record(slot, removed, added, delta)
        self._tick(1)


def start(p: Problem, D: Matrix, init: str | list[int]) -> list[int]:
    """The first medoids. Only BUILD has a tuned form; the others are cheap as they are."""
    if not isinstance(init, str):
        return init
    if init == "random":
        return subsample(D.n, p.k, p.rng)
    if init == "build" and p.impl == "tuned":
        return _compiled._tuned.build(D.rows, p.k, D.threads, D.column_sums)
    starts: dict[str, Callable[[], Start]]
    if p.impl == "python":
        starts = {
            "build": lambda: reference.build(D.lists, p.k),
            "lab": lambda: reference.lab(D.lists, p.k, p.rng),
            "k-means++": lambda: reference.kmeanspp(D.lists, p.k, p.rng),
            "park-jun": lambda: reference.park_jun(D.lists, p.k),
        }
    else:
        starts = {
            "build": lambda: _compiled._core.build(D.columns, p.k, D.threads),
            "lab": lambda: _compiled._core.lab(D.rows, p.k, p.rng),
            "k-means++": lambda: _compiled._starts.kmeanspp(D.rows, p.k, p.rng),
            "park-jun": lambda: _compiled._starts.park_jun(D.rows, p.k),
        }
    _, M = starts[init]()
    return M


def search(
    method: str, impl: str, D: Matrix, M: Sequence[int], log: reference.Log, **options: float
) -> tuple[list[int], Any]:
    """The medoids and labels that a swap method reaches from M."""
    if impl == "python":
        _, M, C = getattr(reference, method)(D.lists, M, log=log, **options)
    elif impl == "cython":
        twin = getattr(_compiled._core, method, None) or getattr(_compiled._variants, method)
        _, M, C = twin(D.columns, M, log, D.threads, **options)
    else:
        _, M, C = getattr(_compiled._tuned, method)(D.rows, M, log, D.threads, **options)
    return list(M), C
