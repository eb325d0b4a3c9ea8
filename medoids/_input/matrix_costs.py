"""Matrices that need not be square: of clients by sites, or of new points by training points."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._base.arrays import Array
from .._base.memory import copy
from . import matrix_entries as entries
from .containers import float_type
from .matrix_forms import read_rectangle
from .matrix_names import Named, order_of
from .round_off import RoundOff

# Of the largest entry. A few new rows do not show in what precision they were computed.
_NEW_ROWS_ROUND_OFF = 2e-3


def read_costs(costs: Any) -> Named:
    """Floats in C order, none negative or unknown, with inf for a pair that is out of reach."""
    named = read_rectangle(costs, "costs")
    D = _known(named, float_type(named.values.dtype))
    return named._replace(values=_not_negative(D, named, RoundOff(named.values)))


def read_new_rows(X: Any, n: int, names: Sequence[Any] | None, signed: bool) -> Array:
    """The dissimilarities of new points to n training points, whose columns had these names.

    `signed` says that the training matrix had entries below 0, as soft DTW gives.
    """
    named = read_rectangle(X, "X")
    D = _known(named, float_type(named.values.dtype))
    if D.shape[1] != n:
        raise ValueError(
            f"X has {D.shape[1]} features, but KMedoids is expecting {n} features as input: with "
            'metric="precomputed", one for each training point.'
        )
    if not signed:
        allowance = _NEW_ROWS_ROUND_OFF * float(D.max(where=D < np.inf, initial=0))
        D = _not_negative(D, named, RoundOff(named.values, allowance))
    if names is None or named.column_names is None or list(names) == named.column_names:
        return D
    if (order := order_of(names, named.column_names)) is not None:
        return D[:, order]
    if all(isinstance(name, str) for name in [*names, *named.column_names]):
        known = set(names)
        stranger = next((c for c in named.column_names if c not in known), named.column_names[0])
        raise ValueError(
            f"The feature names of X should match those in fit, but X has the column {stranger!r}. "
            "Give one column for each training point, under its name."
        )
    return D


def _known(named: Named, dtype: type) -> Array:
    D = named.values
    if D.dtype != dtype or not D.flags.c_contiguous or not D.flags.aligned:
        D = copy(D, dtype, "A C-ordered copy of the matrix")
    entries.refuse_unknown(D, named)
    return D


def _not_negative(D: Array, named: Named, round_off: RoundOff) -> Array:
    if D.min() >= 0:
        return D
    entries.refuse_negative(D, named, round_off)
    return np.maximum(D, 0)
