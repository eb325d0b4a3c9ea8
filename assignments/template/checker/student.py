"""Loads the submission and calls its functions, so that any mishap becomes a helpful failure."""

import importlib
import traceback
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

from .call import Call, fail
from .guards import FORBIDDEN, Endless, no_libraries, time_limit

ENDLESS = (
    "Check that every loop can end. A search goes round in circles if it accepts ΔTD = 0 "
    "(Algorithm 2, line 8), if its ΔTD is wrong, or if a swap leaves the cache stale (line 9)."
)


class Student:
    def __init__(self, path: Path, limit: float) -> None:
        self.folder, self.limit = path.parent, limit
        if not path.exists():
            fail(f"{path.name} is missing.", "Keep the name that the starter file had.")
        if path.suffix == ".pyx":
            from compile_kernels import compile_for_tests

            compile_for_tests(path)
        self.module = self._guarded(
            lambda: importlib.import_module(path.stem), lambda: f"Importing {path.name}"
        )

    def call(self, name: str, *args: Any, meter: AbstractContextManager | None = None) -> Call:
        """Call a function of the submission. It gets its own copy of every list."""
        # A function may fill an array, and a failure must show what went in.
        call = Call(name, tuple(arg.copy() if hasattr(arg, "dtype") else arg for arg in args))
        copies = [list(arg) if isinstance(arg, list) else arg for arg in args]

        def run() -> Any:
            with meter or nullcontext():
                return getattr(self.module, name)(*copies)

        call.result = _as_lists(self._guarded(run, call.describe))
        return call

    def _guarded(self, run: Callable[[], Any], describe: Callable[[], str]) -> Any:
        try:
            with no_libraries(), time_limit(self.limit):
                return run()
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            problem, hint = self._explain(error)
        fail(f"{describe()}\n{problem}", hint)

    def _explain(self, error: BaseException) -> tuple[str, str]:
        if isinstance(error, NotImplementedError):
            return "is not written yet.", "Replace `raise NotImplementedError` with your code."
        frames = traceback.extract_tb(error.__traceback__)
        own = [
            frame
            for frame in frames
            if Path(frame.filename).parent in (self.folder, Path())
            and not frame.filename.startswith("<frozen")
        ]
        where = "".join(traceback.format_list(own[-4:])).replace(str(self.folder), ".")
        if isinstance(error, Endless):
            return f"did not end within {self.limit:g} s. It was here:\n{where}", ENDLESS
        what = "".join(traceback.format_exception_only(error)).replace(str(self.folder), ".")
        hint = "The last line names the error, and the lines above it the place."
        if isinstance(error, ImportError):
            hint = "If that is your file from an earlier assignment, it must be in this folder."
            if (error.name or "").partition(".")[0] in FORBIDDEN:
                hint = "A submission may import only the standard library and your own files."
        elif isinstance(error, SystemExit | EOFError):
            hint = 'Keep exit() and input() under `if __name__ == "__main__":`.'
        return f"raised an error:\n{where}{what[:2000]}", hint


def _as_lists(value: Any) -> Any:
    """Tuples and lists are equally good answers."""
    return [_as_lists(item) for item in value] if isinstance(value, list | tuple) else value
