"""Builds the compiled modules. Everything else about the package is in pyproject.toml.

The environment variable MEDOIDS_CHECKED=1 turns Cython's bounds checks on.
"""

import multiprocessing
import os
import sys
import tempfile
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

PACKAGE = Path("medoids")
CHECKED = bool(os.environ.get("MEDOIDS_CHECKED"))
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "wraparound": False,
    "cdivision": True,
    "cpow": True,
    "auto_pickle": False,
}
PLAIN_PROBE = "#include <Python.h>\nint main(void) { return 0; }"
OPENMP_PROBE = "#include <omp.h>\nint main(void) { return omp_get_max_threads() < 1; }"


class BuildExt(build_ext):
    """Uses OpenMP if the compiler has it, and builds nothing if there is no compiler."""

    def run(self) -> None:
        self.parallel = self.parallel or os.cpu_count()
        super().run()
        # Python started in a clone imports the clone, even after `pip install .`. Leave the
        # compiled modules there too, so that it is as fast as the installed copy.
        if not self.inplace:
            self.copy_extensions_to_source()

    def build_extensions(self) -> None:
        if not self.compiles(PLAIN_PROBE, [], []):
            print("medoids: no working C compiler; installing pure Python only", file=sys.stderr)
            self.extensions = []
            return
        # The same answer on every CPU needs sums rounded as written: no fast-math, no FMA.
        if self.compiler.compiler_type == "msvc":
            flags, openmp, openmp_link = ["/O2", "/fp:precise", "/utf-8"], ["/openmp"], []
        else:
            openmp = openmp_link = ["-fopenmp"]
            flags = ["-O3", "-fno-fast-math", "-ffp-contract=off"]
            flags += ["-fno-trapping-math", "-fno-math-errno"]  # These let loops be vectorised.
            flags += [] if CHECKED else ["-g0"]
        if not self.compiles(OPENMP_PROBE, openmp, openmp_link):
            print("medoids: building without OpenMP, for one thread", file=sys.stderr)
            openmp = openmp_link = []
        self.translate()
        for extension in self.extensions:
            extension.extra_compile_args += flags + openmp
            extension.extra_link_args += openmp_link
        super().build_extensions()

    def translate(self) -> None:
        """From Cython to C. It is slow, so it waits until the C is sure to be compiled."""
        # A worker that is not forked would start by running this file again.
        forks = multiprocessing.get_start_method() == "fork"
        translated = cythonize(
            self.extensions,
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name="medoids._cython",
            build_dir="build/checked" if CHECKED else "build/cython",
            nthreads=min(os.cpu_count() or 1, 8) if forks else 0,
        )
        sources = {extension.name: extension.sources for extension in translated}
        for extension in self.extensions:
            extension.sources = sources[extension.name]

    def compiles(self, source: str, flags: list[str], link: list[str]) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            probe = Path(folder, "probe.c")
            probe.write_text(source, encoding="ascii")
            try:
                objects = self.compiler.compile([str(probe)], folder, extra_postargs=flags)
                self.compiler.link_shared_object(objects, "probe.so", folder, extra_postargs=link)
            except (CCompilerError, BaseError, OSError):
                return False
        return True


headers = sorted(path.as_posix() for path in PACKAGE.rglob("*.h"))
modules = [
    Extension(
        ".".join(path.with_suffix("").parts),
        [path.as_posix()],
        include_dirs=["medoids"],
        depends=headers,
    )
    for path in sorted(PACKAGE.rglob("*.pyx"))
    if not any(part.startswith(".") for part in path.parts)  # Copies left by Jupyter or macOS.
]
# Cython's memoryview code is compiled once, into this module, and not into every other.
modules.append(Extension("medoids._cython", []))
setup(ext_modules=modules, cmdclass={"build_ext": BuildExt})
