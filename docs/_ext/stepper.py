"""``{stepper} name``: a recorded run of the reference, which _static/stepper.js plays back."""

import json
import random
from collections.abc import Iterator
from math import isinf
from typing import Any

import pseudocode
from docutils import nodes
from drawing import Canvas, manhattan
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from medoids import reference

POINTS = [(0, 0), (1, 2), (0, 4), (4, 6), (6, 6), (7, 4), (10, 0), (11, 2)]
# LAB's samples leave points out only from n = 15 on.
MORE = [(2, 0), (2, 3), (3, 1), (5, 4), (5, 7), (8, 6), (7, 7), (9, 2), (8, 0), (12, 0), (11, 4)]
K, START = 3, [0, 2, 5]

TEMPLATE = """
<div class="stepper wide" role="group" aria-label="Step through Algorithm {number}"><div>
<div class="controls">
  <button data-move="first">Restart</button>
  <button data-move="back">← Back</button>
  <button data-move="next" class="forward">Step →</button>
  {jumps}
  <input type="range" min="0" value="0" aria-label="Step">
  <span class="position"></span>
</div>
<p class="caption" aria-live="polite"></p>
<div class="lines">
<div class="legend"><span>Choose a line to run to it</span><span>runs</span></div>
{lines}</div>
<div class="view">{plot}<div class="bars"></div><dl class="variables"></dl></div>
<script type="application/json">{data}</script>
<noscript>The step-through needs JavaScript.</noscript>
</div></div>
"""


class Stepper(SphinxDirective):
    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        name = self.arguments[0]
        algorithm = pseudocode.load(name, self.env)
        points = POINTS + MORE if name == "lab" else POINTS
        arguments = {"build": [K], "lab": [K, random.Random(1)]}.get(name, [START])
        run = reference.trace(getattr(reference, name), manhattan(points), *arguments)
        if len(run.steps) < sum(run.counts.values()):
            raise self.error("The example is too long to step through.")
        show = {v: lines_in(str(spans)) for v, spans in algorithm["show"].items()}
        if missing := show.keys() - {v for step in run.steps for v in step.variables}:
            raise self.error(f"{name} has no variable {sorted(missing)}.")

        canvas = Canvas(points, width=420, margin=26)
        canvas.grid()
        data = {
            "points": canvas.xy,
            "captions": {line.number: line.caption for line in algorithm["lines"]},
            "labels": {v: pseudocode.typeset(algorithm["labels"].get(v, v)) for v in show},
            "candidate": algorithm.get("candidate", {}),
            "steps": list(changes(run.steps, show)),
        }
        html = TEMPLATE.format(
            number=algorithm["number"],
            jumps="".join(
                f'<button data-to="{" ".join(map(str, lines))}">{label}</button>'
                for label, lines in algorithm["jumps"].items()
            ),
            lines="\n".join(
                f'<button data-to="{n}"><span class="number">{n}</span>'
                f'<span style="--depth:{depth}">{code}</span><span class="count"></span></button>'
                for n, depth, code, _ in algorithm["lines"]
            ),
            plot=canvas.svg("The points, each joined to its nearest medoid"),
            data=json.dumps(data, ensure_ascii=False, separators=",:").replace("</", r"<\/"),
        )
        return [nodes.raw("", html, format="html")]


def lines_in(spans: str) -> set[int]:
    """The numbers in a text such as "2-5 8"."""
    ends = [span.split("-") for span in spans.split()]
    return {line for end in ends for line in range(int(end[0]), int(end[-1]) + 1)}


def changes(steps: list[Any], show: dict[str, set[int]]) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each step's line, and the variables that differ from the step before. None hides one."""
    before: dict[str, Any] = {}
    for line, variables in steps:
        now = {v: for_json(variables.get(v)) if line in show[v] else None for v in show}
        yield line, {v: value for v, value in now.items() if value != before.get(v)}
        before = now


def for_json(value: Any) -> Any:
    if isinstance(value, list):
        return [for_json(item) for item in value]
    if isinstance(value, float):
        return "∞" if isinf(value) else int(value) if value.is_integer() else value
    return value


def add_script(app: Sphinx, page: str, template: str, context: dict, doctree: object) -> None:
    if 'class="stepper' in context.get("body", ""):
        app.add_js_file("stepper.js", loading_method="defer")


def setup(app: Sphinx) -> None:
    app.add_directive("stepper", Stepper)
    app.connect("html-page-context", add_script)
