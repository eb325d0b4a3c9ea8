"""Watch an algorithm run, one line of pseudocode at a time, by the tags in its source."""

import ast
import inspect
import re
import sys
import textwrap
from collections.abc import Callable
from numbers import Real
from types import FrameType
from typing import Any, NamedTuple

from ._state import State

TAG = re.compile(r"\s+# L(\d+)$")


class Step(NamedTuple):
    line: int
    variables: dict[str, Any]


class Trace(NamedTuple):
    result: Any
    counts: dict[int, int]
    steps: list[Step]

    def __repr__(self) -> str:
        return f"Trace(result={self.result}, counts={self.counts}, steps=<{len(self.steps)} steps>)"


def trace(
    function: Callable[..., Any], /, *args: Any, max_steps: int = 10_000, **kwargs: Any
) -> Trace:
    """Run ``function(*args, **kwargs)``, and record each line of pseudocode that it carries out.

    A loop's line runs once for each item that it admits, and any other line each time it is
    reached. So "foreach x_o ≠ x_j" counts n - 1 a candidate, and an "if" counts its tests.

    Parameters
    ----------
    function : callable
        :func:`build`, :func:`pam`, :func:`fastpam1`, :func:`fastpam2` or :func:`lab` of this
        module, or a function of your own with tags such as ``# L9``, one statement to a line.
    max_steps : int
        Only so many steps are kept, the first ones. The counts always cover the whole run.

    Returns
    -------
    result
        What the function returned.
    counts : dict
        How often each line ran, by its number.
    steps : list
        Named pairs ``(line, variables)``. `variables` holds, as they were just after the line, the
        local numbers and lists of numbers, and a swap method's ``M``, ``nearest``, ``d_nearest``
        and ``d_second``.

    Examples
    --------
    >>> from medoids.reference import build, trace
    >>> run = trace(build, [[0, 1, 5], [1, 0, 4], [5, 4, 0]], 1)
    >>> run.counts[4]
    6
    >>> [step.variables["TD_j"] for step in run.steps if step.line == 5]
    [6.0, 5.0, 9.0]
    """
    recorder = _Recorder(function, max_steps)
    earlier = sys.gettrace()
    sys.settrace(recorder.on_call)
    try:
        result = function(*args, **kwargs)
    finally:
        sys.settrace(earlier)
    return Trace(result, recorder.counts, recorder.steps)


class _Recorder:
    """Turns Python's events, which come before each row of source, into steps of pseudocode."""

    def __init__(self, function: Callable[..., Any], max_steps: int) -> None:
        self.code, self.max_steps = inspect.unwrap(function).__code__, max_steps
        self.enters: dict[int, int] = {}  # At this row, a loop has admitted an item.
        self.begins: dict[int, int] = {}  # This row begins a line.
        self.continues: set[int] = set()  # This row is the "then" of the line before it.
        self.counts: dict[int, int] = {}
        for line, statements in sorted(_tagged(function).items()):
            self.counts[line] = 0
            first, last = statements[0], statements[-1]
            if not isinstance(first, ast.For | ast.While):
                self.begins[first.lineno] = line
                self.continues.update(statement.lineno for statement in statements[1:])
            elif isinstance(last, ast.For | ast.While | ast.If):
                self.enters[last.body[0].lineno] = line
            else:  # The loop and its body share a line.
                self.begins[last.lineno] = line
        self.steps: list[Step] = []
        self.row = 0
        self.running: int | None = None

    def on_call(self, frame: FrameType, event: str, arg: Any) -> Any:
        return self.on_event if frame.f_code is self.code else None

    def on_event(self, frame: FrameType, event: str, arg: Any) -> Any:
        if event == "return":
            self.record(self.running, frame)
            self.running = None
        elif event == "line" and frame.f_lineno != self.row:  # A comprehension repeats its row.
            from_above, self.row = frame.f_lineno > self.row, frame.f_lineno
            if self.row not in self.continues:
                self.record(self.running, frame)
                if from_above:  # From below, it is an inner loop going round.
                    self.record(self.enters.get(self.row), frame)
                self.running = self.begins.get(self.row)
        return self.on_event

    def record(self, line: int | None, frame: FrameType) -> None:
        if line is not None:
            self.counts[line] += 1
            if len(self.steps) < self.max_steps:
                self.steps.append(Step(line, _variables(frame)))


def _tagged(function: Callable[..., Any]) -> dict[int, list[ast.stmt]]:
    """The statements that carry out each line, in order, numbered by their rows in the file."""
    rows, first = inspect.getsourcelines(function)
    tree = ast.parse(textwrap.dedent("".join(rows)))
    ast.increment_lineno(tree, first - 1)
    statements = [node for node in ast.walk(tree) if isinstance(node, ast.stmt)]
    tagged: dict[int, list[ast.stmt]] = {}
    for statement in sorted(statements, key=lambda node: node.lineno):
        if tag := TAG.search(rows[statement.lineno - first].rstrip()):
            tagged.setdefault(int(tag[1]), []).append(statement)
    if not tagged:
        raise ValueError(
            f"{function.__module__}.{function.__name__} has no tags such as '# L9'. In "
            "medoids.reference, build, pam, fastpam1, fastpam2 and lab have them."
        )
    return tagged


def _variables(frame: FrameType) -> dict[str, Any]:
    """A copy of the frame's numbers and lists of numbers, and of its state's."""
    found = dict(frame.f_locals)
    for s in [value for value in found.values() if isinstance(value, State)]:
        found.update(M=s.M, nearest=s.nearest, d_nearest=s.d_nearest, d_second=s.d_second)
    return {
        name: list(value) if isinstance(value, list) else value
        for name, value in found.items()
        if all(isinstance(x, Real) for x in (value[:1] if isinstance(value, list) else [value]))
    }
