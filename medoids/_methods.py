"""The algorithms by name, for whatever takes a `method=` argument."""

from collections.abc import Callable
from typing import Any

from ._api_sampling import clara, clarans, fastclara, fastclarans
from ._api_swaps import alternating, fasterpam, fastpam, fastpam1, fastpam2, pam, reynolds
from ._result import Result

Algorithm = Callable[..., Result]

SAMPLING: list[Algorithm] = [clara, fastclara, clarans, fastclarans]
_ON_MATRIX: list[Algorithm] = [pam, reynolds, fastpam1, fastpam2, fastpam, fasterpam, alternating]
_BY_NAME = {f.__name__: f for f in _ON_MATRIX + SAMPLING} | {"alternate": alternating}


def algorithm(method: Any, impl: Any) -> Algorithm:
    """The function that gives this method's answer. Unless `impl` is named, the fastest one."""
    if not isinstance(method, str) or method not in _BY_NAME:
        raise (ValueError if isinstance(method, str) else TypeError)(
            f"Unknown method {method!r}: choose {', '.join(map(repr, _BY_NAME))}."
        )
    if method in ("pam", "reynolds") and impl == "auto":
        return fastpam1
    return _BY_NAME[method]
