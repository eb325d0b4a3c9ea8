"""``{experiment}``: a part of the published run of `make paper`, made by that command's own code.

The argument is "about", "verdicts", "work", or the name of a figure, whose description follows as
the content.
"""

from docutils import nodes
from examples import picture
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from benchmarks.paper import claims, figures, results

TEXTS = {"about": lambda r: r.about, "verdicts": claims.verdicts, "work": claims.work}


class Experiment(SphinxDirective):
    required_arguments = 1
    has_content = True

    def run(self) -> list[nodes.Node]:
        for path in [results.PUBLISHED, claims.__file__, figures.__file__]:
            self.env.note_dependency(str(path))
        (name,), r = self.arguments, results.Results()
        if name in TEXTS:
            return self.parse_text_to_nodes(TEXTS[name](r))
        return [picture(getattr(figures, name)(r), " ".join(self.content))]


def setup(app: Sphinx) -> None:
    app.add_directive("experiment", Experiment)
