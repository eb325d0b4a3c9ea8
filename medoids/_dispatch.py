"""From a start's or a swap method's name, and an implementation, to the code that runs it."""

from collections.abc import Sequence
from typing import Any

from . import _compiled, reference
from ._matrix import Matrix
from ._progress import Tick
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


def start(init: str | list[int], impl: str, D: Matrix, k: int, rng: Any) -> list[int]:
    """The first medoids. Only BUILD has a tuned form; the others are cheap as they are."""
    if not isinstance(init, str):
        return init
    if init == "random":
        return subsample(D.n, k, rng)
    if impl == "python":
        starts: dict[str, Any] = {
            "build": lambda: reference.build(D.lists, k),
            "lab": lambda: reference.lab(D.lists, k, rng),
            "k-means++": lambda: reference.kmeanspp(D.lists, k, rng),
            "park-jun": lambda: reference.park_jun(D.lists, k),
        }
    else:
        starts = {
            "build": lambda: _compiled._core.build(D.columns, k, D.threads),
            "lab": lambda: _compiled._core.lab(D.rows, k, rng),
            "k-means++": lambda: _compiled._starts.kmeanspp(D.rows, k, rng),
            "park-jun": lambda: _compiled._starts.park_jun(D.rows, k),
        }
    if impl == "tuned":
        starts["build"] = lambda: _compiled._tuned.build(D.rows, k, D.threads, D.column_sums)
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
