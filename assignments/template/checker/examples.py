"""For the tasks that ask for an input rather than an algorithm."""

from .call import Call
from .cases import Case, Matrix, line


def read_line(call: Call, x: object, sizes: range) -> Matrix:
    """The distances among x, provided that these are distinct whole numbers."""
    if not (_distinct_integers(x) and len(x) in sizes):
        count = f"{sizes[0]} to {sizes[-1]}" if len(sizes) > 1 else sizes[0]
        call.fail(f"returned {call.result!r:.1000}", f"x must list {count} distinct integers.")
    return line(x)


def read_case(call: Call, sizes: range = range(2, 13)) -> Case:
    """The distances and the medoids of a result (x, M)."""
    if not (isinstance(call.result, list) and len(call.result) == 2):
        call.fail(f"returned {call.result!r:.1000}", "Return a pair (x, M).")
    x, M = call.result
    D = read_line(call, x, sizes)
    if not (_distinct_integers(M) and M and set(M) <= set(range(len(x)))):
        call.fail(f"returned {call.result!r:.1000}", "M must list distinct indices into x.")
    return D, M


def _distinct_integers(x: object) -> bool:
    return isinstance(x, list) and all(isinstance(a, int) for a in x) and len(set(x)) == len(x)
