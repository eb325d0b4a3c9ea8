"""One method's clusterings for many k, with the work that they share done once."""

import inspect
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from .._base import arguments
from .._base.annotations import Store
from .._base.arrays import Array
from .._data.features import Features
from .._data.load import Data, with_matrix
from .._methods.by_name import algorithm, options_of, samples
from .._methods.public_starts import build
from .._methods.public_swaps import alternating
from .._methods.storage import pruning_pays
from .._result import Result
from .row_blocks import SMALL


class EachK:
    """A method with its options, checked before the data is read."""

    def __init__(
        self, method: str, options: dict[str, Any], n_threads: int | None, store_matrix: Store
    ) -> None:
        if isinstance(method, str) and method == "dynmsc":
            raise ValueError("dynmsc chooses k by itself. Call medoids.dynmsc(D, k_max, k_min).")
        self.solve = algorithm(method, options.get("impl", "auto"))
        accepted = options_of(self.solve)
        if unknown := sorted(options.keys() - accepted):
            raise TypeError(f"method={method!r} has no option {unknown[0]!r}. Leave it out.")
        self.n_threads = arguments.threads(n_threads)
        self.store_matrix = arguments.store(store_matrix)
        self.options = {**options, "n_threads": self.n_threads}
        if "store_matrix" in accepted:
            self.options["store_matrix"] = store_matrix
        init = inspect.signature(self.solve).parameters.get("init")
        init = options.get("init", init and init.default)
        self.start = init if isinstance(init, str) else None

    def prepared(self, data: Data, all_pairs: bool, progress: bool = False) -> Data:
        """The data with its matrix, if that is to be held. `all_pairs`: does the criterion read
        every entry?"""
        if self.store_matrix is True:
            return with_matrix(data, self.n_threads, progress, "Leave store_matrix out.")
        auto = self.store_matrix is None
        if auto and isinstance(data, Features) and self._wants(data, all_pairs):
            with suppress(MemoryError):  # The method then goes without, or says why it cannot.
                return with_matrix(data, self.n_threads, progress)
        return data

    def _wants(self, data: Features, all_pairs: bool) -> bool:
        if not samples(self.solve):
            return not pruning_pays(data)
        # Given a matrix, CLARANS makes such a start from all the points, and else from a sample.
        walks = "sample_rate" in options_of(self.solve) and self.start not in (None, "random")
        return all_pairs and (data.n <= SMALL or walks)

    def results(self, data: Data, ks: tuple[int, ...], w: Array | None) -> Iterator[Result]:
        """The very results that the method gives when it is called for each k."""
        if not self._shares_build(data) or len(ks) == 1:
            return (self.solve(data, k, sample_weight=w, **self.options) for k in ks)
        shared = {name: v for name, v in self.options.items() if name in options_of(build)}
        M = build(data, ks[-1], sample_weight=w, **shared).medoids
        return (self.solve(data, k, sample_weight=w, **{**self.options, "init": M[:k]}) for k in ks)

    def _shares_build(self, data: Data) -> bool:
        """BUILD for one k is the beginning of BUILD for the next, unless the start is mended."""
        mended = self.solve is alternating or not (
            isinstance(data, Features) or data.matrix.far is None
        )
        return self.start == "build" and not samples(self.solve) and not mended
