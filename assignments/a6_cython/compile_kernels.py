"""Compiles a .pyx file into a folder under build/, unless that is up to date."""

import os
import re
import subprocess
import sys
from pathlib import Path

from checker.call import fail

SETUP = """
from Cython.Build import cythonize
from setuptools import Extension, setup

extension = Extension({name!r}, [{file!r}], extra_compile_args={flags!r})
setup(
    ext_modules=cythonize(extension, build_dir={out!r}, compiler_directives={directives!r}),
    script_args=["build_ext", "--build-lib", {out!r}, "--build-temp", {out!r}],
    py_modules=[],
)
"""


def compile_module(source: Path, *, optimise: bool, checks: bool) -> None:
    """Compile `source`, and make it importable. `checks` makes a bad index an IndexError."""
    out = Path("build", ("fast" if optimise else "test") + ("" if checks else "_unchecked"))
    script = SETUP.format(
        name=source.stem,
        file=source.name,
        out=str(out),
        flags=[] if os.name == "nt" else ["-O3" if optimise else "-O0", "-g0"],
        directives={"language_level": 3, "boundscheck": checks, "wraparound": False},
    )
    command = [sys.executable, "-c", script]
    run = subprocess.run(command, cwd=source.parent, capture_output=True, text=True)
    if run.returncode:
        first = re.search(r"Error compiling.*?\n\S+:\d+:\d+: [^\n]*", run.stderr, re.DOTALL)
        fail(
            f"{source.name} does not compile:\n{first[0] if first else run.stderr[-2000:]}",
            "An error about the GIL means that a Python object is in use: declare each variable "
            "with cdef. An index must be an integer: divide with //."
            if first
            else "You need Cython, setuptools and a C compiler.",
        )
    sys.path.insert(0, str(source.parent / out))


def compile_for_tests(source: Path) -> None:
    code = re.sub(r"#.*", "", source.read_text("utf-8", "replace"))
    if re.search(r"^\s*with\b.*\bgil\b.*:", code, re.MULTILINE):
        fail(f"{source.name} takes the GIL.", "Remove `with gil`: use only C types in the loops.")
    compile_module(source, optimise=False, checks=True)
