"""A regrade finds a student's row, whatever a spreadsheet has made of the name."""

import pytest

from assignments.course import ASSIGNMENTS
from assignments.intake.choice import Submission
from assignments.runner import Outcome
from assignments.table import Table

FIRST = ASSIGNMENTS[1]
PASSED = Outcome(FIRST.tasks, {}, {}, [], Submission())


def enter(out, students):
    """The names in the table, once these students are entered."""
    table = Table(out, FIRST)
    for student in students:
        table.enter(student, PASSED)
    table.save(seed=1)
    return [row[0] for row in table.rows]


def rename(out, old, new):
    path = out / "points.csv"
    path.write_bytes(path.read_bytes().replace(f"\n{old},".encode(), f"\n{new},".encode()))


@pytest.mark.parametrize(("student", "saved"), [("007", "7"), ("Łucja", "?ucja"), ("_a", "_a")])
def test_a_changed_name_keeps_its_row(tmp_path, student, saved):
    [written] = enter(tmp_path, [student])
    rename(tmp_path, written, saved)
    assert enter(tmp_path, [student]) == [saved]


def test_nobody_takes_the_row_of_another_student(tmp_path):
    assert enter(tmp_path, ["7", "07"]) == ["7", "07"]
    assert enter(tmp_path, ["007"]) == ["7", "07", "007"]


def test_two_rows_of_one_name_are_refused(tmp_path):
    enter(tmp_path, ["7", "07"])
    rename(tmp_path, "07", "7")
    with pytest.raises(ValueError, match="Several rows"):
        enter(tmp_path, ["7"])
