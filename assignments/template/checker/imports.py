"""Loads a student's files so that an import costs nothing until a task uses it.

An import that fails, because it is forbidden or not installed, binds a stand-in. Any use of the
stand-in raises `Unavailable`. That fails a task, but at the top level of a file, where scripts for
the written questions end up, it only skips the statement. So does a file or a folder that only the
student's own computer has.
"""

import __future__

import ast
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, NoReturn


class Unavailable(BaseException):
    """Its cause is the error of the import. No Exception, so that no handler hides it."""


class StandIn:
    def __init__(self, error: BaseException) -> None:
        self._error = error.__cause__ if isinstance(error, Unavailable) else error

    def refuse(self, *_: object, **__: object) -> NoReturn:
        raise Unavailable from self._error


# Python looks for these methods on the class, so __getattr__ alone would miss them.
_USES = "getattr call getitem setitem iter len bool hash float index mro_entries neg abs"
_COMPARISONS = "eq ne lt le gt ge"
_ARITHMETIC = "add sub mul matmul truediv floordiv mod pow and or"
_REFLECTED = "radd rsub rmul rmatmul rtruediv rfloordiv rmod rpow rand ror"
for _use in f"{_USES} {_COMPARISONS} {_ARITHMETIC} {_REFLECTED}".split():
    setattr(StandIn, f"__{_use}__", StandIn.refuse)


class _Leniency:
    """What the rewritten code of one file calls when a statement fails."""

    def __init__(self, namespace: dict[str, Any]) -> None:
        self.namespace = namespace
        self.gap: BaseException | None = None  # Why a statement was left out, once one has been.

    def stand_in(self) -> StandIn:
        return StandIn(sys.exc_info()[1])

    def skip_star_import(self) -> None:
        self.gap = sys.exc_info()[1]

    def skip(self, names: list[str]) -> None:
        error = sys.exc_info()[1]
        if isinstance(error, Unavailable | OSError):
            self.gap = error
        elif not (self.gap and isinstance(error, Exception)):  # Else the gap may be to blame.
            raise
        for name in names:
            self.namespace.setdefault(name, StandIn(self.gap))


def _attempt(statement: ast.stmt, catch: str, otherwise: str) -> ast.stmt:
    [attempt] = ast.parse(f"try: pass\nexcept {catch}: {otherwise}").body
    for node in ast.walk(attempt):
        ast.copy_location(node, statement)
    attempt.body = [statement]
    return attempt


class _OptionalImports(ast.NodeTransformer):
    def visit_Try(self, node: ast.Try) -> ast.AST:
        """A student who has written a way round a missing library gets the ImportError."""
        handlers = "\n".join(map(ast.unparse, node.handlers))
        gives_up = not handlers or "raise" in handlers or "exit(" in handlers
        return self.generic_visit(node) if gives_up else node

    def visit_Import(self, node: ast.Import) -> list[ast.stmt]:
        return [self._optional(ast.Import([alias]), node) for alias in node.names]

    def visit_ImportFrom(self, node: ast.ImportFrom) -> list[ast.stmt]:
        singles = (ast.ImportFrom(node.module, [alias], node.level) for alias in node.names)
        return [self._optional(single, node) for single in singles]

    def _optional(self, single: ast.Import | ast.ImportFrom, place: ast.stmt) -> ast.stmt:
        name = single.names[0].asname or single.names[0].name.partition(".")[0]
        ast.copy_location(single, place)
        if name == "*":
            return _attempt(single, "ImportError", "__lenient__.skip_star_import()")
        return _attempt(single, "Exception", f"{name} = __lenient__.stand_in()")


def _bound_names(statement: ast.stmt) -> list[str]:
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return [statement.name]
    names = (node for node in ast.walk(statement) if isinstance(node, ast.Name))
    return [name.id for name in names if isinstance(name.ctx, ast.Store)]


class _Loader(SourceFileLoader):
    def get_code(self, fullname: str) -> CodeType:
        tree = ast.parse(self.get_data(self.path), self.path)
        tree.body = [
            _attempt(lenient, "BaseException", f"__lenient__.skip({_bound_names(statement)})")
            for statement in tree.body
            if not (isinstance(statement, ast.ImportFrom) and statement.module == "__future__")
            for lenient in _OptionalImports().visit(ast.Module([statement], [])).body
        ]
        # With this flag, an annotation such as np.ndarray is never evaluated.
        return compile(tree, self.path, "exec", __future__.annotations.compiler_flag)

    def exec_module(self, module: ModuleType) -> None:
        module.__lenient__ = _Leniency(vars(module))
        super().exec_module(module)


class _Finder:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        file = self.folder / f"{name}.py"
        if not file.is_file():
            return None
        return spec_from_file_location(name, file, loader=_Loader(name, str(file)))


@contextmanager
def lenient_imports(folder: Path) -> Iterator[None]:
    sys.meta_path.insert(0, finder := _Finder(folder))
    try:
        yield
    finally:
        sys.meta_path.remove(finder)
