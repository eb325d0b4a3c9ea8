"""What grading leaves behind: a table of points for the teacher, and feedback for each student."""

import csv
from pathlib import Path

from .course import Assignment
from .runner import Outcome


def safe_cell(name: str) -> str:
    """Text that a spreadsheet shows, and never evaluates, even if it splits at semicolons."""
    text = "".join(c if c.isprintable() and c != ";" else "_" for c in name)
    return text if text[:1].isalnum() else f"'{text}"


def write_points(path: Path, assignment: Assignment, outcomes: dict[str, Outcome]) -> None:
    tasks, questions = assignment.tasks, assignment.questions
    header = [
        "student",
        *(f"task {number} (of {worth})" for number, worth in tasks.items()),
        f"all tasks (of {sum(tasks.values())})",
        *(f"question {number} (of {worth}): mark by hand" for number, worth in questions.items()),
        "notes",
    ]
    with path.open("w", newline="", encoding="utf-8-sig") as file:  # Excel needs the signature.
        table = csv.writer(file)
        table.writerow(header)
        for name, outcome in outcomes.items():
            points, blanks = list(outcome.points.values()), [""] * len(questions)
            notes = ". ".join(outcome.notes)
            table.writerow([safe_cell(name), *points, sum(points), *blanks, notes])


def write_feedback(path: Path, assignment: Assignment, outcome: Outcome, seed: int) -> None:
    tasks = assignment.tasks
    parts = [
        f"{assignment.source.name}, seed {seed}: {sum(outcome.points.values())} of "
        f"{sum(tasks.values())} points for the tasks.\nThe written questions, "
        f"{sum(assignment.questions.values())} points, are marked by your teacher.",
        *(f"Note: {note}." for note in outcome.notes),
    ]
    for task, worth in tasks.items():
        parts.append(f"=== Task {task}: {outcome.points[task]} of {worth} ===")
        if task in outcome.failures:
            parts.append(outcome.failures[task])
    path.write_text("\n\n".join(parts) + "\n", encoding="utf-8", errors="replace")
