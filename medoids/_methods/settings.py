"""How one call is to search: every argument that is not about the data."""

from functools import cached_property
from typing import Any

import numpy as np

from .._base import arguments
from .._base.compiled import choose_impl
from .._base.progress import Tick
from .._input.matrix import FEW_POINTS, Matrix
from ..reference import Log
from .catalogue import OFFERED, STARTS, Source

_SAME_SWAPS = ' fastpam1 makes the same swaps and has "tuned".'


class Settings:
    """Checked before the data is read, so that a slip costs no time. `method` names a row of the
    catalogue. Indices in `init` are checked later, by the `Problem`."""

    # The few methods that have these set them.
    tau = sample_rate = 0.0
    population = generations = 0

    def __init__(
        self,
        method: str,
        impl: str,
        init: Any,
        n_init: int = 1,
        max_iter: int | None = None,
        random_state: Any = None,
    ) -> None:
        self.method = method
        hint = _SAME_SWAPS if method in ("pam", "reynolds") else ""
        self.impl = choose_impl(impl, OFFERED[method], hint)
        self.auto = impl == "auto"
        self.init = arguments.start(init, STARTS)
        self.n_init = arguments.integer("n_init", n_init, 1)
        if max_iter is not None:
            max_iter = arguments.integer("max_iter", max_iter, 0, note=", or None for no cap")
        self.max_iter = max_iter
        if random_state is not None:
            self.rng = arguments.generator(random_state)

    def impl_for(self, D: Source) -> str:
        """The column of the catalogue to run. On a few points, a table is not worth setting up."""
        few = self.auto and self.impl != "python" and isinstance(D, Matrix) and D.n <= FEW_POINTS
        return "few" if few else self.impl

    @cached_property
    def rng(self) -> np.random.Generator:
        """Without a seed: made on first use, as that takes a good part of a small call."""
        return np.random.default_rng()


class TickingLog(Log):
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
