"""The one way in for features: whatever the caller holds becomes rows, a `Table` or items."""

from collections.abc import Iterator, Mapping, Sequence
from collections.abc import Set as AbstractSet
from typing import Any

import numpy as np

from .._base.arrays import Array, spans
from .column import from_array
from .frames import as_frame, read_table, series_as_frame, whole_rows
from .loaded import is_dask, is_sparse
from .table import Table

Rows = Any  # an ndarray, a CSR matrix, a Table or a Dask array; its length is shape[0]
Index = range | Array | None  # the numbers that a block's rows have in the whole data

_BLOCK_ENTRIES = 1 << 20


def from_dask(X: object) -> bool:
    """Whether X is one of Dask's collections, other than a table or its column."""
    module = type(X).__module__
    return module.startswith("dask") and not module.startswith(("dask.dataframe", "dask_expr"))


def as_rows(X: Any, metric: object) -> Rows:
    """Put X in a form that `take` can index. An array of numbers is neither read nor copied."""
    rows = _as_items(X) if callable(metric) else _as_features(X, metric)
    if rows.ndim == 0:
        raise TypeError(f"X must be an array, a table or a list of items, not {type(X).__name__}.")
    if rows.shape[0] == 0:
        raise ValueError("X is empty; it needs at least 1 row.")
    if callable(metric):
        return rows
    if isinstance(rows, np.ndarray) and rows.dtype.names:
        raise TypeError("X is a structured array. Make it a table with pandas.DataFrame(X).")
    if rows.ndim > 2:
        raise ValueError(
            f"X has shape {rows.shape}, but metric={metric!r} needs one row of features for each "
            "point. Use X.reshape(len(X), -1), or a function of two items as the metric."
        )
    if rows.ndim == 1 and not is_dask(rows):
        rows = rows[:, None]
    if n_columns(rows) == 0:
        raise ValueError(f"X has shape {rows.shape}; it needs at least 1 column.")
    is_mixed = isinstance(rows, np.ndarray) and rows.dtype.kind not in "biuf"
    return as_table(rows) if is_mixed else rows


def as_table(rows: Rows) -> Table:
    """Dense rows by their columns. Numbers are neither read nor copied."""
    if isinstance(rows, Table):
        return rows
    rows = rows[:, None] if rows.ndim == 1 else rows
    if rows.dtype.kind in "biuf":
        return Table(rows, source=rows)
    rows = rows.compute() if is_dask(rows) else rows
    return Table([from_array(values) for values in rows.T], source=rows)


def _as_features(X: Any, metric: object) -> Rows:
    if (table := read_table(series_as_frame(X))) is not None:
        return table
    if (rows := _as_array(X)) is not None:
        return rows
    has_masks = np.ma.MaskedArray in set(map(type, X))
    try:
        rows = np.ma.asarray(X) if has_masks else np.asarray(X)
    except ValueError:
        rows = np.fromiter(X, dtype=object, count=len(X))
        if len({len(row) if isinstance(row, list | tuple) else -o for o, row in enumerate(X)}) > 1:
            raise ValueError(
                "The rows of X differ in length. Pad them, or give a function of two items as the "
                "metric."
            ) from None
    # NumPy gives all cells one type: numbers beside text become text, and booleans numbers.
    keep_types = rows.dtype.kind not in "biuf" or str(metric).lower() == "gower"
    if keep_types and rows.size and not isinstance(next(iter(X)), np.ndarray):
        return np.array(X, dtype=object)
    return rows


def _as_items(X: Any) -> Rows:
    if isinstance(X, Table):
        return X
    if (frame := as_frame(X)) is not None:
        return whole_rows(frame)
    rows = _as_array(X)
    return np.fromiter(X, dtype=object, count=len(X)) if rows is None else rows


def _as_array(X: Any) -> Rows:
    """X if it is some kind of array, or None if it is another kind of sequence."""
    if (isinstance(X, np.ndarray) and not isinstance(X, np.matrix)) or is_dask(X):
        return X
    if is_sparse(X):
        return (X.reshape(-1, 1) if X.ndim == 1 else X).tocsr()
    if hasattr(X, "__array__"):
        return np.asarray(X)
    if isinstance(X, str | bytes | Mapping | AbstractSet) or not hasattr(X, "__len__"):
        raise TypeError(
            f"X must be an array, a table or a list of items, not {type(X).__name__}: "
            "medoids are reported by their position in it."
        )
    return None


def take(rows: Rows, index: slice | Sequence[int] | Array) -> Rows:
    """The rows at these positions."""
    return rows[index]


def blocks(rows: Rows) -> Iterator[tuple[Rows, range]]:
    """Read the data a few megabytes at a time, each block with the numbers of its rows."""
    n = rows.shape[0]
    for span in spans(n, _BLOCK_ENTRIES // n_columns(rows)):
        block = take(rows, span)
        if is_dask(block):
            block = block.compute().reshape(block.shape[0], -1)
        yield block, range(n)[span]


def n_columns(rows: Rows) -> int:
    return int(rows.shape[1]) if rows.ndim > 1 else 1


def column_names(rows: Rows) -> list[Any] | None:
    return rows.names if isinstance(rows, Table) else None


def dense(rows: Rows) -> Array:
    return rows.toarray() if is_sparse(rows) else rows


def row_number(position: Any, index: Index) -> int:
    return int(position if index is None else index[position])


def float_type(dtype: np.dtype[Any]) -> type:
    """float32 for floats that it can hold, float64 for any other number."""
    return np.float32 if dtype.kind == "f" and dtype.itemsize <= 4 else np.float64


def first_not_finite(rows: Rows, allow_nan: bool = False) -> tuple[int, int] | None:
    """The row and column of the first inf, or NaN unless that is allowed."""

    def is_fine(values: Array) -> Array:
        return ~np.isinf(values) if allow_nan else np.isfinite(values)

    if is_sparse(rows):
        for entry in np.flatnonzero(~is_fine(rows.data))[:1]:
            return int(np.searchsorted(rows.indptr, entry, "right")) - 1, int(rows.indices[entry])
        return None
    for span in spans(len(rows), _BLOCK_ENTRIES // rows.shape[1]):
        if not (fine := is_fine(rows[span])).all():
            row, column = np.argwhere(~fine)[0]
            return span.start + int(row), int(column)
    return None
