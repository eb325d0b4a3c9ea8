"""Whether the compiled modules are there, and so what the argument `impl` means."""

import functools
import importlib
from collections.abc import Sequence
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

from .warn import warn

_PACKAGE = Path(__file__).parents[1]


def _why_not_loaded() -> str:
    """The build makes all modules or none. But a clone may have gained one since it was built."""
    try:
        importlib.import_module(".openmp", __package__)
    except ImportError as error:
        return str(error)
    # Not the hidden copies that Jupyter and macOS leave beside a file.
    for source in [*_PACKAGE.glob("[!.]*.pyx"), *_PACKAGE.glob("[!.]*/[!.]*.pyx")]:
        if not any(source.with_suffix(suffix).exists() for suffix in EXTENSION_SUFFIXES):
            return f"{source.name} is not compiled"
    return ""


_failure = _why_not_loaded()
AVAILABLE = not _failure


def choose_impl(impl: str, offered: Sequence[str], hint: str = "") -> str:
    """The implementation that `impl` means, among those `offered`, of which the fastest is last."""
    if not isinstance(impl, str) or (impl != "auto" and impl not in offered):
        choices = ", ".join(map(repr, ["auto", *offered]))
        raise (ValueError if isinstance(impl, str) else TypeError)(
            f"impl={impl!r} is not available: choose {choices}.{hint}"
        )
    if AVAILABLE:
        return offered[-1] if impl == "auto" else impl
    if impl == "auto":
        _warn_once()
    elif impl != "python":
        raise ImportError(f"impl={impl!r} needs the compiled modules. {_how_to_compile()}")
    return "python"


@functools.cache
def _warn_once() -> None:
    warn(
        "medoids is running its pure-Python reference, which gives the same answers but is about "
        f"a thousand times slower. {_how_to_compile()}",
        RuntimeWarning,
    )


def _how_to_compile() -> str:
    root = _PACKAGE.parent
    if (root / "setup.py").exists():
        return (
            f"Python imported the source folder {root}, which is not compiled for this Python "
            "version. Run `pip install .` there, with a C compiler, or start Python elsewhere."
        )
    return (
        f"The compiled modules did not load ({_failure}). Install a C compiler and Python's "
        "headers, then run `pip install --force-reinstall --no-deps .` in a clone."
    )
