"""A matrix that was read from a file may have columns that are not part of it."""

from typing import Any

import numpy as np

from .._base.warn import warn
from .column import Column
from .matrix_hints import MARKED_NUMBER, not_numbers
from .matrix_names import Named, key, order_of
from .spelling import is_nameless
from .table import Table, as_number_column


def from_table(table: Table, what: str, square: bool) -> Named:
    """The numbers of a table. A column that holds the rows' names is taken as those."""
    height, width = table.shape
    if square and height == width and (values := table.numbers()) is not None:
        return Named(values, table.row_names, table.names)
    kept = [c for c in range(width) if not _is_padding(table, c)]
    row_names = table.row_names
    if (c := _column_of_names(table, kept, square)) is not None:
        row_names = table.columns[c].cells()
        kept.remove(c)
    if len(kept) < width:
        names = table.names and [table.names[c] for c in kept]
        table = Table([table.columns[c] for c in kept], names, source=range(height))
    if (values := table.numbers()) is None:
        raise not_numbers(table, row_names, what)
    if table.names and not square and values.size:
        _warn_of_ids(values, table.names[0], what)
    return Named(values, row_names, table.names)


def _is_padding(table: Table, c: int) -> bool:
    """Whether column c is empty and has no name, as when each line ends with a separator."""
    return is_nameless(table.labels[c]) and not table.columns[c].has_values()


def _column_of_names(table: Table, kept: list[int], square: bool) -> int | None:
    if len(kept) < 2:
        return None
    has_room = not square or len(kept) == table.shape[0] + 1
    for c in (kept[0], kept[-1]):
        column, name = table.columns[c], table.names[c] if table.names else 0
        others = [table.labels[other] for other in kept if other != c]
        if as_number_column(column) is None:
            in_header = set(map(key, column.cells())) & set(map(key, others))
            if len(in_header) > len(others) / 2 or (has_room and _share_of_numbers(column) < 0.5):
                return c
        # Under a number, it is the first column of a matrix whose first row became the header.
        elif (
            has_room
            and isinstance(key(name), str)
            and (is_nameless(name) or order_of(column.cells(), others) is not None)
        ):
            return c
    return None


def _share_of_numbers(column: Column) -> float:
    cells = column.cells()
    return sum(bool(MARKED_NUMBER.fullmatch(str(cell))) for cell in cells) / max(len(cells), 1)


def _warn_of_ids(values: Any, name: Any, what: str) -> None:
    first, rest = values[:, 0], values[:, 1:]
    if isinstance(name, str) and len(first) > 5 and rest.size and len(set(first)) == len(first):
        counts = (np.diff(first) == 1).all() and first[0] == 1
        if counts or first.min() > 100 * rest.max(where=np.isfinite(rest), initial=0) > 0:
            warn(
                f"The first column of {what}, {name!r}, looks like the rows' ids, but is read as "
                f"dissimilarities. Drop it. If it is meant, pass {what}.to_numpy()."
            )
