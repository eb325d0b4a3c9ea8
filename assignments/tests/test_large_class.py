"""A student costs the same work and memory in a class of any size. No submission is run here."""

import sys
import tracemalloc
from contextlib import contextmanager

import pytest
from handing_in import write

from assignments import grade
from assignments.runner import Outcome


@pytest.fixture
def grade_class(tmp_path, monkeypatch):
    def full_marks(assignment, submission, *_):
        return Outcome(assignment.tasks, {}, {}, [], submission)

    def run(size, answers, meter):
        files = {f"s{number}/answers.pdf": answers for number in range(size)}
        folder = write(tmp_path / f"class of {size}", files)
        with meter:
            grade.main(["1", str(folder), "--seed=1", f"--out={folder} graded"])

    monkeypatch.setattr(grade, "run_tests", full_marks)
    return run


def test_the_work_on_names_is_linear(grade_class):
    calls = []

    def count(frame, event, arg):
        calls[-1] += frame.f_globals["__name__"] in ("assignments.table", "assignments.reports")

    @contextmanager
    def counting():
        calls.append(0)
        sys.setprofile(count)
        yield
        sys.setprofile(None)

    for size in (10, 100):
        grade_class(size, b"Mine.", counting())
    assert 0 < calls[1] <= 11 * calls[0]


def test_the_answers_are_not_kept_in_memory(grade_class):
    peaks = []

    @contextmanager
    def measuring():
        tracemalloc.start()
        yield
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()

    for size in (3, 30):
        grade_class(size, b"x" * 500_000, measuring())
    assert peaks[1] < 2 * peaks[0]
