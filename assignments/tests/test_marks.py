"""The tests give the right marks: to the models, to other styles, and to typical mistakes."""

from pathlib import Path

import pytest
from mistakes import MISTAKES

from assignments.course import ASSIGNMENTS
from assignments.reports import messages
from assignments.runner import run_tests

SEED = 2019
UNUSED = "import numpy as np\nimport not_installed\nfrom medoids.testing import CountingMatrix\n"
OTHER_STYLE = {1: [3], 2: [3], 3: [1, 2], 4: [1, 2, 3], 5: [3]}  # The tasks that it solves.


@pytest.fixture(scope="module")
def grade(pool, tmp_path_factory):
    """Start grading an edit of the model solution. Returns a future."""

    def submit(number, edit, *options):
        assignment, folder = ASSIGNMENTS[number], tmp_path_factory.mktemp("submission")
        assignment.write_model(folder)
        code = edit(assignment.solution.read_text("utf-8"))
        (folder / assignment.solution.name).write_text(code, "utf-8")
        return pool.submit(run_tests, assignment, folder, SEED, 300, options)

    return submit


@pytest.fixture(scope="module")
def models(grade):
    """Each with imports that it does not use."""
    return {number: grade(number, lambda code: code + UNUSED) for number in reversed(ASSIGNMENTS)}


@pytest.fixture(scope="module")
def other_styles(grade):
    other = Path(__file__).with_name("other_style.py").read_text("utf-8")
    return {
        number: grade(number, lambda _: other, "-m", " or ".join(f"task{t}" for t in tasks))
        for number, tasks in OTHER_STYLE.items()
    }


@pytest.fixture(scope="module")
def mistakes(grade):
    def submit(mistake):
        def edit(code):
            assert code.count(mistake.old) == 1, f"The model solution has changed: {mistake}"
            return code.replace(mistake.old, mistake.new)

        limit = 1 if "ΔTD = 0" in mistake.hint else 10  # That one never ends.
        return grade(mistake.assignment, edit, f"-mtask{mistake.task}", f"--call-limit={limit}")

    return {name: submit(mistake) for name, mistake in reversed(MISTAKES.items())}


@pytest.mark.parametrize("number", ASSIGNMENTS)
def test_a_model_solution_earns_full_marks(models, number):
    outcome = models[number].result()
    assert outcome.failures == {}
    assert outcome.points == ASSIGNMENTS[number].tasks
    assert outcome.notes == []


@pytest.mark.parametrize(("number", "tasks"), OTHER_STYLE.items())
def test_another_style_earns_full_marks(other_styles, number, tasks):
    failures = other_styles[number].result().failures
    assert [failures.get(task) for task in tasks] == [None] * len(tasks)


def test_a_compile_error_stands_once(mistakes):
    outcome = mistakes["a Python object in the loop"].result()
    assert outcome.status == "not run"
    assert ["does not compile" in text for text in messages(outcome).values()] == [1, 0, 0, 0]


def test_a_compile_error_gets_no_hint_meant_for_another(grade):
    message = grade(6, lambda code: code.replace("+ b - a", "+ typo - a")).result().failures[1]
    assert "undeclared name not builtin: typo" in message
    assert "No task can be tested" in message
    assert "GIL" not in message


def test_an_index_without_a_value_costs_one_task_even_with_the_checks_turned_off(grade):
    def edit(code):
        code = code.replace("k = M.shape[0]", "k = M.shape[0], unset")
        code = code.replace("d_nearest, DT[M[i], o]", "d_nearest, DT[M[unset], o]")
        decorator = "cimport cython\n@cython.boundscheck(False)\n"
        code = code.replace("cpdef double loss", f"{decorator}cpdef double loss")
        return f"# cython: boundscheck=False\n{code}"

    outcome = grade(6, edit).result()
    assert outcome.points == {**ASSIGNMENTS[6].tasks, 1: 0}
    assert "starting value" in " ".join(outcome.failures[1].split())


@pytest.mark.parametrize("name", MISTAKES)
def test_a_mistake_loses_its_task_with_the_right_hint(mistakes, name):
    mistake, outcome = MISTAKES[name], mistakes[name].result()
    assert outcome.points[mistake.task] == 0
    message = " ".join(outcome.failures[mistake.task].split())
    for words in mistake.hint:
        assert words in message
