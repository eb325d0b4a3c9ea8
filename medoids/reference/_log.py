"""The record of a search, kept apart so that the algorithms need not mention it."""

from typing import NamedTuple


class Swap(NamedTuple):
    """One exchange of a medoid for another point."""

    slot: int
    """The position in the list of medoids."""
    removed: int
    """The point that was a medoid."""
    added: int
    """The point that took its place."""
    delta: float
    """The change in loss, ΔTD."""


class Log:
    """Collects what a swap method does, and stops it after `max_iter` passes.

    Attributes
    ----------
    swaps : list of Swap
        The swaps, in the order they were made.
    n_iter : int
        The passes begun.
    converged : bool
        False once the cap has stopped the search.
    """

    def __init__(self, max_iter: int | None = None) -> None:
        self.max_iter = max_iter
        self.swaps: list[Swap] = []
        self.n_iter = 0
        self.converged = True

    def _another_pass(self) -> bool:
        if self.max_iter is not None and self.n_iter >= self.max_iter:
            self.converged = False
            return False
        self.n_iter += 1
        return True

    def _record(self, slot: int, removed: int, added: int, delta: float) -> None:
        self.swaps.append(Swap(slot, removed, added, delta))
