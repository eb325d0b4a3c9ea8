"""Runs the ``python`` blocks of each page from top to bottom, and shows what they print or draw.

It also checks the examples in the docstrings that the API pages show.
"""

import base64
import contextlib
import doctest
import html
import inspect
import io
import linecache
import os
import tempfile
import traceback
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
from docutils import nodes
from matplotlib.figure import Figure
from sphinx.application import Sphinx
from sphinx.util import logging

import medoids

NOT_RUN = ("course/", "tutorials/")  # Fragments of assignments; notebooks, which have a kernel.
PACKAGE = sorted(Path(medoids.__file__).parent.rglob("*.py*"))


def run_page(app: Sphinx, doctree: nodes.document) -> None:
    for path in PACKAGE:  # Any page may show or run the package, so a change rebuilds them all.
        if path.suffix != ".pyc":
            app.env.note_dependency(str(path))
    if app.env.docname.startswith(NOT_RUN):
        return
    namespace: dict[str, Any] = {"__name__": "__main__"}
    with scratch_directory():
        for block in list(doctree.findall(nodes.literal_block)):
            if block.get("language") != "python" or block.parent.get("nb_element"):
                continue
            try:
                outputs = run(block.astext(), f"<{app.env.docname}:{block.line}>", namespace)
            except Exception:
                message = f"the example failed\n{traceback.format_exc()}"
                logging.getLogger(__name__).warning(message, location=block)
                return
            block.parent.insert(block.parent.index(block) + 1, outputs)


def run(source: str, name: str, namespace: dict[str, Any]) -> list[nodes.Node]:
    linecache.cache[name] = (len(source), None, source.splitlines(True), name)  # For tracebacks.
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(compile(source, name, "exec"), namespace)
    text = printed.getvalue().rstrip()
    outputs = [nodes.literal_block(text, text, language="none", classes=["printed"])] * bool(text)
    outputs += [picture(plt.figure(number), "What the code draws") for number in plt.get_fignums()]
    plt.close("all")
    return outputs


def picture(figure: Figure, description: str) -> nodes.Node:
    png = io.BytesIO()
    figure.savefig(png, format="png", bbox_inches="tight")
    source = f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"
    image = f'<img class="drawn" alt="{html.escape(description)}" src="{source}">'
    return nodes.raw("", image, format="html")


def run_docstring(app: Sphinx, what: str, name: str, obj: Any, options: Any, lines: list) -> None:
    namespace = {**vars(inspect.getmodule(obj) or medoids), name.rpartition(".")[2]: obj}
    test = doctest.DocTestParser().get_doctest("\n".join(lines), namespace, name, None, 0)
    report = io.StringIO()
    if doctest.DocTestRunner(verbose=False).run(test, out=report.write).failed:
        logging.getLogger(__name__).warning(f"the example failed\n{report.getvalue()}")


@contextlib.contextmanager
def scratch_directory() -> Iterator[None]:
    before = os.getcwd()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        try:
            yield
        finally:
            os.chdir(before)


def setup(app: Sphinx) -> None:
    plt.switch_backend("agg")
    app.connect("doctree-read", run_page)
    app.connect("autodoc-process-docstring", run_docstring)
