"""Whether the compiled modules are there, which implementation runs, and on how many threads."""

import functools
import os
import warnings
from pathlib import Path

try:
    from . import _clarans, _core, _layout, _starts, _sweep, _tuned, _variants

    MISSING = None
except ImportError as error:
    MISSING = str(error)

__all__ = ["_clarans", "_core", "_layout", "_starts", "_sweep", "_tuned", "_variants"]

_HAS_TUNED = {"build", "fastpam1", "fastpam2", "fasterpam", "clara", "fastclara"}
_ENTRIES_PER_THREAD = 100_000


def choose_impl(impl: str, method: str) -> str:
    """The implementation that `impl` means for this method."""
    choices = ["auto", "python", "cython"] + ["tuned"] * (method in _HAS_TUNED)
    if not isinstance(impl, str) or impl not in choices:
        hint = ' fastpam1 makes the same swaps and has "tuned".' * (method in ("pam", "reynolds"))
        raise (ValueError if isinstance(impl, str) else TypeError)(
            f"impl={impl!r} is not available: choose {', '.join(map(repr, choices))}.{hint}"
        )
    if MISSING is None:
        return choices[-1] if impl == "auto" else impl
    if impl == "auto":
        _warn_once()
    elif impl != "python":
        raise ImportError(f"impl={impl!r} needs the compiled modules. {_how_to_compile()}")
    return "python"


@functools.cache
def _warn_once() -> None:
    warnings.warn(
        "medoids is running its pure-Python reference, which gives the same answers but is about "
        f"a thousand times slower. {_how_to_compile()}",
        RuntimeWarning,
        stacklevel=6,
    )


def _how_to_compile() -> str:
    root = Path(__file__).parent.parent
    if (root / "setup.py").exists():
        return (
            f"Python imported the source folder {root}, where nothing is compiled for this Python "
            "version. Run `pip install .` there, with a C compiler, or start Python elsewhere."
        )
    return (
        f"The compiled modules did not load ({MISSING}). Install a C compiler and Python's "
        "headers, then run `pip install --force-reinstall --no-deps .` in a clone."
    )


_forked = False


def _after_fork() -> None:
    global _forked
    _forked = True


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)


def choose_threads(n_threads: int | None, n: int) -> int:
    """The threads for an n×n matrix. By default a small one gets fewer than the machine has."""
    # A forked child inherits OpenMP's pool without its threads, and would wait for them for ever.
    if MISSING is not None or _forked or not _layout.OPENMP:
        return 1
    if n_threads is None:
        return max(1, min(_layout.max_threads(), n * n // _ENTRIES_PER_THREAD))
    return min(n_threads, 4 * (os.cpu_count() or 1))
