"""Compiles a .pyx file into a folder under build/, unless that is up to date."""

import re
import subprocess
import sys
from pathlib import Path

from checker.call import fail
from checker.causes import Cause

IMPORT = re.compile(r"^(?:from [\w.]+ )?c?import ([\w., ]+?) *(?:#.*)?$", re.MULTILINE)
CHECKS_OFF = re.compile(r"(\bboundscheck *[=(] *)False")
HINTS = {  # By a pattern in Cython's message.
    r"\bgil\b": "An error about the GIL means that a Python object is in use: declare each "
    "variable with cdef.",
    r"index|assign type 'double'": "An index must be an integer: divide with //.",
}


def compile_module(source: Path, *, optimise: bool, checks: bool) -> None:
    """Compile `source`, and make it importable. `checks` makes a bad index an IndexError."""
    kind = ("fast" if optimise else "test") + ("" if checks else "_unchecked")
    out, signatures = source.resolve().parent / "build" / kind, source.with_suffix(".pxd")
    out.mkdir(parents=True, exist_ok=True)
    code = _without_unused_imports(source.read_text("utf-8-sig", "replace"))
    if checks:  # Whatever the file asks for: a crash in one task would cost the later ones too.
        code = CHECKS_OFF.sub(r"\1True", code)
    _update(out / source.name, code)
    _update(out / signatures.name, signatures.read_text("utf-8"))
    script = Path(__file__).resolve().with_name("build_kernels.py")
    options = ["optimise"] * optimise + ["checks"] * checks
    command = [sys.executable, "-Xutf8", "-Wignore", str(script), source.name, *options]
    run = subprocess.run(command, cwd=out, capture_output=True, encoding="utf-8", errors="replace")
    if run.returncode:
        problem, hints = _explain(run.stderr)
        fail(f"{source.name} does not compile:\n{problem}", *hints, cause=Cause.NO_LOAD)
    sys.path.insert(0, str(out))


def compile_for_tests(source: Path) -> None:
    code = re.sub(r'(?s:""".*?""")|#.*', "", source.read_text("utf-8", "replace"))
    if re.search(r"^\s*with\b.*\bgil\b.*:|\bwith\s+gil\b", code, re.MULTILINE):
        hint = "Remove `with gil`: use only C types in the loops."
        fail(f"{source.name} takes the GIL.", hint, cause=Cause.NO_LOAD)
    if re.search(r"\bmedoids\S*\s+cimport\b|\bcimport\s+medoids\b", code):
        hint = "Write the loops yourself."
        fail(f"{source.name} cimports the library.", hint, cause=Cause.FORBIDDEN)
    compile_module(source, optimise=False, checks=True)


def _explain(output: str) -> tuple[str, list[str]]:
    """The first error of a failed build, and the hints for it."""
    first = re.search(r"Error compiling.*?\n\S+:\d+:\d+: ([^\n]*)", output, re.DOTALL)
    if not first:
        return output[-2000:], ["You need Cython, setuptools and a C compiler."]
    return first[0], [
        *(hint for pattern, hint in HINTS.items() if re.search(pattern, first[1].lower())),
        "No task can be tested until the file compiles. If you cannot mend a function, put "
        "`raise NotImplementedError` back as its body.",
    ]


def _without_unused_imports(code: str) -> str:
    """They become empty lines, so that it does not matter whether they are installed."""
    words = set(re.findall(r"\w+", re.sub(r"#.*", "", IMPORT.sub("", code))))

    def if_used(line: re.Match) -> str:
        names = (part.split()[-1].partition(".")[0] for part in line[1].split(",") if part.strip())
        return line[0] if words.intersection(names) else ""

    return IMPORT.sub(if_used, code)


def _update(path: Path, text: str) -> None:
    """An unchanged file keeps its time, and so is not compiled again."""
    if not path.exists() or path.read_text("utf-8") != text:
        path.write_text(text, "utf-8")
